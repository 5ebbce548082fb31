/* A mock of the part of ThreadX's API that the shipped hooks and the scenes use. It
   follows the kernel's behaviour on a Cortex-M3, and holds none of its code. */
#ifndef TX_API_MOCK_H
#define TX_API_MOCK_H

#include <stdbool.h>
#include <stdint.h>

#define VOID void
typedef char CHAR;
typedef unsigned UINT;
typedef unsigned long ULONG;

#define TX_TIMER_TICKS_PER_SECOND 1000ul
#define TX_WAIT_FOREVER 0xfffffffful
enum { TX_INT_ENABLE, TX_INT_DISABLE };
enum { TX_THREAD_ENTRY, TX_THREAD_EXIT };
enum { TX_AUTO_START = 1, TX_AUTO_ACTIVATE = 1 };
enum { TX_READY, TX_COMPLETED, TX_TERMINATED, TX_SUSPENDED, TX_SLEEP, TX_SEMAPHORE_SUSP };
enum { TX_SUCCESS, TX_NO_INSTANCE, TX_CEILING_EXCEEDED, TX_SUSPEND_LIFTED };

typedef struct TX_THREAD_STRUCT TX_THREAD;

typedef struct {
    bool created;
    ULONG count;
    TX_THREAD *waiter;
} TX_SEMAPHORE;

struct TX_THREAD_STRUCT {
    UINT tx_thread_state, tx_thread_priority;
    VOID (*tx_thread_entry_exit_notify)(TX_THREAD *thread, UINT event);

    /* The rest is the mock's own. */
    VOID (*entry)(ULONG input);
    ULONG input, ticks_left;
    uint32_t *stack_end, *sp;
    TX_SEMAPHORE *awaited;
    UINT outcome;
    bool suspend_after_the_wait;
};

typedef struct {
    VOID (*expire)(ULONG input);
    ULONG input, ticks;
} TX_TIMER;

VOID tx_kernel_enter(VOID);
VOID tx_application_define(VOID *first_unused_memory);
UINT tx_interrupt_control(UINT posture);
ULONG tx_time_get(VOID);

UINT tx_thread_create(TX_THREAD *thread, CHAR *name, VOID (*entry)(ULONG), ULONG input, VOID *stack, ULONG stack_size,
                      UINT priority, UINT threshold, ULONG time_slice, UINT start);
UINT tx_thread_terminate(TX_THREAD *thread);
UINT tx_thread_delete(TX_THREAD *thread);
UINT tx_thread_reset(TX_THREAD *thread);
UINT tx_thread_suspend(TX_THREAD *thread);
UINT tx_thread_resume(TX_THREAD *thread);
UINT tx_thread_sleep(ULONG ticks);
UINT tx_thread_priority_change(TX_THREAD *thread, UINT priority, UINT *old);
UINT mock_entry_exit_notify(TX_THREAD *thread, VOID (*callback)(TX_THREAD *, UINT));
TX_THREAD *tx_thread_identify(VOID);

/* In ThreadX every call is a macro, and this one hides the field of the same name. */
#define tx_thread_entry_exit_notify mock_entry_exit_notify

UINT tx_semaphore_create(TX_SEMAPHORE *semaphore, CHAR *name, ULONG count);
UINT tx_semaphore_get(TX_SEMAPHORE *semaphore, ULONG ticks);
UINT tx_semaphore_ceiling_put(TX_SEMAPHORE *semaphore, ULONG ceiling);

/* There is one timer, which expires once. */
UINT tx_timer_create(TX_TIMER *timer, CHAR *name, VOID (*expire)(ULONG), ULONG input, ULONG ticks, ULONG period, UINT activate);

#endif
