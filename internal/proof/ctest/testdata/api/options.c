/* Handlers, writers, and with FULL what only full.yaml has. */
#include <string.h>

#include "script.h"

static struct {
    int calls, kind;
    mm_task task;
    mm_buf buf;
    mm_pool pool;
    size_t number;
} seen;

static char written[2048];

static void write_down(const char *text, size_t length)
{
    size_t room = sizeof written - 1 - strlen(written);
    strncat(written, text, length < room ? length : room);
}

static void on_leak(mm_task task, mm_buf buf, mm_pool pool, size_t size)
{
    seen.calls++, seen.task = task, seen.buf = buf, seen.pool = pool, seen.number = size;
}

static void on_low_memory(mm_task task, size_t size)
{
    seen.calls++, seen.task = task, seen.number = size;
}

static void handlers_get_their_arguments(void)
{
    mm_buf buf, refused;
    for (int set = 1; set >= 0; set--) {
        mm_task t = begin();
        memset(&seen, 0, sizeof seen);
        mm_on_leak(set ? on_leak : NULL);
        mm_on_low_memory(set ? on_low_memory : NULL);
        OK(mm_get(t, MM_POOL_LARGE, MM_NO_WAIT, &buf));
        EXPECT(mm_alloc(t, heap().size - 64, MM_NO_WAIT, &refused) == MM_ERR_NO_MEMORY);
        EXPECT(!set || (seen.task == t && seen.number == heap().size - 64));
        OK(mm_exit(t));
        mm_collect();
        EXPECT(!set || (seen.task == t && seen.buf == buf && seen.pool == MM_POOL_LARGE && seen.number == 200));
        EXPECT(seen.calls == 2 * set);
    }
}

static void stats_are_written(void)
{
    begin();
    written[0] = '\0';
    OK(mm_write_stats(write_down));
    EXPECT(strstr(written, "large") != NULL && strstr(written, " 200 ") != NULL);
}

#ifdef FULL

static void raw_pools(void)
{
    begin();
    char *a = mm_get_dma(), *b = mm_get_dma();
    EXPECT(a != NULL && b != NULL && a != b && (uintptr_t)a % 32 == 0 && mm_get_dma() == NULL);
    memset(a, 1, MM_SIZE_DMA);
    EXPECT(mm_free_dma(NULL) == MM_ERR_STALE && mm_free_dma(a + 1) == MM_ERR_STALE && mm_free_dma(&a) == MM_ERR_STALE);
    OK(mm_free_dma(a));
    EXPECT(mm_free_dma(a) == MM_ERR_STALE && mm_get_dma() == a);
}

static void task_pools_and_quotas(void)
{
    mm_task t = begin();
    mm_pool pool;
    mm_buf buf;
    EXPECT(mm_new_pool(t, 48, 4, MM_NO_WAIT, NULL) == MM_ERR_NULL);
    EXPECT(mm_new_pool(t, 48, SIZE_MAX, MM_NO_WAIT, &pool) == MM_ERR_SIZE);
    OK(mm_new_pool(t, 48, 4, MM_NO_WAIT, &pool));
    OK(mm_set_quota(t, 50));
    OK(mm_try_get(t, pool, &buf));
    EXPECT(mm_try_get(t, pool, &buf) == MM_ERR_QUOTA && mm_malloc(8) == NULL);
    OK(mm_exit(t));
    expect_whole_heap();
}

static void on_fault(int kind, mm_pool pool, const char *name, size_t name_length, mm_buf buf, mm_task owner,
                     size_t offset)
{
    on_leak(owner, buf, pool, offset);
    seen.kind = kind;
    write_down(name, name_length);
}

static void guards_report_an_overrun(void)
{
    mm_task t = begin();
    mm_buf buf;
    void *data, *again;
    written[0] = '\0';
    mm_on_fault(on_fault);
    mm_shuffle(true);
    OK(mm_get(t, MM_POOL_SMALL, MM_NO_WAIT, &buf));
    OK(mm_pin(t, buf, &data, NULL));
    OK(mm_unpin(t, buf));
    OK(mm_pin(t, buf, &again, NULL));
    EXPECT(again != data);
    ((char *)again)[33] = 0;
    OK(mm_unpin(t, buf));
    EXPECT(seen.kind == MM_FAULT_OVERRUN && seen.pool == MM_POOL_SMALL && seen.buf == buf);
    EXPECT(seen.task == t && seen.number == 33 && strcmp(written, "small") == 0);

    char why[14] = "............!";
    EXPECT(mm_check_why(why, 12) == MM_ERR_CORRUPT && strcmp(why, "mem: overru") == 0 && why[12] == '!');
    EXPECT(mm_check() == MM_ERR_CORRUPT);
}

static void the_trace_is_written(void)
{
    begin();
    written[0] = '\0';
    EXPECT(mm_write_trace(NULL) == MM_ERR_NULL);
    OK(mm_write_trace(write_down));
    EXPECT(strlen(written) > 0 && written[strlen(written) - 1] == '\n');
}

#endif

void test_options(void)
{
    RUN(handlers_get_their_arguments);
    RUN(stats_are_written);
#ifdef FULL
    RUN(raw_pools);
    RUN(task_pools_and_quotas);
    RUN(guards_report_an_overrun);
    RUN(the_trace_is_written);
#endif
}
