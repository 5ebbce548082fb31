#include <string.h>

#include "script.h"

static void pointers_stay_put_and_go_with_their_task(void)
{
    mm_task t = begin();
    char *first = mm_malloc(100), *kept = mm_malloc(13);
    void *shared;
    OK(MK_GetMemory(40, MM_NO_WAIT, &shared));
    EXPECT((uintptr_t)kept % 8 == 0 && mm_msize(kept) == 13);
    strcpy(kept, "twelve chars");
    OK(mm_mfree(first));
    mm_reclaim();
    EXPECT(heap().moves == 0 && strcmp(kept, "twelve chars") == 0);

    OK(mm_exit(t));
    EXPECT(mm_malloc(8) == NULL && mm_mfree(kept) == MM_ERR_STALE);
    EXPECT(mm_collect() == 1 && mm_msize(shared) == 40);
    OK(MK_FreeMemory(shared));
    expect_whole_heap();
}

static void another_task_may_free_and_resize(void)
{
    mm_task producer = begin();
    void *a = mm_malloc(16), *b = mm_malloc(16);
    script.running = new_task();
    OK(mm_mfree(a));
    b = mm_realloc(b, 64);
    OK(mm_exit(script.running));
    EXPECT(mm_collect() == 0 && mm_msize(b) == 64);
    OK(mm_exit(producer));
    expect_whole_heap();
}

static void expect_refused(void *pointer)
{
    EXPECT(mm_mfree(pointer) == MM_ERR_STALE && mm_msize(pointer) == 0 && mm_realloc(pointer, 8) == NULL);
}

static void no_other_address_passes_for_a_block(void)
{
    mm_task t = begin();
    char *a = mm_malloc(64), *freed = mm_malloc(64);
    OK(mm_mfree(freed));
    /* The worst contents: copies of a real tag, and a pinned block's own handle. */
    for (int i = 0; i < 64; i += 8)
        memcpy(a + i, a - 8, 8);
    mm_buf buf;
    void *data;
    OK(mm_alloc(t, 128, MM_NO_WAIT, &buf));
    OK(mm_pin(t, buf, &data, NULL));
    memcpy(data, &buf, sizeof buf);

    uintptr_t size = heap().size;
    for (uintptr_t at = (uintptr_t)a - size - 64; at != (uintptr_t)a + size + 64; at++) {
        if (at != (uintptr_t)a)
            expect_refused((void *)at);
    }
    expect_refused((void *)1);
    expect_refused((void *)(UINTPTR_MAX - 7));
    expect_refused((void *)0x70000000); /* no memory is there */
    OK(mm_mfree(a));
    expect_refused(a);
    OK(mm_exit(t));
    expect_whole_heap();
}

static void an_overwritten_tag_harms_nothing(void)
{
    mm_task t = begin();
    char *a = mm_malloc(16);
    for (int i = 1; i <= 8; i++) {
        a[-i] ^= 1;
        expect_refused(a);
        a[-i] ^= 1;
    }
    memset(a - 8, 0xff, 8);
    OK(mm_exit(t));
    expect_whole_heap();
}

static void calloc_clears_and_does_not_overflow(void)
{
    begin();
    OK(mm_mfree(memset(mm_malloc(60), 0xff, 60)));
    char *zeros = mm_calloc(20, 3);
    for (int i = 0; i < 60; i++)
        EXPECT(zeros[i] == 0);
    EXPECT(mm_calloc(0x10001, 0x10000) == NULL && mm_calloc(SIZE_MAX, SIZE_MAX) == NULL && mm_calloc(0, 8) == NULL);
}

static void realloc_keeps_the_bytes(void)
{
    begin();
    char *p = strcpy(mm_realloc(NULL, 10), "123456789");
    p = mm_realloc(p, 1000);
    EXPECT(mm_msize(p) == 1000 && strcmp(p, "123456789") == 0 && heap().blocks == 1);
    EXPECT(mm_realloc(p, heap().size - 100) == p && mm_realloc(p, 1000) == p); /* a copy would not fit */
    EXPECT(mm_realloc(p, heap().size) == NULL && mm_realloc(p, SIZE_MAX) == NULL && mm_msize(p) == 1000);
    EXPECT(mm_realloc(p, 600) == p && mm_msize(p) == 600);
    EXPECT(mm_realloc(p, 1000) == p && mm_msize(p) == 1000);

    void *rest = mm_malloc(heap().largest - 24);
    EXPECT(rest != NULL && mm_realloc(p, 100) == p);
    OK(mm_mfree(rest));
    p = mm_realloc(p, 4);
    EXPECT(mm_msize(p) == 4 && memcmp(p, "1234", 4) == 0);
    EXPECT(mm_realloc(p, 0) == NULL);
    expect_whole_heap();
}

static void aligned_pointers_are_like_any_other(void)
{
    mm_task t = begin();
    for (size_t align = 1; align <= 256; align *= 2) {
        char *p = mm_aligned_alloc(align, 10);
        EXPECT(p != NULL && (uintptr_t)p % align == 0 && mm_msize(p) == 10);
        expect_refused(p + 8);
        expect_refused(p - 8);
        OK(mm_mfree(p));
    }
    void *data;
    EXPECT(mm_aligned_alloc(24, 8) == NULL && mm_aligned_alloc(0, 8) == NULL && mm_aligned_alloc(64, 0) == NULL);
    EXPECT(mm_malloc_for(t, 8, SIZE_MAX / 2 + 1, MM_NO_WAIT, &data) == MM_ERR_SIZE && data == NULL);
    EXPECT(mm_malloc_for(t, SIZE_MAX / 2, 64, MM_NO_WAIT, &data) == MM_ERR_SIZE);
    EXPECT(mm_malloc_for(t, 8, 64, MM_NO_WAIT, NULL) == MM_ERR_NULL);
    OK(mm_malloc_for(MM_SYSTEM, 8, 64, MM_NO_WAIT, &data));
    OK(mm_exit(t));
    OK(mm_mfree(data));
    expect_whole_heap();
}

static void the_largest_malloc_can_be_had(void)
{
    begin();
    size_t most = heap().largest_malloc;
    EXPECT(mm_malloc(most + 1) == NULL && mm_malloc(most) != NULL && heap().largest_malloc == 0);
    begin();
    while (mm_malloc(8) != NULL)
        continue;
    EXPECT(heap().largest > 0 && heap().largest_malloc == 0); /* no block is left */
}

void test_pointers(void)
{
    RUN(aligned_pointers_are_like_any_other);
    RUN(the_largest_malloc_can_be_had);
    RUN(pointers_stay_put_and_go_with_their_task);
    RUN(another_task_may_free_and_resize);
    RUN(no_other_address_passes_for_a_block);
    RUN(an_overwritten_tag_harms_nothing);
    RUN(calloc_clears_and_does_not_overflow);
    RUN(realloc_keeps_the_bytes);
}
