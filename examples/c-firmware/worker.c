#include "worker.h"

#include "board.h"
#include "hooks.h"
#include "kernel.h"
#include "ledger.h"

enum { SIZES = 6, ITEMS = 6, GIFT = ITEMS, ROUNDS = 32, ROUNDS_A_SIZE = 8, PATIENCE_MS = 5 };

static const mm_pool pools[SIZES] = {MM_POOL_32, MM_POOL_64, MM_POOL_128, MM_POOL_256, MM_POOL_512, MM_POOL_1024};

static struct worker {
    uint32_t random;
    volatile enum activity activity;
    volatile size_t moves_before; /* its call to reclaim */
    struct item items[ITEMS + 1]; /* the last is what a neighbour shared */
} workers[KERNEL_THREADS];

static uint32_t draw(struct worker *w)
{
    w->random ^= w->random << 13;
    w->random ^= w->random >> 17;
    w->random ^= w->random << 5;
    return w->random;
}

/* Shows an item's bytes to fill or to compare. */
static void *open_item(struct worker *w, mm_task task, const struct item *item)
{
    if (item->pointer)
        return item->pointer;
    void *data;
    size_t size;
    require_ok(mm_pin(task, item->buf, &data, &size), "mm_pin");
    w->activity = HOLDING_A_PIN;
    require(size == item->size, "a buffer has its pool's size");
    return data;
}

static void close_item(struct worker *w, mm_task task, const struct item *item)
{
    w->activity = WORKING;
    if (!item->pointer)
        require_ok(mm_unpin(task, item->buf), "mm_unpin");
}

static void verify(struct worker *w, mm_task task, struct item *item)
{
    item_compare(item, open_item(w, task, item));
    close_item(w, task, item);
    item_strike(item);
}

static void release(struct worker *w, struct item *place)
{
    /* A neighbour may fill the place again as soon as it is struck out. */
    uint32_t state = board_mask();
    struct item item = *place;
    board_unmask(state);
    if (item.size == 0)
        return;
    verify(w, mm_hook_task(), place);
    require_ok(item.pointer ? MK_FreeMemory(item.pointer) : MK_FreeBuf(item.buf), "free");
}

static mm_err request(struct item *item, int size, bool plain, mm_wait wait)
{
    item->size = 32u << size;
    if (plain)
        return MK_GetLocalMem(item->size, wait, &item->pointer);
    return MK_GetBuf(pools[size], wait, &item->buf);
}

static void acquire(struct worker *w, struct item *place, int size)
{
    struct item item = {.seed = draw(w)};
    bool plain = draw(w) % 16 == 0;
    mm_err err = request(&item, size, plain, PATIENCE_MS);
    if (err == MM_ERR_TIMEOUT) {
        /* Tasks that all hold memory and wait for more would wait for ever. */
        count(&ledger.timed_out, 1);
        for (int i = 0; i <= GIFT; i++)
            release(w, &w->items[i]);
        err = request(&item, size, plain, MM_FOREVER);
    }
    require_ok(err, "request");
    count(&ledger.served, 1);

    item_fill(&item, open_item(w, mm_hook_task(), &item));
    close_item(w, mm_hook_task(), &item);
    item_enter(place, &item);
}

static void share(const struct item *item, int neighbour)
{
    struct item *gift = &workers[neighbour].items[GIFT];
    uint32_t state = board_mask(); /* so that the neighbour stays as it is found */
    if (!item->pointer && kernel_alive(neighbour) && gift->size == 0) {
        mm_err err = mm_share(mm_hook_task(), item->buf, task_of(neighbour));
        require_ok(err, "mm_share");
        item_enter(gift, item);
        ledger.shared++;
    }
    board_unmask(state);
}

/* Inlined, its statistics would lie on the stack under every request. */
__attribute__((noinline)) static size_t moves_in_pools(void)
{
    size_t moves = 0;
    for (int i = 0; i < SIZES; i++) {
        mm_pool_statistics stats;
        require_ok(mm_pool_stats(pools[i], &stats), "mm_pool_stats");
        moves += stats.moves;
    }
    return moves;
}

static void reclaim(struct worker *w)
{
    w->moves_before = moves_in_pools();
    w->activity = COMPACTING;
    MK_GarbageBufMemFree();
    w->activity = WORKING;
}

static void work(int thread)
{
    struct worker *w = &workers[thread];
    int size = 0;
    for (int round = 0; round < ROUNDS; round++) {
        if (round % ROUNDS_A_SIZE == 0)
            size = (int)(draw(w) % SIZES);
        struct item *place = &w->items[draw(w) % ITEMS];
        release(w, &w->items[GIFT]);
        release(w, place);
        acquire(w, place, size);
        if (draw(w) % 16 == 0)
            share(place, (thread + 1) % KERNEL_THREADS);
        if (draw(w) % 32 == 0)
            reclaim(w);
    }
}

void worker_start(int thread, uint32_t seed)
{
    workers[thread] = (struct worker){.random = seed * 0x9e3779b1u | 1};
    require_ok(task_attach(thread, (uint8_t)(thread % 4)), "mm_new_task");
    kernel_spawn(thread, work);
}

enum activity worker_activity(int thread)
{
    struct worker *w = &workers[thread];
    if (w->activity == COMPACTING && moves_in_pools() == w->moves_before)
        return WORKING;
    return w->activity;
}

void worker_bury(int thread)
{
    struct worker *w = &workers[thread];
    for (int i = 0; i <= GIFT; i++) {
        if (w->items[i].size != 0)
            verify(w, task_of(thread), &w->items[i]);
    }
    require_ok(task_detach(thread), "mm_exit");
}
