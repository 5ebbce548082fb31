/* The shipped hooks and heap, with the real manager, on the mock. */
#include <string.h>

#include "mm.h"
#include "mock.h"

#define OK(call) EXPECT((call) == MM_OK)

/* The macro never reaches the hooks, and the deletion shows in the number of threads or only at a wake. */
enum { NOT_HIDDEN, SHOWN_BY_COUNT, SHOWN_BY_WAKE };
#ifndef DELETIONS_HIDDEN
#define DELETIONS_HIDDEN NOT_HIDDEN
#endif
#ifndef configHEAP_CLEAR_MEMORY_ON_FREE
#define configHEAP_CLEAR_MEMORY_ON_FREE 0
#endif

static mm_buf held;
static volatile unsigned served, failures;
static volatile UBaseType_t first_served;

void vApplicationMallocFailedHook(void)
{
    failures++;
}

static void let_the_urgent_run(void)
{
    if (!configUSE_PREEMPTION)
        taskYIELD();
}

static void call(void *run)
{
    ((void (*)(void))(uintptr_t)run)();
}

static TaskHandle_t create(void (*run)(void), UBaseType_t priority)
{
    TaskHandle_t thread;
    EXPECT(xTaskCreate(call, "test", 256, (void *)(uintptr_t)run, priority | portPRIVILEGE_BIT, &thread) == pdPASS);
    return thread;
}

static TaskHandle_t spawn(void (*run)(void), UBaseType_t priority)
{
    TaskHandle_t thread = create(run, priority);
    let_the_urgent_run();
    return thread;
}

static uint32_t mask(void)
{
    uint32_t state = mm_hook_lock();
    mm_hook_unlock(state);
    return state;
}

