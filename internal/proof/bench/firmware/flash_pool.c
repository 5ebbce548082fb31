/* A program that uses one static pool and may wait for it. */
#include "mm.h"

void _start(void)
{
    mm_task task;
    mm_buf buf;
    void *data;

    mm_init();
    (void)mm_new_task(0, &task);
    (void)mm_get(task, MM_POOL_FRAME, MM_FOREVER, &buf);
    (void)mm_pin(task, buf, &data, NULL);
    (void)mm_unpin(task, buf);
    (void)mm_free(task, buf);
    (void)mm_exit(task);
}
