/* Ties the kernel's threads to the manager's tasks. */
#ifndef HOOKS_H
#define HOOKS_H

#include "mm.h"

/* Gives a thread a new task. Call it before the thread starts. */
mm_err task_attach(int thread, uint8_t priority);

/* Ends the task of a thread that has ended or was killed. */
mm_err task_detach(int thread);

/* The thread's task, or 0. */
mm_task task_of(int thread);

#endif
