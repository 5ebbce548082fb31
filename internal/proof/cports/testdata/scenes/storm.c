/* Threads take, fill, check and free memory in a heap that is too small for them. At each
   tick the director deletes, suspends, resumes or reprioritises one, wherever it is. */
#include <string.h>

#include "threads.h"

/* A calm is shorter than a sleeper's 50 ms between looks, which would hide a lost wake. */
enum { ROUNDS_BETWEEN_CALMS = 50, CALM_MS = 40, LARGEST = 12000 };

static struct worker {
    uint32_t seed;
    volatile enum { OUTSIDE, IN_QUICK_CALL, IN_CALL_THAT_MAY_WAIT, RESTING } where;
    bool suspended;
} workers[THREADS];

static volatile bool calm;
static uint32_t directors_seed = 1;
static unsigned deleted[RESTING + 1], suspended_in_a_call;
static volatile unsigned served, timeouts;

static uint32_t below(uint32_t *seed, uint32_t limit)
{
    *seed = *seed * 1664525u + 1013904223u;
    return (*seed >> 8) % limit;
}

#define QUICK(w, call) ((w)->where = IN_QUICK_CALL, OK(call), (w)->where = OUTSIDE)

static bool was_served(struct worker *w, mm_err err)
{
    w->where = OUTSIDE;
    EXPECT(err == MM_OK || err == MM_ERR_TIMEOUT || err == MM_ERR_NO_MEMORY);
    served += err == MM_OK;
    timeouts += err == MM_ERR_TIMEOUT;
    return err == MM_OK;
}

static void check_bytes(const unsigned char *data, size_t size, unsigned char mark)
{
    for (size_t i = 0; i < size; i += 61)
        EXPECT(data[i] == mark);
    EXPECT(data[size - 1] == mark);
}

/* A worker holds nothing while it waits, so a wait that never ends is the port's fault. */
static mm_wait begin_request(struct worker *w)
{
    static const mm_wait waits[] = {MM_NO_WAIT, 2, MM_FOREVER, MM_FOREVER};
    w->where = IN_CALL_THAT_MAY_WAIT;
    return waits[below(&w->seed, 4)];
}

static void hold_for_a_while(struct worker *w)
{
    if (below(&w->seed, 4) == 0)
        delay(1);
}

/* The bytes may move while they are not pinned. */
static void use_handle(struct worker *w, mm_task self, mm_buf buf)
{
    unsigned char mark = (unsigned char)below(&w->seed, 256);
    void *data;
    size_t size;
    QUICK(w, mm_pin(self, buf, &data, &size));
    memset(data, mark, size);
    QUICK(w, mm_unpin(self, buf));
    hold_for_a_while(w);
    QUICK(w, mm_pin(self, buf, &data, &size));
    check_bytes(data, size, mark);
    QUICK(w, mm_release(self, buf));
}

static void use_pointer(struct worker *w, void *data, size_t size)
{
    unsigned char mark = (unsigned char)below(&w->seed, 256);
    memset(data, mark, size);
    hold_for_a_while(w);
    check_bytes(data, size, mark);
    QUICK(w, mm_mfree(data));
}

static void use_some_memory(struct worker *w)
{
    mm_task self = mm_hook_task();
    size_t size = 1 + below(&w->seed, below(&w->seed, 3) == 0 ? 400 : LARGEST);
    uint32_t kind = below(&w->seed, 4);
    mm_wait wait = begin_request(w);
    mm_buf buf;
    void *data;

    if (kind == 0) {
        if (was_served(w, mm_malloc_for(self, size, 8, wait, &data)))
            use_pointer(w, data, size);
    } else if (was_served(w, kind == 1 ? mm_get(self, MM_POOL_ONE, wait, &buf) : mm_alloc(self, size, wait, &buf))) {
        use_handle(w, self, buf);
    }
}

static void work(int thread)
{
    struct worker *w = &workers[thread];
    for (;;) {
        while (calm) {
            w->where = RESTING;
            delay(1);
        }
        w->where = OUTSIDE;
        use_some_memory(w);
    }
}

/* The handler holds the one buffer from one tick to the next, if it can get it. */
static void use_the_buffer_in_the_handler(void)
{
    static mm_buf buf;
    if (buf != 0) {
        OK(mm_free(MM_SYSTEM, buf));
        buf = 0;
    } else if (!calm) {
        (void)mm_try_get(MM_SYSTEM, MM_POOL_ONE, &buf);
    }
}

static unsigned some_priority(void)
{
    return 1 + below(&directors_seed, 4);
}

static void hire(int thread)
{
    workers[thread] = (struct worker){.seed = below(&directors_seed, 1u << 24)};
    thread_start(thread, work, some_priority());
}

static void resume(int thread)
{
    if (workers[thread].suspended)
        thread_resume(thread);
    workers[thread].suspended = false;
}

static void disturb(int thread)
{
    struct worker *w = &workers[thread];
    switch (below(&directors_seed, 6)) {
    case 0:
    case 1:
        deleted[w->where]++;
        thread_delete(thread);
        hire(thread);
        break;
    case 2:
        suspended_in_a_call += w->where == IN_QUICK_CALL || w->where == IN_CALL_THAT_MAY_WAIT;
        w->suspended = true;
        thread_suspend(thread);
        break;
    case 3:
        thread_set_priority(thread, some_priority());
        break;
    default:
        resume(thread);
    }
}

static bool all_rest(void)
{
    for (int thread = 0; thread < THREADS; thread++) {
        if (workers[thread].where != RESTING)
            return false;
    }
    return true;
}

/* Every worker must get to the end of its call, with no help from a call of the director's. */
static void let_it_calm(void)
{
    calm = true;
    for (int thread = 0; thread < THREADS; thread++)
        resume(thread);
    delay(2);
    for (int ms = 0; !all_rest(); ms++) {
        EXPECT(ms < CALM_MS);
        delay(1);
    }
    OK(mm_check());
}

static void print_figure(const char *name, unsigned figure)
{
    char text[12], *digit = text + sizeof text;
    *--digit = '\0';
    *--digit = '\n';
    do
        *--digit = (char)('0' + figure % 10);
    while ((figure /= 10) != 0);
    print(name);
    print(digit);
}

void play_storm(void)
{
    for (int thread = 0; thread < THREADS; thread++)
        hire(thread);
    at_each_tick = use_the_buffer_in_the_handler;
    for (unsigned round = 1; round <= ROUNDS; round++) {
        calm = false;
        delay(1);
        disturb((int)below(&directors_seed, THREADS));
        if (round % ROUNDS_BETWEEN_CALMS == 0 || round == ROUNDS)
            let_it_calm();
    }
    at_each_tick = NULL;
    for (int thread = 0; thread < THREADS; thread++)
        thread_delete(thread);

    print_figure("requests served: ", served);
    print_figure("waits timed out: ", timeouts);
    print_figure("deleted in a request: ", deleted[IN_CALL_THAT_MAY_WAIT]);
    print_figure("deleted in a pin or a free: ", deleted[IN_QUICK_CALL]);
    print_figure("suspended in a call: ", suspended_in_a_call);
    EXPECT(served > ROUNDS && timeouts != 0 && deleted[IN_CALL_THAT_MAY_WAIT] != 0 && suspended_in_a_call != 0);
}
