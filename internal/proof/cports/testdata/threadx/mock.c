/* Preempts by priority through PendSV, and masks through PRIMASK. It fails on each use that the
   API forbids. It keeps these ways of the real kernel, each of which could trip a port:

   - A call that readies a more urgent thread switches to it even under the caller's mask.
   - A handler sees the thread that it interrupted as the running one.
   - A thread that is suspended while it waits goes on waiting, and is not run afterwards.
   - The exit callback runs in the ending or the terminating thread, with preemption disabled. */
#include "tx_api.h"

#include "threads.h"
#include "tx_thread.h"
#include "tx_timer.h"

#undef tx_thread_entry_exit_notify

#define REGISTER(address) (*(volatile uint32_t *)(address))

enum { MOST_THREADS = 12, IDLE_PRIORITY = 32 };

volatile UINT _tx_thread_preempt_disable;
TX_THREAD _tx_timer_thread;

static TX_THREAD idle_thread, *threads[MOST_THREADS], *running;
static int latest_turn;
static volatile ULONG clock_ticks;
static bool started;

UINT tx_interrupt_control(UINT posture)
{
    UINT old;
    __asm__ volatile("mrs %0, primask\n msr primask, %1\n isb" : "=&r"(old) : "r"(posture) : "memory");
    return old;
}

ULONG mock_system_state(VOID)
{
    ULONG exception;
    __asm__ volatile("mrs %0, ipsr" : "=r"(exception));
    return started ? exception : 1;
}

TX_THREAD *tx_thread_identify(VOID)
{
    return running == &idle_thread ? NULL : running;
}

ULONG tx_time_get(VOID)
{
    return clock_ticks;
}

static int index_of(const TX_THREAD *thread)
{
    for (int i = 0; i < MOST_THREADS; i++) {
        if (threads[i] == thread)
            return i;
    }
    failed("the thread was deleted, or there are too many");
}

/* Among equals it is the next in turn, which may be the running one. */
static TX_THREAD *most_urgent(void)
{
    TX_THREAD *best = NULL;
    for (int i = 0; i < MOST_THREADS; i++) {
        TX_THREAD *t = threads[(latest_turn + i) % MOST_THREADS];
        if (t && t->tx_thread_state == TX_READY && (!best || t->tx_thread_priority < best->tx_thread_priority))
            best = t;
    }
    return best;
}

uint32_t *switch_threads(uint32_t *sp)
{
    EXPECT(_tx_thread_preempt_disable == 0);
    if (running)
        running->sp = sp;
    running = most_urgent();
    latest_turn = index_of(running);
    return running->sp;
}

__attribute__((naked)) void pend_sv(void)
{
    __asm__("mrs r0, psp\n stmdb r0!, {r4-r11}\n bl switch_threads\n"
            "ldmia r0!, {r4-r11}\n msr psp, r0\n mvn lr, #2\n bx lr");
}

VOID _tx_thread_system_preempt_check(VOID)
{
    UINT posture = tx_interrupt_control(TX_INT_DISABLE);
    if (started && _tx_thread_preempt_disable == 0 && most_urgent() != running) {
        REGISTER(0xe000ed04) = 1u << 28;
        if (mock_system_state() == 0)
            (void)tx_interrupt_control(TX_INT_ENABLE);
    }
    (void)tx_interrupt_control(posture);
}

/* Ends a call that began by masking. */
static UINT leave(UINT posture, UINT status)
{
    (void)tx_interrupt_control(posture);
    _tx_thread_system_preempt_check();
    return status;
}

static bool waits(const TX_THREAD *t)
{
    return t->tx_thread_state == TX_SLEEP || t->tx_thread_state == TX_SEMAPHORE_SUSP;
}

static bool has_ended(const TX_THREAD *t)
{
    return t->tx_thread_state == TX_COMPLETED || t->tx_thread_state == TX_TERMINATED;
}

static void end_wait(TX_THREAD *t, UINT outcome)
{
    if (t->awaited)
        t->awaited->waiter = NULL;
    t->awaited = NULL;
    t->outcome = outcome;
    t->tx_thread_state = t->suspend_after_the_wait ? TX_SUSPENDED : TX_READY;
    t->suspend_after_the_wait = false;
}

