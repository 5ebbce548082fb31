/* The late wakes, with a sender that is interrupted or killed at the worst moments. */
#include <assert.h>
#include <setjmp.h>
#include <stdio.h>

#include "port/mm_late_wakes.h"

static unsigned wakes[MM_TASK_SLOTS];
static jmp_buf grave;

static void wake(size_t thread)
{
    wakes[thread]++;
}

static void die_before_the_wake(size_t thread)
{
    (void)thread;
    longjmp(grave, 1);
}

/* Right after the wake, the thread sleeps again. A handler asks to wake it, and is yet to send. */
static void wake_and_be_interrupted(size_t thread)
{
    wake(thread);
    mm_wake_later(thread);
}

int main(void)
{
    const size_t last = MM_TASK_SLOTS - 1;

    mm_wake_later(0);
    mm_wake_later(last);
    mm_wake_later(last);
    mm_send_wakes(wake);
    mm_send_wakes(wake);
    assert(wakes[0] == 1 && wakes[1] == 0 && wakes[last] == 1);

    mm_wake_later(1);
    if (setjmp(grave) == 0)
        mm_send_wakes(die_before_the_wake);
    mm_send_wakes(wake);
    assert(wakes[1] == 1);

    mm_wake_later(2);
    mm_send_wakes(wake_and_be_interrupted);
    mm_send_wakes(wake);
    assert(wakes[2] == 2);
    puts("PASS");
    return 0;
}
