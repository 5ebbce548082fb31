/* The manager's hooks for ThreadX 6, on one core. Call mm_init() before tx_kernel_enter().

   A thread gets its task at its first mm_hook_task. The task ends when the thread returns
   or is terminated, which the hooks learn from the thread's entry and exit callback. A
   callback that the thread has by then is still called. One that is set later takes the
   place of ours, so it must call mm_threadx_ended(thread) for TX_THREAD_EXIT. */

#include "tx_api.h"

/* The public calls can neither tell a handler from a thread, nor put off preemption. */
#include "tx_thread.h"
#include "tx_timer.h"

/* No call reads a thread's callback, and the call that sets it is a macro that hides the field. */
#undef tx_thread_entry_exit_notify

#include "../mm.h"
#include "../port/mm_late_wakes.h"

#ifdef TX_DISABLE_NOTIFY_CALLBACKS
#error "mm_threadx.c must be told when a thread ends: build ThreadX without TX_DISABLE_NOTIFY_CALLBACKS"
#endif
#ifdef TX_NO_TIMER
#error "mm_threadx.c needs timeouts: build ThreadX without TX_NO_TIMER"
#endif
#ifdef TX_THREAD_SMP_MAX_CORES
#error "mm_threadx.c is for ThreadX on one core"
#endif

/* With BASEPRI, tx_interrupt_control takes a level, and TX_INT_DISABLE would mask nothing. */
#ifdef TX_PORT_USE_BASEPRI
#define MASKED TX_PORT_BASEPRI
#else
#define MASKED TX_INT_DISABLE
#endif

void mm_threadx_ended(TX_THREAD *thread);

/* A client is a thread that has a task. The entry stays the thread's even if the firmware ends
   the task itself and another gets its slot, so that no two threads share a semaphore. */
struct client {
    TX_THREAD *thread; /* NULL in an unused entry */
    mm_task task;
    UINT priority;                                 /* ThreadX's, when the manager was last told */
    VOID (*own_callback)(TX_THREAD *, UINT event); /* the firmware's, if it had one */
    TX_SEMAPHORE wake;
    bool has_semaphore; /* it is made at the entry's first use, and kept */
};

static struct client clients[MM_TASK_SLOTS];
static struct client *client_in_slot[MM_TASK_SLOTS];

/* The lock guards both. */
static unsigned lock_depth;
static bool section_has_wakes;

static void disable_preemption(void)
{
    UINT state = tx_interrupt_control(MASKED);

    _tx_thread_preempt_disable++;
    (void)tx_interrupt_control(state);
}

/* This switches to no thread that has become ready. _tx_thread_system_preempt_check does. */
static void enable_preemption(void)
{
    UINT state = tx_interrupt_control(MASKED);

    _tx_thread_preempt_disable--;
    (void)tx_interrupt_control(state);
}

/* Returns a thread's entry, or an unused one for NULL. Returns NULL if there is none. */
static struct client *client_of(const TX_THREAD *thread)
{
    for (size_t i = 0; i < MM_TASK_SLOTS; i++) {
        if (clients[i].thread == thread)
            return &clients[i];
    }
    return NULL;
}

/* Returns the running thread, or NULL where nothing may wait: in a handler, before
   the kernel starts, in a timer's function, and in the callback of a thread that has ended. */
static TX_THREAD *running_thread(void)
{
    TX_THREAD *thread = tx_thread_identify();

    if (TX_THREAD_GET_SYSTEM_STATE() != 0 || thread == NULL)
        return NULL;
#ifndef TX_TIMER_PROCESS_IN_ISR
    if (thread == &_tx_timer_thread)
        return NULL;
#endif
    if (thread->tx_thread_state == TX_COMPLETED || thread->tx_thread_state == TX_TERMINATED)
        return NULL;
    return thread;
}

/* In ThreadX the most urgent priority is 0, and in the manager it is 255. */
static uint8_t urgency(UINT priority)
{
    return priority > UINT8_MAX ? 0 : (uint8_t)(UINT8_MAX - priority);
}

/* ThreadX reports no change of priority, so each thread looks at its own. */
static void follow_priority(struct client *client)
{
    UINT priority = client->thread->tx_thread_priority;

    if (client->priority != priority) {
        client->priority = priority;
        (void)mm_set_priority(client->task, urgency(priority));
    }
}

