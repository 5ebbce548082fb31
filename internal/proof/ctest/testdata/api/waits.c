#include <string.h>

#include "script.h"

static mm_buf held[MM_COUNT_LARGE];

static mm_task begin_with_an_empty_pool(void)
{
    mm_task t = begin();
    for (int i = 0; i < MM_COUNT_LARGE; i++)
        OK(mm_get(MM_SYSTEM, MM_POOL_LARGE, MM_NO_WAIT, &held[i]));
    return t;
}

static void free_in_an_interrupt(void)
{
    script.running = MM_SYSTEM;
    OK(mm_free(MM_SYSTEM, held[0]));
}

static void a_wake_before_the_sleep_is_not_lost(void)
{
    mm_buf buf;
    for (int as_system = 0; as_system <= 1; as_system++) {
        mm_task t = begin_with_an_empty_pool();
        script.before_sleep = free_in_an_interrupt;
        OK(mm_get(as_system ? MM_SYSTEM : t, MM_POOL_LARGE, MM_FOREVER, &buf));
        EXPECT(script.sleeps == 1);
    }
}

static void a_wait_lasts_its_time_as_the_clock_wraps(void)
{
    mm_buf buf;
    begin_with_an_empty_pool();
    script.now = UINT32_MAX - 40;
    EXPECT(MK_GetBuf(MM_POOL_LARGE, 100, &buf) == MM_ERR_TIMEOUT && script.now == 59);
    EXPECT(MK_GetBuf(MM_POOL_LARGE, MM_NO_WAIT, &buf) == MM_ERR_NO_MEMORY && script.now == 59);
}

static void a_thread_that_nobody_would_wake_does_not_sleep(void)
{
    mm_buf buf;
    mm_task t = begin_with_an_empty_pool();
    const mm_task others[] = {MM_SYSTEM, 0, new_task()};
    for (int i = 0; i < 3; i++) {
        script.running = others[i];
        EXPECT(mm_get(t, MM_POOL_LARGE, MM_FOREVER, &buf) == MM_ERR_TIMEOUT);
        EXPECT(i == 2 || mm_get(MM_SYSTEM, MM_POOL_LARGE, MM_FOREVER, &buf) == MM_ERR_TIMEOUT);
    }
    EXPECT(script.sleeps == 0);
    OK(mm_check());
}

static void wait_in_systems_name(void)
{
    mm_buf buf;
    mm_get(MM_SYSTEM, MM_POOL_LARGE, MM_FOREVER, &buf);
    failed("the wait ended");
}

static void exit_cancels_a_wait_in_systems_name(void)
{
    bool more = true;
    for (unsigned n = 1; more; n++) {
        mm_task t = begin_with_an_empty_pool();
        more = killed_at(n, wait_in_systems_name);
        OK(mm_exit(t));
        for (int i = 0; i < MM_COUNT_LARGE; i++)
            OK(mm_free(MM_SYSTEM, held[i]));
        expect_whole_heap();
    }
}

static size_t most;

/* It can be served only once buffers are packed and blocks have slid. */
static void ask_for_most_of_the_heap(void)
{
    void *data;
    OK(MK_GetLocalMem(most, MM_NO_WAIT, &data));
    OK(mm_mfree(data));
    EXPECT(mm_realloc(mm_malloc(8), 64) != NULL);
}

static void a_kill_at_any_unlock_loses_nothing(void)
{
    bool more = true;
    unsigned killed_moving = 0;
    for (unsigned n = 1; more; n++) {
        mm_task victim = begin(), other = new_task();
        mm_buf bufs[9];
        void *data;
        size_t size;
        for (int i = 0; i < 9; i++) {
            OK(i < 8 ? mm_get(other, MM_POOL_SMALL, 0, &bufs[i]) : mm_alloc(other, 400, 0, &bufs[i]));
            OK(mm_pin(other, bufs[i], &data, &size));
            for (size_t at = 0; at < size; at++)
                ((unsigned char *)data)[at] = (unsigned char)(at + (size_t)i);
            OK(mm_unpin(other, bufs[i]));
        }
        for (int i = 1; i < 8; i += 2)
            OK(mm_free(other, bufs[i]));
        most = heap().free + 64;

        more = killed_at(n, ask_for_most_of_the_heap);
        killed_moving += more && heap().bytes_moved != 0 && heap().blocks == 1;
        OK(mm_exit(victim));
        OK(mm_check());
        mm_reclaim();
        for (int i = 0; i < 9; i += 2) {
            OK(mm_pin(other, bufs[i], &data, &size));
            for (size_t at = 0; at < size; at++)
                EXPECT(((unsigned char *)data)[at] == (unsigned char)(at + (size_t)i));
        }
        OK(mm_exit(other));
        expect_whole_heap();
    }
    EXPECT(killed_moving >= 10);
}

void test_waits(void)
{
    RUN(a_wake_before_the_sleep_is_not_lost);
    RUN(a_wait_lasts_its_time_as_the_clock_wraps);
    RUN(a_thread_that_nobody_would_wake_does_not_sleep);
    RUN(exit_cancels_a_wait_in_systems_name);
    RUN(a_kill_at_any_unlock_loses_nothing);
}
