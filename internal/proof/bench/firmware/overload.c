/* The load of templates/internal/probe/overload, under the preemptive kernel of
   examples/c-firmware. ENOUGH_POOLS and ENOUGH_ALLOC are what that probe found. */
#include <string.h>

#include "hooks.h"
#include "kernel.c" /* for give_next_turn: the kernel has no call with which to yield */

enum { ARENA = 128 << 10, WARM_UP_MS = 5, WINDOW_MS = 25, SEED = 2800, KINDS = 6 };

static const uint32_t loads[] = {50, 100, 150, 200, 400};
static const mm_pool pools[KINDS] = {MM_POOL_32, MM_POOL_64, MM_POOL_128, MM_POOL_256, MM_POOL_512, MM_POOL_1024};

static bool from_pools;
static volatile uint32_t served[KERNEL_THREADS];

static void must(mm_err err)
{
    if (err != MM_OK) {
        board_print("FAIL: error ");
        board_print_number((uint32_t)err);
        board_exit(1);
    }
}

static void work(int thread)
{
    mm_task task = task_of(thread);
    for (uint32_t x = SEED + (uint32_t)thread;;) {
        x ^= x << 13;
        x ^= x >> 17;
        x ^= x << 5;
        uint32_t kind = (x >> 8) % KINDS;

        mm_buf buf;
        void *data;
        size_t size;
        must(from_pools ? mm_get(task, pools[kind], MM_FOREVER, &buf) : mm_alloc(task, 32u << kind, MM_FOREVER, &buf));
        served[thread]++;
        must(mm_pin(task, buf, &data, &size));
        memset(data, 0, size);
        must(mm_unpin(task, buf));

        uint32_t state = board_mask();
        give_next_turn();
        board_unmask(state);
        must(mm_free(task, buf));
    }
}

/* Returns how many requests have been served by then, since reset. */
static uint32_t let_run(uint32_t ms)
{
    for (uint32_t start = ticks; ticks - start < ms * KERNEL_TICKS_A_MS;)
        kernel_pause();
    uint32_t total = 0;
    for (int thread = 0; thread < KERNEL_THREADS; thread++)
        total += served[thread];
    return total;
}

static uint32_t run(uint32_t bytes)
{
    mm_buf ballast;
    void *data;
    mm_init();
    must(mm_alloc(MM_SYSTEM, bytes < ARENA ? ARENA - bytes : 8, MM_NO_WAIT, &ballast));
    must(mm_pin(MM_SYSTEM, ballast, &data, NULL));
    for (int thread = 0; thread < KERNEL_THREADS; thread++) {
        must(task_attach(thread, 0));
        kernel_spawn(thread, work);
    }
    uint32_t before = let_run(WARM_UP_MS);
    uint32_t result = let_run(WINDOW_MS) - before;
    for (int thread = 0; thread < KERNEL_THREADS; thread++) {
        kernel_kill(thread);
        must(task_detach(thread));
    }
    must(mm_check());
    return result;
}

/* Reports a figure to the board model's meter, under a name of five letters and a load. */
static void report(const char *name, uint32_t load, uint32_t value)
{
    static char text[9];
    volatile uint32_t *meter = (volatile uint32_t *)0x20000000;
    uint32_t length = 6;
    memcpy(text, name, 5);
    text[5] = ' ';
    for (uint32_t unit = load < 100 ? 10 : 100; unit != 0; unit /= 10)
        text[length++] = (char)('0' + load / unit % 10);
    __asm__ volatile("" : : : "memory");
    meter[0] = (uint32_t)text;
    meter[1] = length;
    meter[7] = value;
}

static void on_tick(void) {}

int main(void)
{
    kernel_start(on_tick);
    for (size_t i = 0; i < sizeof loads / sizeof *loads; i++) {
        from_pools = true;
        report("pools", loads[i], run(ENOUGH_POOLS * 100 / loads[i]));
        from_pools = false;
        report("Alloc", loads[i], run(ENOUGH_ALLOC * 100 / loads[i]));
    }
    return 0;
}
