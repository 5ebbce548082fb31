/* What every port must do, whatever its kernel. The director is the most urgent
   thread, so the others run only while it is delayed. */
#include "threads.h"

/* A sleeper behind the first looks for work every 50 ms. */
enum { MOMENT = 3, NEXT_LOOK = 50 + MOMENT, LONG = 100000 };

void (*volatile at_each_tick)(void);

static mm_buf held;
static volatile bool served[THREADS];

void on_tick(void)
{
    if (at_each_tick)
        at_each_tick();
}

static void start(int thread, void (*run)(int thread), unsigned priority)
{
    served[thread] = false;
    thread_start(thread, run, priority);
    delay(MOMENT);
}

static void delete_first(int count)
{
    for (int thread = 0; thread < count; thread++)
        thread_delete(thread);
}

static void hold_the_buffer(void)
{
    OK(mm_get(MM_SYSTEM, MM_POOL_ONE, MM_NO_WAIT, &held));
}

static void free_the_buffer(void)
{
    OK(mm_free(MM_SYSTEM, held));
}

static void take_the_buffer(int thread)
{
    mm_buf buf;
    OK(mm_get(mm_hook_task(), MM_POOL_ONE, MM_FOREVER, &buf));
    served[thread] = true;
    delay(LONG);
}

static void the_most_urgent_is_served_first_and_a_deletion_serves_the_next(void)
{
    hold_the_buffer();
    start(0, take_the_buffer, 2);
    start(1, take_the_buffer, 3);
    free_the_buffer();
    delay(MOMENT);
    EXPECT(!served[0] && served[1]);
    thread_delete(1);
    delay(MOMENT);
    EXPECT(served[0]);
    thread_delete(0);
}

static void free_under_the_lock(int thread)
{
    uint32_t state = mm_hook_lock();
    free_the_buffer();
    EXPECT(!served[0]);
    mm_hook_unlock(state);
    EXPECT(served[0]);
    served[thread] = true;
}

static void an_urgent_sleeper_runs_at_the_unlock_and_not_before(void)
{
    hold_the_buffer();
    start(0, take_the_buffer, 4);
    start(1, free_under_the_lock, 2);
    EXPECT(served[1]);
    delete_first(2);
}

static void free_in_the_handler(void)
{
    at_each_tick = NULL;
    EXPECT(mm_hook_task() == MM_SYSTEM);
    free_the_buffer();
}

static void spin_until_the_first_is_served(int thread)
{
    EXPECT(mm_hook_task() != MM_SYSTEM);
    at_each_tick = free_in_the_handler;
    while (at_each_tick) {
    }
    served[thread] = served[0];
}

static void a_handler_wakes_a_sleeper_over_a_running_thread(void)
{
    hold_the_buffer();
    start(0, take_the_buffer, 4);
    start(1, spin_until_the_first_is_served, 2);
    EXPECT(served[1]);
    delete_first(2);
}

static void take_it_for_system(int thread)
{
    mm_buf buf;
    (void)mm_get(MM_SYSTEM, MM_POOL_ONE, MM_FOREVER, &buf);
    served[thread] = true;
}

static void a_deleted_sleeper_gets_nothing(void)
{
    hold_the_buffer();
    start(0, take_the_buffer, 2);
    start(1, take_it_for_system, 2);
    delete_first(2);
    free_the_buffer();
    delay(MOMENT);
    EXPECT(!served[0] && !served[1]);
    hold_the_buffer();
    free_the_buffer();
}

static void leak_and_return(int thread)
{
    served[thread] = mm_malloc(10000) != NULL;
}

static void a_thread_that_returns_leaks_nothing(void)
{
    for (int i = 0; i < 3 * MM_TASK_SLOTS; i++) {
        start(0, leak_and_return, 2);
        EXPECT(served[0]);
        thread_delete(0);
    }
}

static void a_wait_lasts_its_time(void)
{
    mm_buf buf;
    hold_the_buffer();
    delay(1);
    uint32_t before = mm_hook_now();
    EXPECT(mm_get(mm_hook_task(), MM_POOL_ONE, 120, &buf) == MM_ERR_TIMEOUT);
    uint32_t took = mm_hook_now() - before;
    EXPECT(took >= 120 && took <= 121);
    free_the_buffer();
}

static void take_heap(int thread)
{
    mm_buf block;
    OK(mm_alloc(mm_hook_task(), 7000, MM_FOREVER, &block));
    served[thread] = true;
    delay(LONG);
}

/* Thread 0 is left to serve itself, whichever way it came to be behind the suspended ones. */
static void suspend_servers(const unsigned priorities[3], bool after_the_wake)
{
    mm_buf most;
    OK(mm_alloc(MM_SYSTEM, mm_available() - 3000, MM_NO_WAIT, &most));
    for (int thread = 0; thread < 3; thread++)
        start(thread, take_heap, priorities[thread]);
    if (after_the_wake)
        OK(mm_free(MM_SYSTEM, most));
    thread_suspend(1);
    thread_suspend(2);
    if (!after_the_wake)
        OK(mm_free(MM_SYSTEM, most));
    delay(NEXT_LOOK);
    EXPECT(served[0] && !served[1] && !served[2]);
    thread_resume(2);
    delay(MOMENT);
    EXPECT(served[2]);
    delete_first(3);
    mm_reclaim();
}

static void a_suspended_server_stalls_nobody(void)
{
    static const unsigned overtaken[] = {2, 3, 4}, in_between[] = {3, 4, 2};
    mm_reclaim();
    suspend_servers(overtaken, false);
    suspend_servers(overtaken, true);
    suspend_servers(in_between, false);
    suspend_servers(in_between, true);
}

static void a_sleeper_that_is_raised_goes_ahead(void)
{
    hold_the_buffer();
    start(0, take_the_buffer, 2);
    start(1, take_the_buffer, 3);
    thread_set_priority(0, 4);
    delay(NEXT_LOOK);
    free_the_buffer();
    delay(MOMENT);
    EXPECT(served[0] && !served[1]);
    delete_first(2);
}

void play_scenes(void)
{
    mm_reclaim();
    size_t idle = mm_available();
    RUN(the_most_urgent_is_served_first_and_a_deletion_serves_the_next);
    RUN(an_urgent_sleeper_runs_at_the_unlock_and_not_before);
    RUN(a_handler_wakes_a_sleeper_over_a_running_thread);
    RUN(a_deleted_sleeper_gets_nothing);
    RUN(a_thread_that_returns_leaks_nothing);
    RUN(a_wait_lasts_its_time);
    RUN(a_suspended_server_stalls_nobody);
    RUN(a_sleeper_that_is_raised_goes_ahead);
    RUN(play_storm);
    mm_reclaim();
    OK(mm_check());
    EXPECT(mm_available() == idle);
}
