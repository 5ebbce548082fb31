/* The threads that the scenes need, which each kernel gives through its own API. */
#ifndef THREADS_H
#define THREADS_H

#include "cortex.h"
#include "mm.h"

#define OK(call) EXPECT((call) == MM_OK)

/* Threads have numbers from 0. A larger priority is more urgent, and all are below the director's. */
enum { THREADS = 6, DIRECTOR_PRIORITY = 7, STACK_BYTES = 2048 };

/* The thread may return from run. Its number is free again once it has been deleted. */
void thread_start(int thread, void (*run)(int thread), unsigned priority);
void thread_delete(int thread);
void thread_suspend(int thread);
void thread_resume(int thread);
void thread_set_priority(int thread, unsigned priority);
void delay(unsigned ms);

/* The kernel calls these, in its tick's handler and in the director's thread. */
void on_tick(void);
void play_scenes(void);

void play_storm(void);
extern void (*volatile at_each_tick)(void);

#endif
