#include "board.h"

#include <string.h>

#define REGISTER(address) (*(volatile uint32_t *)(address))
#define SRCPND REGISTER(0x10020000)
#define INTMSK REGISTER(0x10020008)
#define TMCON REGISTER(0x10130000)
#define TMDAT REGISTER(0x10130004)
#define ULCON REGISTER(0x10170000)
#define UCON REGISTER(0x10170004)
#define UTRSTAT REGISTER(0x10170010)
#define UTXH (*(volatile uint8_t *)0x10170020)
#define UBRDIV REGISTER(0x10170028)

enum { PCLK = 50000000, BAUD = 115200, TIMER0 = 1 << 14, TRANSMIT_EMPTY = 1 << 1 };

/* From firmware.ld. */
extern char data_start[], data_end[], data_in_flash[], bss_start[], bss_end[];

int main(void);

/* The reset code ends here. */
void board_start(void)
{
    memcpy(data_start, data_in_flash, (size_t)(data_end - data_start));
    memset(bss_start, 0, (size_t)(bss_end - bss_start));
    ULCON = 3; /* 8N1 */
    UCON = 5;
    UBRDIV = (PCLK / 16 + BAUD / 2) / BAUD - 1;
    board_exit(main());
}

void board_fault(void)
{
    board_print("FAIL: the processor took an exception\n");
    board_exit(1);
}

void board_start_timer(uint32_t hertz)
{
    TMDAT = 1 << 16 | (PCLK / 8 / hertz - 1); /* a prescaler of 2, after the divider of 4 */
    TMCON = 3; /* run, and interrupt */
    INTMSK |= TIMER0;
}

void board_acknowledge_timer(void)
{
    SRCPND = TIMER0;
}

void board_idle(void)
{
    __asm__ volatile("mcr p15, 0, %0, c7, c0, 4" : : "r"(0) : "memory");
}

static void send(char c)
{
    while (!(UTRSTAT & TRANSMIT_EMPTY)) {
    }
    UTXH = (uint8_t)c;
}

void board_print(const char *text)
{
    for (; *text; text++) {
        if (*text == '\n')
            send('\r');
        send(*text);
    }
}

void board_print_number(uint32_t number)
{
    if (number >= 10)
        board_print_number(number / 10);
    send((char)('0' + number % 10));
}

void board_exit(int status)
{
    enum { SEMIHOSTING_EXIT = 0x20, APPLICATION_ENDED = 0x20026 };
    const uint32_t report[] = {APPLICATION_ENDED, (uint32_t)status};

    board_mask();
    register uint32_t operation __asm__("r0") = SEMIHOSTING_EXIT;
    register const uint32_t *argument __asm__("r1") = report;
    __asm__ volatile("svc 0x123456" : "+r"(operation) : "r"(argument) : "memory");
    for (;;) {
    }
}
