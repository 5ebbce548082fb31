/* The stack and the instructions of pvPortMalloc, on a Cortex-M under QEMU. Each scene prints a line
   with its name, the most bytes of stack that a call took, and the most instructions. */
#include <string.h>

#include "FreeRTOS.h"
#include "cortex.h"
#include "mm.h"

enum { SEED = 2800, MOST_POINTERS = 4096, ROUNDS = 2000, PAINTED_WORDS = 256 };

/* QEMU gives each instruction 1,024 ns, in which SysTick counts down 25.6 times. */
#define SYSTICK ((volatile uint32_t *)0xe000e010)
enum { CONTROL, RELOAD, COUNT };

static void *pointers[MOST_POINTERS];
static size_t live;
static uint32_t x = SEED, most_stack, most_ticks;

static mm_task running = MM_SYSTEM;
static void (*while_asleep)(void);

uint32_t mm_hook_lock(void)
{
    uint32_t state;
    __asm__ volatile("mrs %0, primask\n cpsid i" : "=r"(state) : : "memory");
    return state;
}

void mm_hook_unlock(uint32_t state) { __asm__ volatile("msr primask, %0" : : "r"(state) : "memory"); }
mm_task mm_hook_task(void) { return running; }
uint32_t mm_hook_now(void) { return 0; }
void mm_hook_sleep(mm_wait wait) { (void)wait, while_asleep(); }
void mm_hook_wake(mm_task task) { (void)task; }

static uint32_t draw(void)
{
    x ^= x << 13;
    x ^= x >> 17;
    x ^= x << 5;
    return x;
}

/* Calls f on a painted stack, and keeps the worst figures. The instructions include three or so of the call's own. */
static __attribute__((noinline)) void *measure(void *(*f)(size_t), size_t size)
{
    volatile uint32_t *top;
    __asm__ volatile("mov %0, sp" : "=r"(top));
    for (int i = 1; i <= PAINTED_WORDS; i++)
        top[-i] = 0xa5c3a5c3;

    uint32_t before = SYSTICK[COUNT];
    void *data = f(size);
    uint32_t ticks = (before - SYSTICK[COUNT]) & 0xffffff;

    uint32_t words = PAINTED_WORDS;
    while (words > 0 && *(top - words) == 0xa5c3a5c3)
        words--;
    EXPECT(words < PAINTED_WORDS);
    most_stack = 4 * words > most_stack ? 4 * words : most_stack;
    most_ticks = ticks > most_ticks ? ticks : most_ticks;
    return data;
}

static void print_number(uint32_t n)
{
    char text[12] = {0}, *at = &text[11];
    do
        *--at = (char)('0' + n % 10);
    while ((n /= 10) != 0);
    *--at = ',';
    print(at);
}

static void report(const char *scene)
{
    print(scene);
    print_number(most_stack);
    print_number(most_ticks * 10 / 256);
    print("\n");
    most_stack = most_ticks = 0;
}

static void start_afresh(void)
{
    mm_init();
    live = 0;
}

static bool add(size_t size)
{
    EXPECT(live < MOST_POINTERS);
    void *data = measure(pvPortMalloc, size);
    if (data != NULL)
        pointers[live++] = data;
    return data != NULL;
}

static void drop_any(void)
{
    size_t i = draw() % live;
    vPortFree(pointers[i]);
    pointers[i] = pointers[--live];
}

/* Half of the sizes are up to 64 bytes, a quarter up to 256, and a quarter up to 1,024. */
static size_t any_size(void)
{
    static const size_t most[] = {64, 64, 256, 1024};
    size_t limit = most[draw() >> 30];
    return 1 + draw() % limit;
}

static void heap_with_room(void)
{
    start_afresh();
    for (int round = 0; round < ROUNDS; round++) {
        while (live < 64)
            EXPECT(add(any_size()));
        drop_any();
    }
    report("room");
}

/* After each free, it asks until it is refused. */
static void nearly_full_heap(void)
{
    start_afresh();
    for (int round = 0; round < ROUNDS; round++) {
        while (add(any_size()))
            continue;
        drop_any();
    }
    report("full");
}

/* Large pointers of many sizes leave many gaps, so a request is often refused though the free bytes would do. */
static void fragmented_heap(void)
{
    start_afresh();
    for (int round = 0; round < ROUNDS; round++) {
        while (add(512 + draw() % 1024))
            continue;
        drop_any();
    }
    report("fragments");
}

/* The heap has a thousand holes, and all are too short. */
static void heap_of_holes(void)
{
    start_afresh();
    while (add(16))
        continue;
    for (size_t i = 0; i < live; i += 2)
        vPortFree(pointers[i]);
    for (size_t size = 24; size <= 1024; size += 8)
        (void)add(size);
    report("holes");
}

static void *ask_free_bytes(size_t unused)
{
    (void)unused;
    return (void *)xPortGetFreeHeapSize();
}

static void free_bytes(void)
{
    (void)measure(ask_free_bytes, 0);
    report("free bytes");
}

/* The blocks of two tasks fill the heap by turns. Once the task that this returns has ended,
   a large request must collect and then slide. */
static mm_task fill_with_handles(void)
{
    mm_task tasks[2];
    mm_buf buf;
    void *data;
    start_afresh();
    EXPECT(mm_new_task(0, &tasks[0]) == MM_OK && mm_new_task(0, &tasks[1]) == MM_OK);
    EXPECT(mm_malloc_for(tasks[0], 24, 8, MM_NO_WAIT, &data) == MM_OK);
    for (int i = 0; mm_alloc(tasks[i % 2], i % 2 ? 900 : 300, MM_NO_WAIT, &buf) == MM_OK; i++)
        continue;
    return tasks[0];
}

static void reclaiming(void)
{
    EXPECT(mm_exit(fill_with_handles()) == MM_OK && add(4000));
    EXPECT(mm_exit(fill_with_handles()) == MM_OK);
    while (add(100))
        continue;
    report("reclaiming");
}

static mm_task leaver;
static size_t newcomer_size;

static void come_between(void)
{
    EXPECT(mm_exit(leaver) == MM_OK);
    running = MM_SYSTEM;
    EXPECT(add(newcomer_size));
}

/* The call finds a sleeper that is due its turn, and has to reclaim for that one first. */
static void serving_a_sleeper(void)
{
    static const size_t sizes[] = {100, 600};
    for (size_t i = 0; i < 2; i++) {
        mm_buf buf;
        leaver = fill_with_handles();
        EXPECT(mm_new_task(0, &running) == MM_OK);
        newcomer_size = sizes[i];
        while_asleep = come_between;
        EXPECT(mm_alloc(running, 4000, MM_FOREVER, &buf) == MM_OK);
    }
    report("sleeper");
}

int main(void)
{
    SYSTICK[RELOAD] = 0xffffff;
    SYSTICK[CONTROL] = 5; /* the processor's clock, and no interrupt */
    heap_with_room();
    nearly_full_heap();
    fragmented_heap();
    heap_of_holes();
    free_bytes();
    reclaiming();
    serving_a_sleeper();
    EXPECT(mm_check() == MM_OK);
    return 0;
}
