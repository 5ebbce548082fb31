/* A very small preemptive kernel. Ready threads take turns, one timer tick
   each, and any of them can be killed between two instructions. */
#ifndef KERNEL_H
#define KERNEL_H

#include <stdbool.h>
#include <stdint.h>

enum { KERNEL_THREADS = 100, KERNEL_STACK_BYTES = 1024 };

#ifndef KERNEL_TICKS_A_MS
#define KERNEL_TICKS_A_MS 10
#endif

#define KERNEL_FOREVER UINT32_MAX

/* A thread is a number below KERNEL_THREADS, or one of these. */
enum { KERNEL_MAIN = KERNEL_THREADS, KERNEL_INTERRUPT };

/* Starts the timer. The caller goes on as KERNEL_MAIN, and runs after every
   tick until it calls kernel_pause. on_tick runs in the interrupt. */
void kernel_start(void (*on_tick)(void));

/* For KERNEL_MAIN: lets the others run until the next tick. Returns the thread
   that the tick preempted, or KERNEL_MAIN if none was running. */
int kernel_pause(void);

/* Starts a thread that is not alive. It ends when run returns. */
void kernel_spawn(int thread, void (*run)(int thread));

/* Ends another thread, wherever it is. */
void kernel_kill(int thread);

int kernel_self(void);
bool kernel_alive(int thread);
bool kernel_asleep(int thread);
uint32_t kernel_ms(void);

/* The most bytes of its stack that any thread has written. */
uint32_t kernel_deepest_stack(void);

/* Sleeps until kernel_wake or for so many milliseconds. A wake that came since
   the last sleep ends this one at once. Not for KERNEL_MAIN. */
void kernel_sleep(uint32_t ms);

/* Never switches threads, so it is safe anywhere. */
void kernel_wake(int thread);

#endif
