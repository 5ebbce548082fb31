/* Calls that are the same over static pools and over a heap. */
#include <string.h>

#include "script.h"

static void calls_before_init_say_so(void)
{
    mm_task task;
    mm_buf buf;
    void *data;
    EXPECT(mm_new_task(1, &task) == MM_ERR_INIT && task == 0);
    EXPECT(mm_get(MM_SYSTEM, MM_POOL_SMALL, MM_FOREVER, &buf) == MM_ERR_INIT);
    EXPECT(mm_try_take(MM_SYSTEM, MM_POOL_SMALL, &buf, &data) == MM_ERR_INIT);
    EXPECT(mm_release(MM_SYSTEM, 1) == MM_ERR_INIT);
    EXPECT(strstr(mm_strerror(MM_ERR_INIT), "mm_init") != NULL);
}

static void take_and_release(void)
{
    mm_task t = begin(), other = new_task();
    mm_buf first, second, third;
    void *data, *more, *again;
    OK(mm_take(t, MM_POOL_LARGE, MM_NO_WAIT, &first, &data));
    OK(mm_try_take(t, MM_POOL_LARGE, &second, &more));
    memset(data, 1, MM_SIZE_LARGE);
    memset(more, 2, MM_SIZE_LARGE);
    EXPECT(((char *)data)[0] == 1 && ((char *)data)[MM_SIZE_LARGE - 1] == 1);
#ifndef PLAIN
    EXPECT(IN_SRAM2(data) && IN_SRAM2(more));
#endif
    EXPECT(mm_try_take(t, MM_POOL_LARGE, &third, &more) == MM_ERR_NO_MEMORY && third == 0 && more == NULL);
    EXPECT(mm_take(t, MM_POOL_LARGE, 30, &third, &more) == MM_ERR_TIMEOUT && script.now == 30);
    EXPECT(mm_take(t, MM_POOL_SMALL, 0, NULL, &more) == MM_ERR_NULL && mm_take(t, MM_POOL_SMALL, 0, &third, NULL) == MM_ERR_NULL);
    EXPECT(mm_try_take(t, MM_POOL_SMALL, NULL, &more) == MM_ERR_NULL && mm_try_take(t, MM_POOL_SMALL, &third, NULL) == MM_ERR_NULL);

    EXPECT(mm_free(t, first) == MM_ERR_PINNED && mm_release(other, first) == MM_ERR_NOT_HOLDER);
    OK(mm_pin(t, first, &again, NULL));
    EXPECT(again == data && mm_release(t, first) == MM_ERR_PINNED);
    OK(mm_unpin(t, first));
    OK(mm_release(t, first));
    EXPECT(mm_release(t, first) == MM_ERR_STALE);
    OK(mm_unpin(t, second));
    EXPECT(mm_release(t, second) == MM_ERR_NOT_PINNED);
    OK(mm_check());
}

static void the_last_limit_has_a_name(void)
{
    char text[12] = "junk";
    mm_task task;
    begin();
    mm_last_limit(text, sizeof text);
    EXPECT(text[0] == '\0');
    for (int i = 1; i < 4; i++)
        new_task();
    EXPECT(mm_new_task(1, &task) == MM_ERR_LIMIT);
    mm_last_limit(text, sizeof text);
    EXPECT(strcmp(text, "tasks") == 0);
    mm_last_limit(text, 3);
    EXPECT(strcmp(text, "ta") == 0);
    mm_last_limit(NULL, 3);
}

static mm_task earlier, later;
static mm_buf held[MM_COUNT_LARGE];
static mm_err later_got;
static uint8_t new_priority;

static void change_priority_and_free(void)
{
    OK(mm_set_priority(later, new_priority));
    OK(mm_free(MM_SYSTEM, held[0]));
}

static void queue_behind(void)
{
    mm_buf buf;
    script.running = later;
    script.before_sleep = change_priority_and_free;
    later_got = mm_get(later, MM_POOL_LARGE, 10, &buf);
}

static void a_sleeper_is_served_by_its_new_priority(void)
{
    for (new_priority = 0; new_priority <= 2; new_priority++) {
        mm_buf buf;
        earlier = begin(), later = new_task();
        for (int i = 0; i < MM_COUNT_LARGE; i++)
            OK(mm_try_get(MM_SYSTEM, MM_POOL_LARGE, &held[i]));
        script.before_sleep = queue_behind;
        EXPECT(mm_get(earlier, MM_POOL_LARGE, 100, &buf) == (new_priority == 2 ? MM_ERR_TIMEOUT : MM_OK));
        EXPECT(later_got == (new_priority == 2 ? MM_OK : MM_ERR_TIMEOUT));
    }
    EXPECT(mm_set_priority(MM_SYSTEM, 1) == MM_ERR_LIMIT);
    OK(mm_exit(later));
    EXPECT(mm_set_priority(later, 1) == MM_ERR_TASK);
}

void test_take(void)
{
    RUN(calls_before_init_say_so); /* so this comes first */
    RUN(take_and_release);
    RUN(the_last_limit_has_a_name);
    RUN(a_sleeper_is_served_by_its_new_priority);
}
