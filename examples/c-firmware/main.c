/* The paper's experiment under a preemptive kernel: 100 tasks on six pool
   sizes. Main kills tasks at the worst moments that it can find, and starts
   others in their place. */
#include "board.h"
#include "hooks.h"
#include "kernel.h"
#include "ledger.h"
#include "worker.h"

#ifndef SEED
#define SEED 0
#endif
#ifndef KILLS_OF_A_KIND
#define KILLS_OF_A_KIND 20
#endif

enum kill { ASLEEP, PINNING, MID_COMPACTION, ANYWHERE, KINDS };

static uint32_t started, kills[KINDS];
static volatile bool finishing;

/* The interrupt holds a buffer from one tick to the next, as a driver would. */
static void on_tick(void)
{
    static struct item item;
    void *data;
    if (item.size != 0) {
        require_ok(mm_pin(MM_SYSTEM, item.buf, &data, NULL), "mm_pin in the interrupt");
        item_compare(&item, data);
        item_strike(&item);
        require_ok(mm_release(MM_SYSTEM, item.buf), "mm_release in the interrupt");
        return;
    }
    struct item fresh = {.size = MM_SIZE_64, .seed = ledger.written};
    if (finishing || mm_try_get(MM_SYSTEM, MM_POOL_64, &fresh.buf) != MM_OK)
        return;
    require_ok(mm_pin(MM_SYSTEM, fresh.buf, &data, NULL), "mm_pin in the interrupt");
    item_fill(&fresh, data);
    require_ok(mm_unpin(MM_SYSTEM, fresh.buf), "mm_unpin in the interrupt");
    item_enter(&item, &fresh);
    ledger.in_interrupt++;
}

static void kill_if(bool due, int thread, enum kill kind)
{
    if (due && kills[kind] < KILLS_OF_A_KIND && kernel_alive(thread)) {
        kernel_kill(thread);
        kills[kind]++;
    }
}

static bool kills_are_due(void)
{
    for (int kind = 0; kind < KINDS; kind++) {
        if (kills[kind] < KILLS_OF_A_KIND)
            return true;
    }
    return false;
}

/* Lets the workers run for a tick, and kills those who are then in a bad place. */
static void run_a_tick(uint32_t tick)
{
    int thread = kernel_pause();
    if (thread != KERNEL_MAIN) {
        enum activity activity = worker_activity(thread);
        /* Another thread may have finished the compaction. A step tells whether any is left. */
        bool wanted = activity == COMPACTING && kills[MID_COMPACTION] < KILLS_OF_A_KIND;
        kill_if(wanted && mm_step(), thread, MID_COMPACTION);
        kill_if(activity == HOLDING_A_PIN, thread, PINNING);
        kill_if(tick % 16 == 0, thread, ANYWHERE);
    }
    thread = (int)(tick % KERNEL_THREADS);
    kill_if(kernel_asleep(thread), thread, ASLEEP);
}

/* Buries the dead, and replaces them while kills are due. Returns how many live. */
static int tend_workers(void)
{
    bool due = kills_are_due();
    int alive = 0;
    for (int thread = 0; thread < KERNEL_THREADS; thread++) {
        if (!kernel_alive(thread)) {
            if (task_of(thread) != 0)
                worker_bury(thread);
            if (!due)
                continue;
            worker_start(thread, ((uint32_t)SEED << 16) + ++started);
        }
        alive++;
    }
    return alive;
}

static void show(const char *label, size_t figure)
{
    board_print(label);
    board_print_number(figure);
    board_print("\n");
}

static void report(const mm_heap_statistics *end)
{
    show("tasks at once           ", KERNEL_THREADS);
    show("tasks in all            ", started);
    show("killed asleep           ", kills[ASLEEP]);
    show("killed holding a pin    ", kills[PINNING]);
    show("killed compacting       ", kills[MID_COMPACTION]);
    show("killed anywhere         ", kills[ANYWHERE]);
    show("requests served         ", ledger.served);
    show("served in the interrupt ", ledger.in_interrupt);
    show("waits                   ", end->waits);
    show("waits timed out         ", ledger.timed_out);
    show("buffers shared          ", ledger.shared);
    show("bytes moved             ", end->bytes_moved);
    show("bytes collected         ", end->bytes_leaked);
    show("bytes written           ", ledger.written);
    show("bytes verified          ", ledger.verified);
    show("deepest stack           ", kernel_deepest_stack());
    show("heap size               ", end->size);
    show("largest free block      ", end->largest);
}

int main(void)
{
    mm_init();
    void *early = mm_malloc(100); /* Until the kernel starts, memory is MM_SYSTEM's. */
    require(early != NULL && mm_mfree(early) == MM_OK, "mm_malloc works before the kernel starts");

    kernel_start(on_tick);
    for (uint32_t tick = 0; tend_workers() != 0; tick++)
        run_a_tick(tick);

    finishing = true;
    kernel_pause();
    mm_reclaim();
    mm_heap_statistics end;
    require_ok(mm_heap_stats(&end), "mm_heap_stats");
    report(&end);
    require_ok(mm_check(), "mm_check");
    require(!kills_are_due(), "every kind of kill happened");
    require(kernel_deepest_stack() < KERNEL_STACK_BYTES - 64, "the stacks had room to spare");
    require(ledger.verified == ledger.written, "every byte was verified");
    require(end.largest == end.size, "the heap is whole");
    board_print("ok: every byte verified, and the heap is whole\n");
    return 0;
}
