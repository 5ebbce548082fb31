/* The POSIX port on real threads, which ThreadSanitizer watches. */
#define _XOPEN_SOURCE 700
#include <pthread.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <time.h>

#include "mm.h"

#define EXPECT(ok) ((ok) ? (void)0 : failed(__LINE__, #ok))
#define OK(call) EXPECT((call) == MM_OK)
#define RUN(test) (mm_init(), test(), OK(mm_check()), puts("ok " #test))

/* Each worker is replaced by a new thread at the end of each shift. */
enum { WORKERS = 5, SHIFTS = 5 };

static void failed(int line, const char *what)
{
    printf("FAIL line %d: %s\n", line, what);
    exit(1);
}

static pthread_t start(void *(*run)(void *), void *argument)
{
    pthread_t thread;
    EXPECT(pthread_create(&thread, NULL, run, argument) == 0);
    return thread;
}

static void *join(pthread_t thread)
{
    void *result;
    EXPECT(pthread_join(thread, &result) == 0);
    return result;
}

static mm_buf hold_the_buffer(void)
{
    mm_buf buf;
    OK(mm_get(mm_hook_task(), MM_POOL_ONE, MM_NO_WAIT, &buf));
    return buf;
}

/* Returns once so many requests have joined the wait list. */
static void await_sleepers(size_t count)
{
    const struct timespec moment = {0, 200000};
    mm_pool_statistics stats;
    do {
        nanosleep(&moment, NULL);
        OK(mm_pool_stats(MM_POOL_ONE, &stats));
    } while (stats.waits < count);
}

struct waiter {
    uint8_t priority;
    mm_task task;
    mm_err err;
    int turn;
};

static int turns; /* the one buffer guards it */

/* It ends with the buffer, which the next waiter gets by collecting. */
static void *wait_for_the_buffer(void *argument)
{
    struct waiter *w = argument;
    mm_buf buf;
    w->task = mm_hook_task();
    OK(mm_set_priority(w->task, w->priority));
    w->err = mm_get(w->task, MM_POOL_ONE, MM_FOREVER, &buf);
    if (w->err == MM_OK)
        w->turn = ++turns;
    return NULL;
}

static void the_most_urgent_is_served_first_and_its_end_serves_the_next(void)
{
    struct waiter low = {.priority = 1}, high = {.priority = 9};
    mm_buf buf = hold_the_buffer();
    pthread_t first = start(wait_for_the_buffer, &low), second = start(wait_for_the_buffer, &high);
    await_sleepers(2);
    OK(mm_free(mm_hook_task(), buf));
    join(first);
    join(second);
    EXPECT(high.turn == 1 && low.turn == 2);
}

static void a_cancelled_sleeper_gets_nothing(void)
{
    struct waiter w = {0};
    mm_buf buf = hold_the_buffer();
    pthread_t thread = start(wait_for_the_buffer, &w);
    await_sleepers(1);
    EXPECT(pthread_cancel(thread) == 0 && join(thread) == PTHREAD_CANCELED);
    EXPECT(mm_exit(w.task) == MM_ERR_TASK);
    OK(mm_free(mm_hook_task(), buf));
    EXPECT(mm_collect() == 0);
    hold_the_buffer();
}

static void ending_a_task_ends_its_wait(void)
{
    struct waiter w = {0};
    hold_the_buffer();
    pthread_t thread = start(wait_for_the_buffer, &w);
    await_sleepers(1);
    OK(mm_exit(w.task));
    join(thread);
    EXPECT(w.err == MM_ERR_TASK);
}

static void a_wait_lasts_its_time(void)
{
    mm_buf buf;
    hold_the_buffer();
    uint32_t before = mm_hook_now();
    EXPECT(mm_get(mm_hook_task(), MM_POOL_ONE, 20, &buf) == MM_ERR_TIMEOUT);
    EXPECT(mm_hook_now() - before >= 20);
}

