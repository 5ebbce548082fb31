/* Queues, names, the walk and the statistics, as C has them. */
#include <assert.h>
#include <stdio.h>
#include <string.h>

#include "mm.h"

static bool keep_first(const mm_holding *holding, void *context)
{
    *(mm_holding *)context = *holding;
    return false;
}

int main(void)
{
    mm_task task;
    mm_buf buf, other, got;
    void *data;
    size_t length;
    mm_holding first;
    mm_queue_statistics queue;
    mm_region_statistics region;

    mm_init();
    assert(mm_new_task(1, &task) == MM_OK);
    assert(mm_set_name(task, NULL) == MM_ERR_NULL && strcmp(mm_task_name(task), "") == 0);
    assert(mm_set_name(task, "modem") == MM_OK && strcmp(mm_task_name(task), "modem") == 0);

    assert(mm_alloc(task, SIZE_MAX / 2 + 9, MM_NO_WAIT, &buf) == MM_ERR_SIZE);
    assert(mm_alloc(task, (size_t)UINT32_MAX + 9, MM_NO_WAIT, &buf) == (sizeof(size_t) > 4 ? MM_ERR_SIZE : MM_OK));
    assert(buf == 0 || mm_free(task, buf) == MM_OK);
    assert(mm_alloc(task, 40, MM_NO_WAIT, &buf) == MM_OK);
    assert(mm_walk(NULL, NULL) == MM_ERR_NULL && mm_walk(keep_first, &first) == MM_OK);
    assert(first.buf == buf && first.holder == task && first.size == 40 && strcmp(first.name, "modem") == 0);

    assert(mm_try_receive(task, MM_QUEUE_RX_IN, &got, &data, &length) == MM_ERR_EMPTY && data == NULL);
    assert(mm_try_send(task, MM_QUEUE_RX_IN, buf, 7) == MM_OK);
    assert(mm_alloc(task, 8, MM_NO_WAIT, &other) == MM_OK);
    assert(mm_try_send(task, MM_QUEUE_RX_IN, other, 0) == MM_ERR_FULL);
    assert(mm_queue_stats(MM_QUEUE_RX_IN, &queue) == MM_OK);
    assert(queue.depth == 1 && queue.length == 1 && queue.sent == 1 && queue.refused == 1);
    assert(mm_queue_stats(2, &queue) == MM_ERR_STALE);
    assert(mm_try_receive(task, MM_QUEUE_RX_IN, &got, &data, NULL) == MM_ERR_NULL);
    assert(mm_try_receive(task, MM_QUEUE_RX_IN, &got, &data, &length) == MM_OK);
    assert(got == buf && data != NULL && length == 7);

    assert(mm_region_stats(1, &region) == MM_OK && region.size == 1024);
    assert(mm_region_stats(2, &region) == MM_ERR_SIZE);
    assert(mm_cancel(task) == MM_OK && mm_alloc(task, 8, MM_NO_WAIT, &buf) == MM_ERR_CANCELED);
    assert(mm_check() == MM_OK);
    puts("PASS");
    return 0;
}
