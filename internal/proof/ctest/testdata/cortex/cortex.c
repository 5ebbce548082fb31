#include "cortex.h"

#include <stdint.h>
#include <string.h>

extern char data_start[], data_end[], data_in_flash[], bss_start[], bss_end[], stack_top[];

int main(void);

static void semihost(uint32_t operation, const void *argument)
{
    register uint32_t r0 __asm__("r0") = operation;
    register const void *r1 __asm__("r1") = argument;
    __asm__ volatile("bkpt 0xab" : "+r"(r0) : "r"(r1) : "memory");
}

void print(const char *text)
{
    semihost(0x04, text);
}

void finish(int status)
{
    const uint32_t report[] = {0x20026, (uint32_t)status};
    for (;;)
        semihost(0x20, report);
}

void failed(const char *where)
{
    print("FAIL ");
    print(where);
    print("\n");
    finish(1);
}

/* The FPU stays off, so that a library which touched it would fault. */
void reset(void)
{
    memcpy(data_start, data_in_flash, (size_t)(data_end - data_start));
    memset(bss_start, 0, (size_t)(bss_end - bss_start));
    finish(main());
}

static void fault(void)
{
    failed("the processor trapped");
}

void pend_sv(void) __attribute__((weak, alias("fault")));
void sys_tick(void) __attribute__((weak, alias("fault")));

static const struct {
    char *stack;
    void (*handlers[15])(void);
} vectors __attribute__((section(".vectors"), used)) = {
    stack_top,
    {reset, fault, fault, fault, fault, fault, 0, 0, 0, 0, fault, 0, 0, pend_sv, sys_tick},
};
