/* Makes random calls, and plays the kernel. At an unlock a handler may run, or another task, and
   other tasks run while one sleeps. So calls land in the middle of searches and moves.
   No buffer's bytes are touched, and a call that is refused is one more path to follow. */
#include "mm.h"

enum { TASKS = 6, POOLS = 4, HOLDS = 32, POINTERS = 4 };

static struct thread {
    mm_task task;
    bool inside; /* It is in a call, which the running thread has preempted. */
    void *pointers[POINTERS];
} threads[TASKS];

static struct hold {
    mm_task task;
    mm_buf buf;
} holds[HOLDS];

static mm_task running = MM_SYSTEM;
static uint32_t seed = 2800, now, locks, depth;

/* A test that counts the passes of loops reads these. */
long unlocks;
bool in_handler;

static uint32_t below(uint32_t limit)
{
    seed ^= seed << 13;
    seed ^= seed >> 17;
    seed ^= seed << 5;
    return seed % limit;
}

static mm_pool any_pool(void) { return 1 + below(POOLS); }
static mm_task any_task(void) { return below(3) ? threads[below(TASKS)].task : MM_SYSTEM; }
static mm_wait any_wait(void) { return below(4) ? MM_NO_WAIT : 3; }

/* Returns a hold of the running task's, or else one that is not in use, or else any. */
static struct hold *any_hold(void)
{
    struct hold *h = &holds[below(HOLDS)];
    for (int tries = 0; tries < 3 && h->task != running && h->buf != 0; tries++)
        h = &holds[below(HOLDS)];
    return h;
}

static void drop(struct hold *h)
{
    struct hold was = *h;
    h->buf = 0;
    while (mm_unpin(was.task, was.buf) == MM_OK) {
    }
    mm_free(was.task, was.buf);
}

/* Another call may have filled h meanwhile. */
static void keep(struct hold *h, mm_task t, mm_buf buf)
{
    struct hold was = *h;
    h->task = t;
    h->buf = buf;
    if (was.buf != 0 && !in_handler)
        drop(&was);
    else if (was.buf != 0)
        mm_free(was.task, was.buf);
}

static void call_safely(void)
{
    struct hold *h = any_hold();
    mm_task t = running, other = any_task();
    mm_buf buf = h->buf;
    void *data;
    size_t size;

    switch (below(10)) {
    case 0:
        if (mm_try_take(t, any_pool(), &buf, &data) == MM_OK)
            mm_release(t, buf);
        break;
    case 1:
        if (buf == 0 && mm_try_get(t, any_pool(), &buf) == MM_OK)
            keep(h, t, buf);
        break;
    case 2:
    case 3:
        if (mm_pin(t, buf, &data, &size) == MM_OK && below(8))
            mm_unpin(t, buf);
        break;
    case 4:
        if (mm_free(t, buf) == MM_OK)
            h->buf = 0;
        break;
    case 5:
        if (mm_give(t, buf, other) == MM_OK)
            h->task = other;
        break;
    case 6:
        mm_size(t, buf, &size);
        mm_free_dma(mm_get_dma());
        break;
#ifdef MM_QUEUE_RX
    case 7:
        if (mm_share(t, buf, other) == MM_OK)
            keep(&holds[below(HOLDS)], other, buf);
        break;
    case 8:
        mm_try_send(t, MM_QUEUE_RX, buf, 1);
        break;
    case 9:
        if (mm_try_receive(t, MM_QUEUE_RX, &buf, &data, &size) == MM_OK)
            mm_release(t, buf);
        break;
#endif
    }
}

#ifdef MM_QUEUE_RX
static bool visit(const mm_holding *holding, void *context) { return holding != context; }

static void use_heap(struct thread *self, struct hold *h)
{
    void **pointer = &self->pointers[below(POINTERS)], *data;
    size_t size = 1 + below(1200 >> below(5));
    mm_buf buf;
    mm_pool pool;

    switch (below(12)) {
    case 0:
        mm_step();
        break;
    case 1:
        mm_mfree(*pointer);
        *pointer = mm_malloc(1 + size / 8);
        break;
    case 2:
        data = mm_realloc(*pointer, size);
        *pointer = data ? data : *pointer;
        break;
    case 3:
        mm_send(running, MM_QUEUE_RX, h->buf, 1, any_wait());
        break;
    case 4:
        if (mm_receive(running, MM_QUEUE_RX, any_wait(), &buf, &data, &size) == MM_OK)
            mm_release(running, buf);
        break;
    case 5:
        if (below(8) == 0)
            mm_new_pool(running, 16, 1 + below(12), any_wait(), &pool);
        else if (below(16) == 0)
            mm_walk(visit, NULL);
        break;
    case 6:
    case 7:
        mm_resize(running, h->buf, size, any_wait());
        break;
    default:
        if (mm_alloc_aligned(running, size, 8u << below(3), any_wait(), &buf) == MM_OK)
            keep(h, running, buf);
    }
}
#endif

static void restart(struct thread *self)
{
    mm_exit(self->task);
    for (int i = 0; i < POINTERS; i++)
        self->pointers[i] = NULL;
    mm_new_task((uint8_t)below(4), &self->task);
}

static void run_some_thread(void)
{
    struct thread *self = &threads[below(TASKS)];
    mm_task preempted = running;
    uint32_t roll = below(100);
    struct hold *h;
    mm_buf buf;

    if (self->inside || depth == 3)
        return;
    self->inside = true;
    running = self->task;
    depth++;
    h = any_hold();
    if (roll < 3)
        restart(self);
    else if (roll < 5)
        mm_set_priority(any_task(), (uint8_t)below(4));
    else if (roll < 12)
        drop(h);
    else if (roll < 30 && mm_get(running, any_pool(), any_wait(), &buf) == MM_OK)
        keep(h, running, buf);
#ifdef MM_QUEUE_RX
    else if (roll < 70)
        use_heap(self, h);
#endif
    else
        call_safely();
    depth--;
    running = preempted;
    self->inside = false;
}

/* The test knows this function's name, and takes what it calls for a handler's calls. */
__attribute__((noinline)) void handler(void)
{
    mm_task interrupted = running;
    running = MM_SYSTEM;
    in_handler = true;
    call_safely();
    in_handler = false;
    running = interrupted;
}

uint32_t mm_hook_lock(void) { return locks++; }

void mm_hook_unlock(uint32_t state)
{
    uint32_t roll = below(64);
    locks = state;
    unlocks++;
    if (locks != 0 || in_handler || depth == 0)
        return;
    if (roll < 3)
        handler();
    else if (roll == 3)
        run_some_thread();
}

mm_task mm_hook_task(void) { return running; }
uint32_t mm_hook_now(void) { return now; }
void mm_hook_wake(mm_task task) { (void)task; }

void mm_hook_sleep(mm_wait wait)
{
    now += 1 + wait / 2;
    run_some_thread();
    handler();
}

int main(void)
{
    mm_init();
    for (int i = 0; i < TASKS; i++)
        mm_new_task((uint8_t)i, &threads[i].task);
    for (long round = 0; round < ROUNDS; round++) {
        run_some_thread();
        if (round % 2 == 0)
            handler();
    }
    return mm_check() != MM_OK;
}
