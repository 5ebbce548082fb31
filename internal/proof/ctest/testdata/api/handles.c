#include <string.h>

#include "script.h"

static void a_buffer_from_get_to_free(void)
{
    mm_task a = begin(), b = new_task(), c = new_task();
    mm_pool pool;
    mm_buf buf;
    void *data;
    size_t size;
    OK(mm_fit(33, &pool));
    EXPECT(pool == MM_POOL_LARGE);
    OK(mm_get(a, pool, MM_NO_WAIT, &buf));
    OK(mm_pin(a, buf, &data, &size));
    EXPECT(size == MM_SIZE_LARGE);
    memset(data, 7, size);
    EXPECT(mm_free(a, buf) == MM_ERR_PINNED);
    OK(mm_unpin(a, buf));
    EXPECT(mm_unpin(a, buf) == MM_ERR_NOT_PINNED);
    OK(mm_give(a, buf, b));
    EXPECT(mm_free(a, buf) == MM_ERR_NOT_HOLDER);
    OK(mm_share(b, buf, c));

    mm_pool_statistics of_pool;
    OK(mm_pool_stats(pool, &of_pool));
    EXPECT(of_pool.size == 200 && of_pool.count == MM_COUNT_LARGE && of_pool.in_use == 1 && of_pool.shared == 1);
    mm_task_statistics of_task;
    OK(mm_task_stats(c, &of_task));
    EXPECT(of_task.buffers == 1 && of_task.shared == 1 && of_task.bytes == 200);

    OK(mm_exit(b));
    OK(mm_pin(c, buf, &data, NULL));
    EXPECT(((char *)data)[199] == 7);
    OK(mm_unpin(c, buf));
    OK(mm_exit(c));
    EXPECT(mm_collect() == 1);
    EXPECT(mm_size(a, buf, &size) == MM_ERR_STALE && size == 0);
    while (mm_step()) {
    }
    EXPECT(heap().largest == heap().size);
}

static void null_results_are_refused(void)
{
    mm_task t = begin();
    mm_buf buf;
    OK(mm_try_get(t, MM_POOL_SMALL, &buf));
    const mm_err errors[] = {
        mm_new_task(0, NULL),        mm_get(t, MM_POOL_SMALL, MM_FOREVER, NULL),
        mm_alloc(t, 8, 0, NULL),     mm_try_get(t, MM_POOL_SMALL, NULL),
        mm_pin(t, buf, NULL, NULL),  mm_size(t, buf, NULL),
        mm_fit(8, NULL),             mm_pool_stats(MM_POOL_SMALL, NULL),
        mm_heap_stats(NULL),         mm_task_stats(t, NULL),
        mm_write_stats(NULL),        MK_GetBuf(MM_POOL_SMALL, 0, NULL),
        MK_GetMemory(8, 0, NULL),    MK_GetLocalMem(8, 0, NULL),
        MK_FreeMemory(NULL),         mm_mfree(NULL),
    };
    for (size_t i = 0; i < sizeof errors / sizeof *errors; i++)
        EXPECT(errors[i] == MM_ERR_NULL);
    OK(mm_check_why(NULL, 99));
    OK(mm_free(t, buf));
    EXPECT(heap().tasks == 1);
    expect_whole_heap();
}

static void forged_values_are_refused(void)
{
    mm_task t = begin();
    mm_buf real, buf;
    void *data;
    size_t size;
    mm_pool_statistics stats;
    OK(mm_alloc(t, 24, MM_NO_WAIT, &real));
    for (int bit = 0; bit <= 64; bit++) {
        mm_buf forged = bit < 64 ? real ^ (mm_buf)1 << bit : 0;
        data = &data;
        EXPECT(mm_pin(t, forged, &data, &size) == MM_ERR_STALE && data == NULL && size == 0);
        EXPECT(mm_free(t, forged) == MM_ERR_STALE && MK_FreeBuf(forged) == MM_ERR_STALE);
        EXPECT(mm_unpin(t, forged) == MM_ERR_STALE && mm_give(t, forged, t) == MM_ERR_STALE);
    }
    for (int bit = 0; bit <= 32; bit++) {
        mm_task forged = bit < 32 ? t ^ 1u << bit : 0;
        EXPECT(mm_free(forged, real) == MM_ERR_TASK && mm_exit(forged) == MM_ERR_TASK);
        EXPECT(mm_get(forged, MM_POOL_SMALL, 1, &buf) == MM_ERR_TASK && buf == 0);
        EXPECT(mm_share(t, real, forged) == MM_ERR_TASK);
        mm_pool pool = bit < 32 ? 3u | 1u << bit : 0;
        EXPECT(mm_try_get(t, pool, &buf) == MM_ERR_STALE && mm_pool_stats(pool, &stats) == MM_ERR_STALE);
    }
    const size_t sizes[] = {0, heap().size + 1, SIZE_MAX / 2, SIZE_MAX / 2 + 1, SIZE_MAX - 7, SIZE_MAX};
    for (size_t i = 0; i < sizeof sizes / sizeof *sizes; i++) {
        EXPECT(mm_alloc(t, sizes[i], MM_FOREVER, &buf) == MM_ERR_SIZE);
        EXPECT(MK_GetMemory(sizes[i], MM_FOREVER, &data) == MM_ERR_SIZE && mm_malloc(sizes[i]) == NULL);
    }
    OK(mm_free(t, real));
    expect_whole_heap();
}

