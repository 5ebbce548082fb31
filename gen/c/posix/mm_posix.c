/* The manager's hooks for POSIX threads, so that firmware can be tested on a host.
   Build with -pthread, and call mm_init() before any thread uses the manager.

   A thread gets its task at its first mm_hook_task, with priority 0. The task ends when the
   thread returns, calls pthread_exit or is cancelled. A call that waits is a cancellation
   point. The lock is a mutex, so a signal handler must not call the manager, and
   cancellation must not be asynchronous. */

#ifndef _XOPEN_SOURCE
#define _XOPEN_SOURCE 700
#endif

#include <pthread.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <time.h>

#include "../mm.h"

static pthread_once_t once = PTHREAD_ONCE_INIT;
static pthread_mutex_t mutex;

/* A hook has no way to fail, and a test must not go on without it. */
static void must(int error)
{
    if (error != 0) {
        (void)fprintf(stderr, "mm_posix: %s\n", strerror(error));
        abort();
    }
}

static void make_mutex(void)
{
    pthread_mutexattr_t nesting;

    must(pthread_mutexattr_init(&nesting));
    must(pthread_mutexattr_settype(&nesting, PTHREAD_MUTEX_RECURSIVE));
    must(pthread_mutex_init(&mutex, &nesting));
    must(pthread_mutexattr_destroy(&nesting));
}

uint32_t mm_hook_lock(void)
{
    must(pthread_once(&once, make_mutex));
    must(pthread_mutex_lock(&mutex));
    return 0;
}

void mm_hook_unlock(uint32_t state)
{
    (void)state;
    must(pthread_mutex_unlock(&mutex));
}

/* A spec with only raw pools has no tasks, and needs no more. */
#ifdef MM_TASK_SLOTS

static pthread_once_t key_once = PTHREAD_ONCE_INIT;
static pthread_key_t task_key;

/* All sleepers share one condition. The mutex guards the slots. */
static pthread_cond_t some_wake = PTHREAD_COND_INITIALIZER;
static struct {
    mm_task task;
    bool woken;
} slots[MM_TASK_SLOTS];

static void end_task(void *task)
{
    (void)mm_exit((mm_task)(uintptr_t)task);
}

static void make_key(void)
{
    must(pthread_key_create(&task_key, end_task));
}

/* Returns the task that the running thread was last given, or 0. */
static mm_task latest_task(void)
{
    must(pthread_once(&key_once, make_key));
    return (mm_task)(uintptr_t)pthread_getspecific(task_key);
}

/* Every call checks the task before the handle, so one with no handle tells just that. */
static bool alive(mm_task task)
{
    size_t size;

    return mm_size(task, 0, &size) == MM_ERR_STALE;
}

/* A thread whose task is gone gets another, since tests call mm_init again and again. */
mm_task mm_hook_task(void)
{
    mm_task task = latest_task();
    uint32_t state;

    if (alive(task) || mm_new_task(0, &task) != MM_OK)
        return task;
    must(pthread_setspecific(task_key, (void *)(uintptr_t)task));
    state = mm_hook_lock();
    slots[MM_TASK_SLOT(task)].task = task;
    mm_hook_unlock(state);
    return task;
}

uint32_t mm_hook_now(void)
{
    struct timespec now;

    (void)clock_gettime(CLOCK_MONOTONIC, &now);
    return (uint32_t)now.tv_sec * 1000u + (uint32_t)(now.tv_nsec / 1000000);
}

/* A condition goes by the time of day, and not every system lets that be changed. */
static struct timespec time_of_day_in(mm_wait wait)
{
    struct timespec time;

    (void)clock_gettime(CLOCK_REALTIME, &time);
    time.tv_nsec += (long)(wait % 1000) * 1000000;
    time.tv_sec += (time_t)(wait / 1000) + time.tv_nsec / 1000000000;
    time.tv_nsec %= 1000000000;
    return time;
}

/* Waits with the mutex held. If the task is ended meanwhile, its slot and the wakes there may become another's. */
static void await_wake(mm_task task, mm_wait wait)
{
    const struct timespec end = time_of_day_in(wait);
    const size_t slot = MM_TASK_SLOT(task);
    int error = 0;

    while (error == 0 && slots[slot].task == task && !slots[slot].woken) {
        if (wait == MM_FOREVER)
            error = pthread_cond_wait(&some_wake, &mutex);
        else
            error = pthread_cond_timedwait(&some_wake, &mutex, &end);
    }
    if (slots[slot].task == task)
        slots[slot].woken = false;
}

static void unlock_mutex(void *unused)
{
    (void)unused;
    mm_hook_unlock(0);
}

void mm_hook_sleep(mm_wait wait)
{
    (void)mm_hook_lock();
    pthread_cleanup_push(unlock_mutex, NULL); /* a thread that is cancelled in its wait has the mutex again */
    await_wake(latest_task(), wait);
    pthread_cleanup_pop(1);
}

void mm_hook_wake(mm_task task)
{
    slots[MM_TASK_SLOT(task)].woken = true;
    must(pthread_cond_broadcast(&some_wake));
}

#endif
