/* One of the paper's tasks. It gets, fills, shares and frees buffers, changes
   the size that it needs, and ends without freeing what it has left. */
#ifndef WORKER_H
#define WORKER_H

#include <stdint.h>

/* COMPACTING is a call to reclaim that has not returned, and since whose start
   buffers have moved. */
enum activity { WORKING, HOLDING_A_PIN, COMPACTING };

/* Makes the thread's task, and starts the thread. */
void worker_start(int thread, uint32_t seed);

enum activity worker_activity(int thread);

/* Verifies the bytes that an ended or killed worker left, and ends its task. */
void worker_bury(int thread);

#endif