static size_t free_after_reclaiming(void)
{
    mm_reclaim();
    OK(mm_check());
    return xPortGetFreeHeapSize();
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

static void the_most_urgent_sleeper_runs_as_soon_as_the_kernel_allows(void)
{
    hold_the_buffer();
    TaskHandle_t low = spawn(take_the_buffer, 2), high = spawn(take_the_buffer, 3);
    EXPECT(served == 0);
    free_the_buffer();
    EXPECT(served == configUSE_PREEMPTION);
    let_the_urgent_run();
    EXPECT(served == 1 && first_served == 3);
    vTaskDelete(high);
    EXPECT(served == 1 + configUSE_PREEMPTION);
    let_the_urgent_run();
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
    TaskHandle_t sleeper = spawn(take_the_buffer, 2);
    mock_at_next_tick = interrupt;
    while (mock_at_next_tick) {
    }
    EXPECT(served == configUSE_PREEMPTION);
    let_the_urgent_run();
    EXPECT(served == 1);
    vTaskDelete(sleeper);
}

static void a_deleted_sleeper_is_never_notified(void)
{
    hold_the_buffer();
    vTaskDelete(spawn(take_the_buffer, 2));
    vTaskDelete(spawn(take_it_for_system, 2));
    free_the_buffer();
    let_the_urgent_run();
    EXPECT(served == 0);
}

static void take_heap(void)
{
    void *data;
    OK(MK_GetLocalMem(7000, MM_FOREVER, &data));
    served++;
    vTaskSuspend(NULL);
}

/* Three threads wait for heap, and the two most urgent are suspended. */
static void suspend_waiters(bool after_the_wake)
{
    void *most = mm_malloc(24000);
    EXPECT(most != NULL);
    served = 0;
    TaskHandle_t low = spawn(take_heap, 2), middle = spawn(take_heap, 3), high = spawn(take_heap, 4);
    EXPECT(served == 0);
    if (after_the_wake) {
        vTaskSuspendAll();
        OK(mm_mfree(most));
    }
    vTaskSuspend(high);
    vTaskSuspend(middle);
    if (after_the_wake) {
        xTaskResumeAll();
    } else {
        OK(mm_mfree(mm_malloc(8))); /* too little: whoever is woken must go back to sleep */
        let_the_urgent_run();
        OK(mm_mfree(most));
    }
    let_the_urgent_run();
#ifdef ONLY_DELETIONS
    vTaskDelay(pdMS_TO_TICKS(10) + 1);
#endif
    EXPECT(served == 1);
    vTaskResume(high);
    let_the_urgent_run();
    EXPECT(served == 2);
    vTaskDelete(low);
    vTaskDelete(middle);
    vTaskDelete(high);
}

static void a_suspended_waiter_stalls_nobody(void)
{
    suspend_waiters(false);
}

static void nor_does_one_that_was_woken_first(void)
{
    suspend_waiters(true);
}

static TaskHandle_t waiters[2];

static void queue_at_3_and_4(void)
{
    hold_the_buffer();
    waiters[0] = spawn(take_the_buffer, 3);
    waiters[1] = spawn(take_the_buffer, 4);
}

/* With the trace macros, the order is right before either waiter has run again. */
static void expect_first(UBaseType_t priority)
{
#ifdef ONLY_DELETIONS
    xTaskResumeAll();
    vTaskDelay(pdMS_TO_TICKS(10) + 1);
    vTaskSuspendAll();
#endif
    free_the_buffer();
    xTaskResumeAll();
    let_the_urgent_run();
    EXPECT(served == 1 && first_served == priority);
    vTaskDelete(waiters[0]);
    vTaskDelete(waiters[1]);
}

static void a_sleeper_is_served_by_its_current_priority(void)
{
    queue_at_3_and_4();
    vTaskSuspendAll();
    vTaskPrioritySet(waiters[0], 5);
    expect_first(5);

    queue_at_3_and_4();
    vTaskSuspendAll();
    vTaskPrioritySet(waiters[1], 2);
    expect_first(3);

    queue_at_3_and_4();
    vTaskSuspendAll();
    mock_inherit(waiters[0], 6);
    expect_first(6);

    queue_at_3_and_4();
    mock_inherit(waiters[0], 6);
    vTaskDelay(pdMS_TO_TICKS(10) + 1);
    vTaskSuspendAll();
    mock_inherit(waiters[0], 0);
    expect_first(4);

    queue_at_3_and_4();
    mock_inherit(waiters[0], 6);
    vTaskPrioritySet(waiters[0], 2); /* it keeps the 6 */
    let_the_urgent_run();
    vTaskSuspendAll();
    expect_first(6);
}

static void rise_and_take_the_buffer(void)
{
    EXPECT(mm_hook_task() != 0);
    vTaskPrioritySet(NULL, 5);
    take_the_buffer();
}

static void a_change_after_the_first_call_counts(void)
{
    hold_the_buffer();
    waiters[0] = spawn(take_the_buffer, 4);
    waiters[1] = spawn(rise_and_take_the_buffer, 2);
    vTaskSuspendAll();
    expect_first(5);
}

static void a_sleeper_polls_only_if_it_must(void)
{
    hold_the_buffer();
    TaskHandle_t sleeper = spawn(take_the_buffer, 2);
    unsigned before = mock_sleeps;
    vTaskDelay(pdMS_TO_TICKS(120));
#ifdef ONLY_DELETIONS
    EXPECT(mock_sleeps == before + 12);
#else
    EXPECT(mock_sleeps == before);
#endif
    vTaskDelete(sleeper);
    free_the_buffer();
}

static void call_first_while_masked(void)
{
    UBaseType_t state = taskENTER_CRITICAL_FROM_ISR();
    EXPECT(mm_malloc(8) != NULL && mask() != 0);
    taskEXIT_CRITICAL_FROM_ISR(state);
    served++;
    vTaskSuspend(NULL);
}

static void a_first_call_keeps_the_mask(void)
{
    served = 0;
    vTaskDelete(spawn(call_first_while_masked, 2));
    EXPECT(served == 1);
}

static void a_wait_before_the_scheduler_keeps_the_mask(void)
{
    mm_buf buf;
    hold_the_buffer();
    EXPECT(MK_GetBuf(MM_POOL_ONE, 10, &buf) == MM_ERR_TIMEOUT);
    EXPECT(MK_GetBuf(MM_POOL_ONE, MM_FOREVER, &buf) == MM_ERR_TIMEOUT);
    free_the_buffer();
    EXPECT(mask() == 0);
}

static void leak_and_stay(void)
{
    mm_buf buf;
    EXPECT(mm_malloc(5000) != NULL);
    OK(MK_GetBuf(MM_POOL_ONE, MM_NO_WAIT, &buf));
    vTaskSuspend(NULL);
}

/* The hook is the manual's. */
static void the_idle_hook_gives_back_what_a_deleted_thread_held(void)
{
    size_t before = free_after_reclaiming();
    vTaskDelete(spawn(leak_and_stay, 2));
    vTaskDelay(pdMS_TO_TICKS(20));
    EXPECT(xPortGetFreeHeapSize() < before - 5000);
    mock_idle_hook = true;
    vTaskDelay(pdMS_TO_TICKS(20));
    EXPECT(xPortGetFreeHeapSize() == before);
    mock_idle_hook = false;
}

static void a_thread_that_deletes_itself_leaks_nothing(void)
{
    size_t before = free_after_reclaiming();
    for (int i = 0; i < 10; i++) { /* more than the spec's tasks */
        spawn(leak_and_end, 2);
        vTaskDelay(2);
    }
    EXPECT(free_after_reclaiming() == before);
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
    TickType_t start = mock_ticks;
    mm_hook_sleep(MM_FOREVER);
    EXPECT((TickType_t)(mock_ticks - start) <= 1);
}

static void the_heap_stands_in(void)
{
    HeapStats_t before, after;
    vPortGetHeapStats(&before);
    char *data = pvPortMalloc(1000);
    size_t taken = before.xAvailableHeapSpaceInBytes - xPortGetFreeHeapSize();
    EXPECT(taken == 1000 || taken == 1008); /* without slabs it has a tag */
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
#ifdef MM_HAS_STATS
    EXPECT((data = pvPortMalloc(after.xSizeOfLargestFreeBlockInBytes)) != NULL);
    vPortFree(data);
#endif
}

static void the_low_water_mark_starts_again(void)
{
    size_t before = free_after_reclaiming();
    vPortFree(pvPortMalloc(8000));
    EXPECT(xPortGetMinimumEverFreeHeapSize() <= before - 8000);
    xPortResetHeapMinimumEverFreeHeapSize();
    EXPECT(xPortGetMinimumEverFreeHeapSize() == before);
    void *data = pvPortMalloc(1000);
    size_t lowest = xPortGetFreeHeapSize();
    vPortFree(data);
    EXPECT(lowest <= before - 1000 && xPortGetMinimumEverFreeHeapSize() == lowest);
}

static void a_block_is_cleared_if_the_configuration_says_so(void)
{
    enum { SIZE = 1000 };
    unsigned char *data = memset(pvPortMalloc(SIZE), 0xa5, SIZE);
    unsigned before = asserts;
    vPortFree(data + 8);
    EXPECT(asserts == before + 1 && data[8] == 0xa5);
    vPortFree(data);
    for (size_t i = 0; i < SIZE; i++)
        EXPECT(data[i] == (configHEAP_CLEAR_MEMORY_ON_FREE ? 0 : 0xa5));
}

static volatile bool assertion_is_due;

void stop_at_assertion(const char *condition)
{
    EXPECT(assertion_is_due && strcmp(condition, "traceTASK_DELETE_calls_mm_freertos_deleted") == 0);
    print("PASS\n");
    finish(0);
}

static void a_hidden_deletion_fails_an_assertion_before_any_wake(void)
{
    hold_the_buffer();
    TaskHandle_t sleeper = spawn(take_the_buffer, 2);
    assertion_is_due = true;
    vTaskDelete(sleeper);
    failed("no assertion failed");
}

/* With memory that is not the heap's, the manager is not called between the deletion and the creation. */
static void so_does_one_whose_memory_a_new_thread_has(void)
{
    static StackType_t stack[256] __attribute__((aligned(1024)));
    static StaticTask_t control_block;
    const UBaseType_t priority = 2 | portPRIVILEGE_BIT;
    hold_the_buffer();
    vTaskDelete(xTaskCreateStatic(call, "old", 256, (void *)(uintptr_t)take_the_buffer, priority, stack, &control_block));
    xTaskCreateStatic(call, "new", 256, NULL, 0, stack, &control_block);
    assertion_is_due = true;
    free_the_buffer();
    failed("no assertion failed");
}

static void run_tests(void)
{
    size_t free_before = free_after_reclaiming();
    if (DELETIONS_HIDDEN == SHOWN_BY_COUNT)
        RUN(a_hidden_deletion_fails_an_assertion_before_any_wake);
    if (DELETIONS_HIDDEN == SHOWN_BY_WAKE)
        RUN(so_does_one_whose_memory_a_new_thread_has);
    RUN(the_most_urgent_sleeper_runs_as_soon_as_the_kernel_allows);
    RUN(an_interrupt_wakes_a_sleeper);
    RUN(a_deleted_sleeper_is_never_notified);
    RUN(a_suspended_waiter_stalls_nobody);
    RUN(nor_does_one_that_was_woken_first);
    RUN(a_sleeper_is_served_by_its_current_priority);
    RUN(a_change_after_the_first_call_counts);
    RUN(a_sleeper_polls_only_if_it_must);
    RUN(a_first_call_keeps_the_mask);
    RUN(the_idle_hook_gives_back_what_a_deleted_thread_held);
    RUN(a_thread_that_deletes_itself_leaks_nothing);
    RUN(a_wait_lasts_its_time_as_the_ticks_wrap);
    RUN(an_early_wake_is_kept);
    EXPECT(free_after_reclaiming() == free_before);
    RUN(the_heap_stands_in);
    RUN(the_low_water_mark_starts_again);
    RUN(a_block_is_cleared_if_the_configuration_says_so);
    print("PASS\n");
    finish(0);
}

int main(void)
{
    mm_init();
    EXPECT(mm_hook_task() == MM_SYSTEM);
    RUN(a_wait_before_the_scheduler_keeps_the_mask);
    mm_reclaim(); /* so that the stacks lie at one end of the heap */
    create(run_tests, 1);
    vTaskStartScheduler();
    return 1;
}