/* The caller has masked, and posture is what it found. */
static UINT wait(UINT posture, UINT state, ULONG ticks)
{
    TX_THREAD *self = running;
    EXPECT(posture == TX_INT_ENABLE && mock_system_state() == 0 && _tx_thread_preempt_disable == 0);
    self->tx_thread_state = state;
    self->ticks_left = ticks;
    (void)leave(posture, 0);
    return self->outcome;
}

void sys_tick(void)
{
    clock_ticks++;
    for (int i = 0; i < MOST_THREADS; i++) {
        TX_THREAD *t = threads[i];
        if (t && waits(t) && t->ticks_left != TX_WAIT_FOREVER && --t->ticks_left == 0)
            end_wait(t, t->awaited ? TX_NO_INSTANCE : TX_SUCCESS);
    }
    latest_turn = (latest_turn + 1) % MOST_THREADS; /* a time slice is one tick */
    on_tick();
    _tx_thread_system_preempt_check();
}

static UINT end_thread(TX_THREAD *t, UINT state)
{
    UINT posture = tx_interrupt_control(TX_INT_DISABLE);
    EXPECT(mock_system_state() == 0);
    if (has_ended(t))
        return leave(posture, TX_SUCCESS);
    end_wait(t, TX_SUCCESS);
    t->tx_thread_state = state;
    _tx_thread_preempt_disable++;
    (void)tx_interrupt_control(posture);
    if (t->tx_thread_entry_exit_notify)
        t->tx_thread_entry_exit_notify(t, TX_THREAD_EXIT);
    posture = tx_interrupt_control(TX_INT_DISABLE);
    _tx_thread_preempt_disable--;
    return leave(posture, TX_SUCCESS);
}

static void shell(void)
{
    if (running->tx_thread_entry_exit_notify)
        running->tx_thread_entry_exit_notify(running, TX_THREAD_ENTRY);
    running->entry(running->input);
    (void)end_thread(running, TX_COMPLETED);
    failed("a thread ran on after its end");
}

static void build_stack(TX_THREAD *t)
{
    t->sp = t->stack_end - 16;
    t->sp[14] = (uintptr_t)shell & ~1u;
    t->sp[15] = 1u << 24; /* Thumb */
}

UINT tx_thread_create(TX_THREAD *thread, CHAR *name, VOID (*entry)(ULONG), ULONG input, VOID *stack, ULONG stack_size,
                      UINT priority, UINT threshold, ULONG time_slice, UINT start)
{
    UINT posture = tx_interrupt_control(TX_INT_DISABLE);
    EXPECT(name != NULL && threshold == priority && time_slice == 1 && start == TX_AUTO_START);
    *thread = (TX_THREAD){.tx_thread_priority = priority, .entry = entry, .input = input};
    thread->stack_end = (uint32_t *)stack + stack_size / sizeof(uint32_t);
    build_stack(thread);
    threads[index_of(NULL)] = thread;
    return leave(posture, TX_SUCCESS);
}

UINT tx_thread_terminate(TX_THREAD *thread)
{
    return end_thread(thread, TX_TERMINATED);
}

UINT tx_thread_delete(TX_THREAD *thread)
{
    EXPECT(has_ended(thread));
    threads[index_of(thread)] = NULL;
    return TX_SUCCESS;
}

UINT tx_thread_reset(TX_THREAD *thread)
{
    EXPECT(has_ended(thread));
    build_stack(thread);
    thread->tx_thread_state = TX_SUSPENDED;
    return TX_SUCCESS;
}

UINT tx_thread_suspend(TX_THREAD *thread)
{
    UINT posture = tx_interrupt_control(TX_INT_DISABLE);
    EXPECT(!has_ended(thread));
    if (waits(thread))
        thread->suspend_after_the_wait = true;
    else
        thread->tx_thread_state = TX_SUSPENDED;
    return leave(posture, TX_SUCCESS);
}

UINT tx_thread_resume(TX_THREAD *thread)
{
    UINT posture = tx_interrupt_control(TX_INT_DISABLE);
    if (thread->suspend_after_the_wait) {
        thread->suspend_after_the_wait = false;
        return leave(posture, TX_SUSPEND_LIFTED);
    }
    EXPECT(thread->tx_thread_state == TX_SUSPENDED);
    thread->tx_thread_state = TX_READY;
    return leave(posture, TX_SUCCESS);
}

