/* Uses each part of the library from one thread, and prints what came of it. */
#include <string.h>

#include "cortex.h"
#include "mm.h"

static mm_task running = MM_SYSTEM;
static uint32_t now, depth;
static size_t leaked;

uint32_t mm_hook_lock(void) { return depth++; }
void mm_hook_unlock(uint32_t state) { depth = state; }
mm_task mm_hook_task(void) { return running; }
uint32_t mm_hook_now(void) { return now; }
void mm_hook_sleep(mm_wait wait) { now += wait; }
void mm_hook_wake(mm_task task) { (void)task; }

#define SHOW(call) (print(LINE(__LINE__) " " #call " -> "), print(mm_strerror(call)), print("\n"))

static void on_leak(mm_task task, mm_buf buf, mm_pool pool, size_t size)
{
    EXPECT(task == running && buf != 0 && pool == MM_POOL_MESSAGE);
    leaked += size;
}

static void pointers(void)
{
    void *data;
    char *text = mm_calloc(3, 8);
    EXPECT(text && text[23] == 0 && mm_msize(text) >= 24);
    strcpy(text, "kept");
    text = mm_realloc(text, 500);
    EXPECT(text && strcmp(text, "kept") == 0);
    SHOW(mm_mfree(text + 8));
    SHOW(mm_mfree(text));
    SHOW(mm_mfree(text));
    SHOW(mm_mfree(NULL));
    EXPECT(mm_malloc(5000) == NULL);
    SHOW(MK_GetMemory(16, MM_NO_WAIT, &data));
    SHOW(MK_FreeMemory(data));
    data = mm_get_dma();
    EXPECT(data && !mm_get_dma());
    SHOW(mm_free_dma(data));
    SHOW(mm_free_dma(data));
}

int main(void)
{
    mm_buf buf, other;
    mm_heap_statistics heap;
    void *data;
    size_t size;

    mm_init();
    mm_on_leak(on_leak);
    SHOW(mm_new_task(1, &running));
    EXPECT(MM_TASK_SLOT(running) < MM_TASK_SLOTS);
    pointers();
    SHOW(mm_get(running, MM_POOL_MESSAGE, MM_FOREVER, &buf));
    SHOW(mm_try_get(running, MM_POOL_MESSAGE, &other));
    SHOW(MK_GetBuf(MM_POOL_MESSAGE, 10, &other));
    EXPECT(now >= 10 && other == 0);
    SHOW(mm_pin(running, buf, &data, &size));
    EXPECT(size == MM_SIZE_MESSAGE);
    SHOW(mm_free(running, buf));
    SHOW(mm_unpin(running, buf));
    SHOW(mm_free(MM_SYSTEM, buf));
    SHOW(mm_exit(running));
    EXPECT(MK_GarbageMemFree() == 1 && leaked == MM_SIZE_MESSAGE);
    mm_reclaim();
    SHOW(mm_heap_stats(&heap));
    EXPECT(heap.size == 4096 && heap.largest == 4096 && heap.leaks == 1 && heap.tasks == 0);
    SHOW(mm_check());
    EXPECT(depth == 0);
    return 0;
}
