#include "kernel.h"

#include "board.h"

enum { STACK_WORDS = KERNEL_STACK_BYTES / 4 };

struct thread {
    enum { DEAD, READY, ASLEEP } state;
    bool woken;
    uint32_t ms_left; /* of its sleep */
    uint32_t *sp;     /* while it is not running */
};

/* What switch_stack pops. */
struct frame {
    void (*run)(int);
    int thread;
    uint32_t r6_to_r11[6];
    void (*resume)(void);
};

/* In start.S. */
void switch_stack(uint32_t **save, uint32_t *load);
void thread_entry(void);

static struct thread threads[KERNEL_THREADS + 1];
static uint32_t stacks[KERNEL_THREADS][STACK_WORDS] __attribute__((aligned(8)));
static int running = KERNEL_MAIN;
static int last_turn, preempted;
static bool in_interrupt;
static volatile uint32_t ticks, ms_now;
static void (*tick_handler)(void);

/* These two need interrupts masked. */

static void switch_to(int thread)
{
    int from = running;
    running = thread;
    if (thread != from)
        switch_stack(&threads[from].sp, threads[thread].sp);
}

static void give_next_turn(void)
{
    for (int n = 0; n < KERNEL_THREADS; n++) {
        if (++last_turn == KERNEL_THREADS)
            last_turn = 0;
        if (threads[last_turn].state == READY) {
            switch_to(last_turn);
            return;
        }
    }
    switch_to(KERNEL_MAIN);
}

static void count_down_sleepers(void)
{
    for (struct thread *t = threads; t < threads + KERNEL_THREADS; t++) {
        if (t->state == ASLEEP && t->ms_left != KERNEL_FOREVER && --t->ms_left == 0)
            t->state = READY;
    }
}

/* start.S calls this for the timer's interrupt. */
void kernel_interrupt(void)
{
    board_acknowledge_timer();
    if (++ticks % KERNEL_TICKS_A_MS == 0) {
        ms_now++;
        count_down_sleepers();
    }
    in_interrupt = true;
    tick_handler();
    in_interrupt = false;
    preempted = running;
    switch_to(KERNEL_MAIN);
}

/* start.S calls this when a thread's function returns. */
void kernel_exit(void)
{
    board_mask();
    threads[running].state = DEAD;
    give_next_turn();
}

void kernel_start(void (*on_tick)(void))
{
    tick_handler = on_tick;
    board_start_timer(1000 * KERNEL_TICKS_A_MS);
    board_unmask(board_mask() & ~0x80u);
}

int kernel_pause(void)
{
    uint32_t state = board_mask();
    for (uint32_t began = ticks; ticks == began;) {
        give_next_turn();
        if (ticks == began) {
            board_idle();
            board_unmask(state);
            board_mask();
        }
    }
    int thread = preempted;
    board_unmask(state);
    return thread;
}

void kernel_spawn(int thread, void (*run)(int))
{
    struct frame *frame = (struct frame *)(stacks[thread] + STACK_WORDS) - 1;
    *frame = (struct frame){.run = run, .thread = thread, .resume = thread_entry};

    uint32_t state = board_mask();
    threads[thread] = (struct thread){.state = READY, .sp = (uint32_t *)frame};
    board_unmask(state);
}

void kernel_kill(int thread)
{
    threads[thread].state = DEAD;
}

int kernel_self(void)
{
    return in_interrupt ? KERNEL_INTERRUPT : running;
}

bool kernel_alive(int thread)
{
    return threads[thread].state != DEAD;
}

bool kernel_asleep(int thread)
{
    return threads[thread].state == ASLEEP;
}

uint32_t kernel_ms(void)
{
    return ms_now;
}

uint32_t kernel_deepest_stack(void)
{
    for (uint32_t word = 0; word < STACK_WORDS; word++) {
        for (int thread = 0; thread < KERNEL_THREADS; thread++) {
            if (stacks[thread][word] != 0)
                return 4 * (STACK_WORDS - word);
        }
    }
    return 0;
}

void kernel_sleep(uint32_t ms)
{
    uint32_t state = board_mask();
    struct thread *self = &threads[running];
    if (!self->woken && ms != 0) {
        self->state = ASLEEP;
        self->ms_left = ms;
        give_next_turn();
    }
    self->woken = false;
    board_unmask(state);
}

void kernel_wake(int thread)
{
    uint32_t state = board_mask();
    threads[thread].woken = true;
    if (threads[thread].state == ASLEEP)
        threads[thread].state = READY;
    board_unmask(state);
}