UINT tx_thread_sleep(ULONG ticks)
{
    return wait(tx_interrupt_control(TX_INT_DISABLE), TX_SLEEP, ticks);
}

UINT tx_thread_priority_change(TX_THREAD *thread, UINT priority, UINT *old)
{
    UINT posture = tx_interrupt_control(TX_INT_DISABLE);
    *old = thread->tx_thread_priority;
    thread->tx_thread_priority = priority;
    return leave(posture, TX_SUCCESS);
}

UINT mock_entry_exit_notify(TX_THREAD *thread, VOID (*callback)(TX_THREAD *, UINT))
{
    threads[index_of(thread)]->tx_thread_entry_exit_notify = callback;
    return TX_SUCCESS;
}

static bool may_wait(void)
{
    return mock_system_state() == 0 && running != &_tx_timer_thread;
}

UINT tx_semaphore_create(TX_SEMAPHORE *semaphore, CHAR *name, ULONG count)
{
    EXPECT(name != NULL && !semaphore->created && may_wait());
    *semaphore = (TX_SEMAPHORE){.created = true, .count = count};
    return TX_SUCCESS;
}

UINT tx_semaphore_get(TX_SEMAPHORE *semaphore, ULONG ticks)
{
    UINT posture = tx_interrupt_control(TX_INT_DISABLE);
    EXPECT(semaphore->created && semaphore->waiter == NULL && ticks != 0 && may_wait());
    if (semaphore->count != 0) {
        semaphore->count--;
        return leave(posture, TX_SUCCESS);
    }
    semaphore->waiter = running;
    running->awaited = semaphore;
    return wait(posture, TX_SEMAPHORE_SUSP, ticks);
}

UINT tx_semaphore_ceiling_put(TX_SEMAPHORE *semaphore, ULONG ceiling)
{
    UINT posture = tx_interrupt_control(TX_INT_DISABLE);
    EXPECT(semaphore->created);
    if (semaphore->waiter)
        end_wait(semaphore->waiter, TX_SUCCESS);
    else if (semaphore->count < ceiling)
        semaphore->count++;
    else
        return leave(posture, TX_CEILING_EXCEEDED);
    return leave(posture, TX_SUCCESS);
}

static VOID run_timer(ULONG address)
{
    const TX_TIMER *timer = (const TX_TIMER *)address;
    (void)tx_thread_sleep(timer->ticks);
    timer->expire(timer->input);
}

UINT tx_timer_create(TX_TIMER *timer, CHAR *name, VOID (*expire)(ULONG), ULONG input, ULONG ticks, ULONG period, UINT activate)
{
    static uint64_t stack[256];
    EXPECT(period == 0 && activate == TX_AUTO_ACTIVATE);
    *timer = (TX_TIMER){expire, input, ticks};
    return tx_thread_create(&_tx_timer_thread, name, run_timer, (ULONG)timer, stack, sizeof stack, 0, 0, 1, TX_AUTO_START);
}

static VOID idle(ULONG unused)
{
    (void)unused;
    for (;;)
        __asm__ volatile("wfi"); /* QEMU then skips to the next tick */
}

VOID tx_kernel_enter(VOID)
{
    static uint64_t idle_stack[32], first_frame[4];
    static CHAR name[] = "idle";
    (void)tx_interrupt_control(TX_INT_DISABLE);
    (void)tx_thread_create(&idle_thread, name, idle, 0, idle_stack, sizeof idle_stack, IDLE_PRIORITY, IDLE_PRIORITY, 1, TX_AUTO_START);
    tx_application_define(NULL);
    __asm__ volatile("msr psp, %0" : : "r"(first_frame + 4));
    REGISTER(0xe000ed20) = 0xffff0000; /* PendSV and SysTick are the least urgent */
    REGISTER(0xe000e014) = 25000000 / TX_TIMER_TICKS_PER_SECOND - 1;
    REGISTER(0xe000e010) = 7;
    started = true;
    _tx_thread_system_preempt_check();
}
