/* What only api/static.yaml shows. */
#include "script.h"

static void pools_lie_where_the_spec_says(void)
{
    mm_task t = begin();
    mm_buf buf;
    void *data;
    OK(mm_try_take(t, MM_POOL_SMALL, &buf, &data));
    EXPECT(!IN_SRAM2(data));
    OK(mm_try_take(t, MM_POOL_LARGE, &buf, &data));
    EXPECT(IN_SRAM2(data) && (uintptr_t)data % 64 == 0);
    data = mm_get_dma();
    EXPECT(IN_SRAM2(data) && (uintptr_t)data % 32 == 0);
    OK(mm_free_dma(data));
}

static void use_up_a_pool_and_wait(void)
{
    mm_buf buf;
    void *data;
    OK(MK_GetBuf(MM_POOL_LARGE, MM_NO_WAIT, &buf));
    OK(MK_FreeBuf(buf));
    for (;;)
        OK(mm_take(script.running, MM_POOL_LARGE, MM_FOREVER, &buf, &data));
}

static void a_kill_at_any_unlock_loses_no_buffer(void)
{
    bool more = true;
    for (unsigned n = 1; more; n++) {
        mm_task victim = begin(), heir = new_task();
        mm_buf buf;
        more = killed_at(n, use_up_a_pool_and_wait);
        OK(mm_exit(victim));
        OK(mm_check());
        script.running = heir;
        for (int i = 0; i < MM_COUNT_LARGE; i++)
            OK(mm_get(heir, MM_POOL_LARGE, MM_NO_WAIT, &buf));
        OK(mm_exit(heir));
        EXPECT(MK_GarbageMemFree() == MM_COUNT_LARGE);
    }
}

void test_static(void)
{
    RUN(pools_lie_where_the_spec_says);
    RUN(a_kill_at_any_unlock_loses_no_buffer);
}
