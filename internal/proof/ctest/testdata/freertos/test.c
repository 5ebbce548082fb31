/* The shipped hooks and heap, with the real library, on the mock. */
#include "FreeRTOS.h"
#include "mm.h"
#include "task.h"

#define OK(call) EXPECT((call) == MM_OK)

static mm_buf held;
static volatile unsigned served, failures;
static volatile UBaseType_t first_served;

void vApplicationMallocFailedHook(void)
{
    failures++;
}

static mm_heap_statistics heap(void)
{
    mm_heap_statistics stats;
    mm_reclaim();
    OK(mm_check());
    OK(mm_heap_stats(&stats));
    return stats;
}

static void hold_the_buffer(void)
{
    served = 0;
    OK(mm_get(MM_SYSTEM, MM_POOL_ONE, MM_NO_WAIT, &held));
}

static void free_the_buffer(void)
{
    OK(mm_free(MM_SYSTEM, held));
}

static void take_the_buffer(void)
{
    mm_buf buf;
    OK(MK_GetBuf(MM_POOL_ONE, MM_FOREVER, &buf));
    if (served++ == 0)
        first_served = uxTaskPriorityGet(NULL);
    vTaskDelay(portMAX_DELAY);
}

static void take_it_for_system(void)
{
    mm_buf buf;
    mm_get(MM_SYSTEM, MM_POOL_ONE, MM_FOREVER, &buf);
    failed("it was to be deleted asleep");
}

static void leak_and_end(void)
{
    EXPECT(mm_malloc(100) != NULL);
    vTaskDelete(NULL);
}

static void the_most_urgent_sleeper_runs_at_once(void)
{
    hold_the_buffer();
    TaskHandle_t low = mock_spawn(take_the_buffer, 2), high = mock_spawn(take_the_buffer, 3);
    EXPECT(served == 0);
    free_the_buffer();
    EXPECT(served == 1 && first_served == 3);
    vTaskDelete(high);
    EXPECT(served == 2);
    vTaskDelete(low);
}

static void interrupt(void)
{
    EXPECT(mm_hook_task() == MM_SYSTEM);
    free_the_buffer();
}

static void an_interrupt_wakes_a_sleeper(void)
{
    hold_the_buffer();
    TaskHandle_t sleeper = mock_spawn(take_the_buffer, 2);
    mock_at_next_tick = interrupt;
    while (mock_at_next_tick) {
    }
    EXPECT(served == 1);
    vTaskDelete(sleeper);
}

static void a_deleted_sleeper_is_never_notified(void)
{
    hold_the_buffer();
    vTaskDelete(mock_spawn(take_the_buffer, 2));
    vTaskDelete(mock_spawn(take_it_for_system, 2));
    free_the_buffer();
    EXPECT(served == 0);
}

static void a_thread_that_deletes_itself_leaks_nothing(void)
{
    for (int i = 0; i < 10; i++) { /* more than the spec's tasks */
        mock_spawn(leak_and_end, 2);
        vTaskDelay(2);
    }
    EXPECT(heap().leaks >= 10);
}

static void a_wait_lasts_its_time_as_the_ticks_wrap(void)
{
    const TickType_t wanted = 50 * configTICK_RATE_HZ / 1000;
    mm_buf buf;
    hold_the_buffer();
    vTaskDelay(1);
    TickType_t start = mock_ticks = (TickType_t)-5;
    EXPECT(MK_GetBuf(MM_POOL_ONE, 50, &buf) == MM_ERR_TIMEOUT);
    TickType_t took = (TickType_t)(mock_ticks - start);
    EXPECT(took >= wanted && took <= wanted + 1);
    free_the_buffer();
}

static void an_early_wake_is_kept(void)
{
    mm_task self = mm_hook_task();
    uint32_t state = mm_hook_lock();
    mm_hook_wake(self);
    mm_hook_unlock(state);
    mm_hook_sleep(MM_FOREVER);
}

static void the_heap_stands_in(void)
{
    HeapStats_t before, after;
    vPortGetHeapStats(&before);
    char *data = pvPortMalloc(1000);
    EXPECT(xPortGetFreeHeapSize() == before.xAvailableHeapSpaceInBytes - 1008);
    EXPECT(xPortGetMinimumEverFreeHeapSize() <= xPortGetFreeHeapSize());
    EXPECT(pvPortMalloc(xPortGetFreeHeapSize() + 1) == NULL && failures == 1);
    EXPECT(pvPortCalloc(0x10001, 0x10000) == NULL);
    vPortFree(NULL);
    vPortFree(data);
    EXPECT(asserts == 0);
    vPortFree(data);
    EXPECT(asserts == 1);
    vPortGetHeapStats(&after);
    EXPECT(after.xNumberOfSuccessfulAllocations == before.xNumberOfSuccessfulAllocations + 1);
    EXPECT(after.xNumberOfSuccessfulFrees == before.xNumberOfSuccessfulFrees + 1);
    EXPECT(after.xSizeOfLargestFreeBlockInBytes == before.xSizeOfLargestFreeBlockInBytes);
}

static void run_tests(void)
{
    size_t free_before = heap().free;
    RUN(the_most_urgent_sleeper_runs_at_once);
    RUN(an_interrupt_wakes_a_sleeper);
    RUN(a_deleted_sleeper_is_never_notified);
    RUN(a_thread_that_deletes_itself_leaks_nothing);
    RUN(a_wait_lasts_its_time_as_the_ticks_wrap);
    RUN(an_early_wake_is_kept);
    EXPECT(heap().free == free_before && heap().tasks == 1);
    RUN(the_heap_stands_in);
    print("PASS\n");
    finish(0);
}

int main(void)
{
    mm_init();
    EXPECT(mm_hook_task() == MM_SYSTEM);
    mock_spawn(run_tests, 1);
    vTaskStartScheduler();
    return 1;
}
