/* The scenes' threads, on ThreadX, and the scenes that only its port needs. */
#include "threads.h"
#include "tx_api.h"

void mm_threadx_ended(TX_THREAD *thread);

#define SUCCEEDS(call) EXPECT((call) == TX_SUCCESS)

/* The last is the director's. */
static uint64_t stacks[THREADS + 1][STACK_BYTES / sizeof(uint64_t)];
static TX_THREAD threads[THREADS + 1];
static void (*bodies[THREADS + 1])(int thread);
static CHAR name[] = "scene";

static UINT priority_of(unsigned urgency)
{
    return 16 - urgency;
}

static VOID enter(ULONG thread)
{
    bodies[thread]((int)thread);
}

void thread_start(int thread, void (*run)(int thread), unsigned priority)
{
    bodies[thread] = run;
    SUCCEEDS(tx_thread_create(&threads[thread], name, enter, (ULONG)thread, stacks[thread], STACK_BYTES,
                              priority_of(priority), priority_of(priority), 1, TX_AUTO_START));
}

void thread_delete(int thread)
{
    SUCCEEDS(tx_thread_terminate(&threads[thread]));
    SUCCEEDS(tx_thread_delete(&threads[thread]));
}

void thread_suspend(int thread)
{
    SUCCEEDS(tx_thread_suspend(&threads[thread]));
}

void thread_resume(int thread)
{
    UINT status = tx_thread_resume(&threads[thread]);
    EXPECT(status == TX_SUCCESS || status == TX_SUSPEND_LIFTED);
}

void thread_set_priority(int thread, unsigned priority)
{
    UINT old;
    SUCCEEDS(tx_thread_priority_change(&threads[thread], priority_of(priority), &old));
}

void delay(unsigned ms)
{
    (void)tx_thread_sleep(ms * TX_TIMER_TICKS_PER_SECOND / 1000); /* with TX_NOT_INTERRUPTABLE, its result is that of an earlier wait */
}

static volatile unsigned exits, successes;

static VOID count_exit(TX_THREAD *thread, UINT event)
{
    (void)thread;
    exits += event == TX_THREAD_EXIT;
}

static VOID tell_the_port(TX_THREAD *thread, UINT event)
{
    if (event == TX_THREAD_EXIT)
        mm_threadx_ended(thread);
}

/* Two of these do not fit the heap. */
static void leak_most(int thread)
{
    (void)thread;
    successes += mm_malloc(20000) != NULL;
}

static void leak_most_and_set_a_callback(int thread)
{
    leak_most(thread);
    SUCCEEDS(tx_thread_entry_exit_notify(&threads[thread], tell_the_port));
}

static void leak_most_and_terminate(int thread)
{
    leak_most(thread);
    (void)tx_thread_terminate(&threads[thread]);
    failed("it was terminated");
}

static void the_firmwares_callback_is_kept_through_a_reset(void)
{
    successes = 0;
    thread_start(0, leak_most, 2);
    SUCCEEDS(tx_thread_entry_exit_notify(&threads[0], count_exit));
    delay(3);
    SUCCEEDS(tx_thread_reset(&threads[0]));
    thread_resume(0);
    delay(3);
    thread_delete(0);
    EXPECT(exits == 2 && successes == 2);
}

static void a_task_ends_however_its_thread_does(void)
{
    void (*const ways[])(int) = {leak_most_and_set_a_callback, leak_most_and_terminate, leak_most};
    successes = 0;
    for (int i = 0; i < 3; i++) {
        thread_start(i, ways[i], 2);
        delay(3);
    }
    EXPECT(successes == 3);
    for (int i = 0; i < 3; i++)
        thread_delete(i);
}

static VOID ask_in_a_timer(ULONG unused)
{
    mm_buf buf;
    (void)unused;
    EXPECT(mm_hook_task() == MM_SYSTEM);
    successes += mm_get(MM_SYSTEM, MM_POOL_ONE, MM_FOREVER, &buf) == MM_ERR_TIMEOUT;
}

static void a_timers_function_does_not_wait(void)
{
    static TX_TIMER timer;
    mm_buf buf;
    successes = 0;
    OK(mm_get(MM_SYSTEM, MM_POOL_ONE, MM_NO_WAIT, &buf));
    SUCCEEDS(tx_timer_create(&timer, name, ask_in_a_timer, 0, 1, 0, TX_AUTO_ACTIVATE));
    delay(3);
    EXPECT(successes == 1);
    OK(mm_free(MM_SYSTEM, buf));
}

static void direct(int thread)
{
    (void)thread;
    RUN(the_firmwares_callback_is_kept_through_a_reset);
    RUN(a_task_ends_however_its_thread_does);
    RUN(a_timers_function_does_not_wait);
    play_scenes();
    print("PASS\n");
    finish(0);
}

VOID tx_application_define(VOID *unused)
{
    (void)unused;
    EXPECT(mm_hook_task() == MM_SYSTEM);
    thread_start(THREADS, direct, DIRECTOR_PRIORITY);
}

int main(void)
{
    mm_init();
    EXPECT(mm_hook_task() == MM_SYSTEM);
    tx_kernel_enter();
    return 1;
}