/* ThreadX is half way through ending the thread, so no other may run yet. It looks for one afterwards. */
void mm_threadx_ended(TX_THREAD *thread)
{
    struct client *client;

    disable_preemption();
    client = client_of(thread);
    if (client != NULL) {
        (void)mm_exit(client->task);
        client->thread = NULL;
    }
    enable_preemption();
}

static VOID on_entry_or_exit(TX_THREAD *thread, UINT event)
{
    const struct client *client = client_of(thread);

    if (client == NULL)
        return;
    /* The thread gets its own callback back, since tx_thread_reset may start it again. */
    thread->tx_thread_entry_exit_notify = client->own_callback;
    if (client->own_callback != NULL)
        client->own_callback(thread, event);
    mm_threadx_ended(thread);
}

/* Gives the running thread a task, or returns 0. Preemption must be disabled, since
   a thread that was terminated in between would leave a task that never ends. */
static mm_task attach(TX_THREAD *thread)
{
    static CHAR name[] = "mm_wake";
    struct client *client = client_of(NULL);

    if (client == NULL)
        return 0;
    if (!client->has_semaphore)
        client->has_semaphore = tx_semaphore_create(&client->wake, name, 0) == TX_SUCCESS;
    client->priority = thread->tx_thread_priority;
    if (!client->has_semaphore || mm_new_task(urgency(client->priority), &client->task) != MM_OK)
        return 0;
    client->thread = thread;
    client_in_slot[MM_TASK_SLOT(client->task)] = client;
    client->own_callback = thread->tx_thread_entry_exit_notify;
    thread->tx_thread_entry_exit_notify = on_entry_or_exit;
    return client->task;
}

static void give_semaphore(size_t index)
{
    (void)tx_semaphore_ceiling_put(&clients[index].wake, 1);
}

uint32_t mm_hook_lock(void)
{
    UINT state = tx_interrupt_control(MASKED);

    lock_depth++;
    return state;
}

void mm_hook_unlock(uint32_t state)
{
    bool must_send = lock_depth == 1 && section_has_wakes;

    lock_depth--;
    if (must_send)
        section_has_wakes = false;
    (void)tx_interrupt_control((UINT)state);
    if (must_send) {
        mm_send_wakes(give_semaphore);
        enable_preemption();
        _tx_thread_system_preempt_check();
    }
}

mm_task mm_hook_task(void)
{
    TX_THREAD *thread = running_thread();
    struct client *client;
    mm_task task;

    if (thread == NULL)
        return MM_SYSTEM;
    client = client_of(thread);
    if (client != NULL) {
        follow_priority(client);
        return client->task;
    }
    disable_preemption();
    task = attach(thread);
    enable_preemption();
    _tx_thread_system_preempt_check();
    return task;
}

uint32_t mm_hook_now(void)
{
    /* The tick count does not wrap when milliseconds do, so it is widened first. */
    static uint64_t ticks;
    uint32_t state = mm_hook_lock();
    uint64_t now;

    ticks += (ULONG)(tx_time_get() - (ULONG)ticks);
    now = ticks;
    mm_hook_unlock(state);
    return (uint32_t)(now * 1000 / TX_TIMER_TICKS_PER_SECOND);
}

void mm_hook_sleep(mm_wait wait)
{
    /* A long sleep is cut short, so that mm_hook_now sees every wrap. */
    const ULONG longest = TX_WAIT_FOREVER / 2;
    uint64_t ticks = ((uint64_t)wait * TX_TIMER_TICKS_PER_SECOND + 999) / 1000;
    struct client *client = client_of(tx_thread_identify());

    if (wait == MM_FOREVER)
        ticks = TX_WAIT_FOREVER;
    else if (ticks > longest)
        ticks = longest;
    if (client != NULL)
        (void)tx_semaphore_get(&client->wake, (ULONG)ticks);
}

/* To give a semaphore would switch to a more urgent thread at once, even with interrupts
   masked. So that is left to the unlock. Until then no other thread may run, or one of
   middling priority could keep the wake from an urgent one. */
void mm_hook_wake(mm_task task)
{
    const struct client *client = client_in_slot[MM_TASK_SLOT(task)];

    if (client == NULL || client->task != task)
        return;
    mm_wake_later((size_t)(client - clients));
    if (!section_has_wakes) {
        section_has_wakes = true;
        disable_preemption();
    }
}
