#include <string.h>

#include "script.h"

static void *all[32768 / 16];

/* Returns how many pointers of 16 bytes the running task got. */
static size_t fill(void)
{
    size_t n = 0;
    while (n < sizeof all / sizeof *all && (all[n] = mm_malloc(16)) != NULL)
        n++;
    return n;
}

static void only_the_heap_limits_their_number(void)
{
    mm_task t = begin();
    EXPECT(fill() == heap().size / 16 && mm_malloc(1) == NULL && heap().refused == 1);
    OK(mm_exit(t));
    EXPECT(mm_mfree(all[0]) == MM_ERR_STALE && mm_collect() == heap().size / 16);
    EXPECT(heap().leaks == heap().size / 16 && heap().bytes_leaked == heap().size);
    expect_whole_heap();
}

static void realloc_needs_no_room_for_two(void)
{
    begin();
    char *p = strcpy(mm_malloc(17000), "kept");
    EXPECT(mm_realloc(p, 17008) == p && mm_malloc(heap().largest) != NULL && heap().free == 0);
    EXPECT(mm_realloc(p, 1000) == p && heap().free == 16008 && mm_malloc(16008) != NULL);
    EXPECT(mm_realloc(p, 5) == p && strcmp(p, "kept") == 0 && mm_malloc(400) != NULL && heap().refused == 0);
    OK(mm_check());
}

/* The pointers of 20 bytes that can be had if each is first made with some other size. */
static size_t count_shrunk_from(size_t size)
{
    size_t n = 0;
    begin();
    for (void *p; (p = mm_malloc(size)) != NULL; n++)
        EXPECT(mm_realloc(p, 20) != NULL);
    return n;
}

static void shrunk_pointers_fill_the_heap(void)
{
    size_t unshrunk = count_shrunk_from(20);
    EXPECT(unshrunk == heap().size / 24);
    EXPECT(count_shrunk_from(1024) >= unshrunk * 95 / 100);
    EXPECT(count_shrunk_from(500) >= unshrunk * 95 / 100);
}

static void aligned_pointers_fill_the_heap(void)
{
    size_t n = 0;
    begin();
    for (void *p; (p = mm_aligned_alloc(16, 32)) != NULL; n++)
        EXPECT((uintptr_t)p % 16 == 0);
    EXPECT(n >= heap().size / 32 - 1 && heap().free <= 32);
}

static void holes_count_as_free(void)
{
    mm_task t = begin();
    size_t n = fill();
    for (size_t i = 0; i < n; i += 2)
        OK(mm_mfree(all[i]));
    EXPECT(heap().free == heap().size / 2 && mm_available() == heap().size / 2 && heap().largest == 0);
    EXPECT(heap().largest_malloc == 16 && mm_largest_malloc(t) == 16 && mm_largest_malloc(MM_SYSTEM) == 0);
    EXPECT(mm_malloc(17) == NULL && fill() == n / 2 && mm_available() == 0);
}

static void realloc_keeps_the_alignment(void)
{
    begin();
    void *p = mm_aligned_alloc(256, 600);
    EXPECT(mm_malloc(1000) != NULL);
    void *moved = mm_realloc(p, 2000);
    EXPECT(moved != NULL && moved != p && (uintptr_t)moved % 256 == 0);
}

static void an_overrun_harms_no_pointer(void)
{
    begin();
    char *first = mm_malloc(24), *second = mm_malloc(24), *large = mm_malloc(2000);
    memset(first, 0xff, (size_t)(large + 2000 - first));
    OK(mm_mfree(second));
    OK(mm_mfree(large));
    OK(mm_mfree(first));
    expect_whole_heap();
}

static void free_two_apart(void)
{
    script.running = MM_SYSTEM;
    OK(mm_mfree(all[100]));
    OK(mm_mfree(all[102]));
}

static void free_between(void)
{
    script.running = MM_SYSTEM;
    OK(mm_mfree(all[101]));
}

static void a_sleeper_gets_a_hole_in_its_own_slab(void)
{
    void *data;
    mm_task owner = begin();
    fill();
    script.before_sleep = free_two_apart;
    EXPECT(MK_GetLocalMem(48, 50, &data) == MM_ERR_TIMEOUT && data == NULL);
    script.running = new_task();
    EXPECT(MK_GetLocalMem(16, 50, &data) == MM_ERR_TIMEOUT);
    script.running = owner;
    script.before_sleep = free_between;
    OK(MK_GetLocalMem(48, MM_FOREVER, &data));
    EXPECT(data == all[100] && mm_msize(data) == 48);
    OK(mm_exit(owner));
    expect_whole_heap();
}

static void *large, *second;

static void free_the_large_one(void)
{
    script.running = MM_SYSTEM;
    OK(mm_mfree(large));
}

/* A more urgent thread goes to sleep too, and then there is room for one slab. */
static void sleep_beside(void)
{
    script.running = new_task();
    OK(mm_set_priority(script.running, 9));
    script.before_sleep = free_the_large_one;
    OK(MK_GetMemory(16, MM_FOREVER, &second));
}

static void a_new_slab_serves_the_next_sleeper(void)
{
    void *first;
    mm_task sleeper = begin();
    script.running = MM_SYSTEM;
    large = mm_malloc(600);
    EXPECT(mm_malloc(heap().free) != NULL);
    script.running = sleeper;
    script.before_sleep = sleep_beside;
    OK(MK_GetMemory(16, MM_FOREVER, &first));
    EXPECT(first != second && mm_msize(first) == 16 && mm_msize(second) == 16);
}

static void use_pointers(void)
{
    void *small = mm_malloc(40), *large = mm_malloc(900);
    OK(mm_mfree(mm_realloc(mm_realloc(small, 400), 600)));
    OK(mm_mfree(mm_realloc(large, 30)));
    OK(mm_mfree(mm_aligned_alloc(64, 8)));
}

static void collect(void)
{
    mm_collect();
}

static void a_kill_at_any_unlock_loses_no_slab(void)
{
    bool more = true;
    for (unsigned n = 1; more; n++) {
        mm_task victim = begin();
        more = killed_at(n, use_pointers);
        EXPECT(mm_malloc(8) != NULL && mm_malloc(8) != NULL);
        OK(mm_check());
        OK(mm_exit(victim));
        more |= killed_at(n, collect);
        expect_whole_heap();
    }
}

void test_slabs(void)
{
    RUN(only_the_heap_limits_their_number);
    RUN(realloc_needs_no_room_for_two);
    RUN(shrunk_pointers_fill_the_heap);
    RUN(aligned_pointers_fill_the_heap);
    RUN(holes_count_as_free);
    RUN(realloc_keeps_the_alignment);
    RUN(an_overrun_harms_no_pointer);
    RUN(a_sleeper_gets_a_hole_in_its_own_slab);
    RUN(a_new_slab_serves_the_next_sleeper);
    RUN(a_kill_at_any_unlock_loses_no_slab);
}