static void every_error_has_words(void)
{
    EXPECT(strcmp(mm_strerror(MM_ERR_TIMEOUT), "timed out") == 0);
    EXPECT(strcmp(mm_strerror(-1), "unknown error") == 0);
    for (mm_err err = MM_OK; err <= MM_ERR_CORRUPT; err++)
        EXPECT(strcmp(mm_strerror(err), mm_strerror(-1)) != 0);
}

static size_t small_capacity(void)
{
    mm_pool_statistics stats;
    OK(mm_pool_stats(MM_POOL_SMALL, &stats));
    return stats.capacity;
}

static void the_papers_three_steps(void)
{
    mm_task t = begin();
    mm_buf bufs[16], block;
    void *data;
    for (int i = 0; i < 16; i++) {
        OK(MK_GetBuf(MM_POOL_SMALL, MM_NO_WAIT, &bufs[i]));
        OK(mm_pin(t, bufs[i], &data, NULL));
        memset(data, i, MM_SIZE_SMALL);
        OK(mm_unpin(t, bufs[i]));
    }
    OK(mm_alloc(t, 64, MM_NO_WAIT, &block));
    for (int i = 0; i < 16; i++) {
        if (i % 4 != 0)
            OK(MK_FreeBuf(bufs[i]));
    }
    size_t free_before = heap().free;
    MK_BufCopy();
    EXPECT(heap().moves == 3 && small_capacity() == 16);
    size_t gained = MK_BufMerge();
    EXPECT(small_capacity() == 4 && gained == heap().free - free_before && heap().largest < heap().free);
    EXPECT(MK_GarbageBufMemFree() == 0 && heap().largest == heap().free);
    for (int i = 0; i < 16; i += 4) {
        OK(mm_pin(t, bufs[i], &data, NULL));
        EXPECT(((char *)data)[0] == i && ((char *)data)[31] == i);
    }
    OK(mm_exit(t));
    EXPECT(MK_GarbageMemFree() == 5);
    expect_whole_heap();
}

static void a_block_slides_down_from_the_top(void)
{
    mm_task t = begin();
    mm_buf low, high;
    void *before, *after;
    OK(mm_alloc(t, heap().size * 7 / 8, MM_NO_WAIT, &low));
    OK(mm_alloc(t, 100, MM_NO_WAIT, &high));
    OK(mm_pin(t, high, &before, NULL));
    strcpy(before, "moved");
    OK(mm_unpin(t, high));
    OK(mm_free(t, low));
    mm_reclaim();
    OK(mm_pin(t, high, &after, NULL));
    EXPECT(after != before && strcmp(after, "moved") == 0);
}

static void an_aligned_block_is_resized(void)
{
    mm_task t = begin();
    mm_buf buf;
    void *data;
    size_t size;
    EXPECT(mm_alloc_aligned(t, 8, 64, MM_NO_WAIT, NULL) == MM_ERR_NULL);
    EXPECT(mm_alloc_aligned(t, 8, 48, MM_NO_WAIT, &buf) == MM_ERR_SIZE);
    OK(mm_alloc(t, 8, MM_NO_WAIT, &buf));
    OK(mm_alloc_aligned(t, 300, 256, MM_NO_WAIT, &buf));
    OK(mm_pin(t, buf, &data, NULL));
    strcpy(data, "kept");
    OK(mm_unpin(t, buf));
    EXPECT(mm_resize(t, buf, 0, MM_NO_WAIT) == MM_ERR_SIZE);
    OK(mm_resize(t, buf, 5, MM_NO_WAIT));
    OK(mm_resize(t, buf, 200, MM_NO_WAIT));
    OK(mm_pin(t, buf, &data, &size));
    EXPECT((uintptr_t)data % 256 == 0 && size == 200 && strcmp(data, "kept") == 0);
}

void test_handles(void)
{
    RUN(a_buffer_from_get_to_free);
    RUN(null_results_are_refused);
    RUN(forged_values_are_refused);
    RUN(every_error_has_words);
    RUN(the_papers_three_steps);
    RUN(an_aligned_block_is_resized);
    RUN(a_block_slides_down_from_the_top);
}