static void an_early_wake_is_kept(void)
{
    mm_task self = mm_hook_task();
    uint32_t state = mm_hook_lock();
    mm_hook_wake(self);
    mm_hook_unlock(state);
    mm_hook_sleep(MM_FOREVER);
}

static bool was_served(mm_err err)
{
    EXPECT(err == MM_OK || err == MM_ERR_TIMEOUT || err == MM_ERR_NO_MEMORY);
    return err == MM_OK;
}

static void check_bytes(const unsigned char *data, size_t size, int mark)
{
    EXPECT(data[0] == mark && data[size / 2] == mark && data[size - 1] == mark);
}

static void use_handle(mm_task self, mm_buf buf, int mark)
{
    void *data;
    size_t size;
    OK(mm_pin(self, buf, &data, &size));
    memset(data, mark, size);
    OK(mm_unpin(self, buf));
    (void)mm_step();
    OK(mm_pin(self, buf, &data, NULL));
    check_bytes(data, size, mark);
    OK(mm_release(self, buf));
}

static void use_pointer(void *data, size_t size, size_t new_size, int mark)
{
    void *resized = mm_realloc(memset(data, mark, size), new_size);
    if (resized != NULL)
        data = resized;
    check_bytes(data, size < new_size ? size : new_size, mark);
    OK(mm_mfree(data));
}

static void look_at_the_tables(mm_task self)
{
    mm_heap_statistics heap;
    mm_task_statistics task;
    OK(mm_heap_stats(&heap));
    OK(mm_task_stats(self, &task));
    OK(mm_check());
    (void)mm_reclaim();
    EXPECT(task.bytes == 0 && mm_available() <= heap.size);
}

/* A worker holds nothing while it waits, so every wait must end. It leaves a leak behind. */
static void *work(void *argument)
{
    static const mm_wait waits[] = {MM_NO_WAIT, 1, MM_FOREVER};
    unsigned *seed = argument;
    mm_task self = mm_hook_task();
    OK(mm_set_priority(self, (uint8_t)(rand_r(seed) % 3)));
    for (int round = 0; round < ROUNDS / SHIFTS; round++) {
        size_t size = 1 + (size_t)rand_r(seed) % (rand_r(seed) % 2 ? 300 : 16000);
        mm_wait wait = waits[rand_r(seed) % 3];
        int kind = rand_r(seed) % 4, mark = rand_r(seed) % 256;
        mm_buf buf;
        void *data;
        if (kind == 0 && was_served(mm_malloc_for(self, size, 8, wait, &data)))
            use_pointer(data, size, 1 + (size_t)rand_r(seed) % 2000, mark);
        if (kind == 1 && was_served(mm_alloc(self, size, wait, &buf)))
            use_handle(self, buf, mark);
        if (kind > 1 && was_served(mm_get(self, kind == 2 ? MM_POOL_ONE : MM_POOL_RX_FRAME, wait, &buf)))
            use_handle(self, buf, mark);
    }
    look_at_the_tables(self);
    (void)mm_malloc(700);
    return NULL;
}

static void many_threads_share_a_small_heap(void)
{
    unsigned seeds[WORKERS] = {1, 2, 3, 4, 5};
    pthread_t threads[WORKERS];
    (void)mm_reclaim();
    size_t idle = mm_available();
    for (int shift = 0; shift < SHIFTS; shift++) {
        for (int i = 0; i < WORKERS; i++) {
            if (shift != 0)
                join(threads[i]);
            threads[i] = start(work, &seeds[i]);
        }
    }
    for (int i = 0; i < WORKERS; i++)
        join(threads[i]);
    (void)mm_reclaim();
    EXPECT(mm_available() == idle);
}

int main(void)
{
    RUN(the_most_urgent_is_served_first_and_its_end_serves_the_next);
    RUN(a_cancelled_sleeper_gets_nothing);
    RUN(ending_a_task_ends_its_wait);
    RUN(a_wait_lasts_its_time);
    RUN(an_early_wake_is_kept);
    RUN(many_threads_share_a_small_heap);
    puts("PASS");
    return 0;
}
