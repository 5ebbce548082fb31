/* The parts of the S3C2800 that the example uses. */
#ifndef BOARD_H
#define BOARD_H

#include <stdint.h>

/* Masks interrupts until the board_unmask that gets the result. Pairs nest. */
static inline uint32_t board_mask(void)
{
    uint32_t cpsr;
    __asm__ volatile("mrs %0, cpsr" : "=r"(cpsr));
    __asm__ volatile("msr cpsr_c, %0" : : "r"(cpsr | 0x80) : "memory");
    return cpsr;
}

static inline void board_unmask(uint32_t cpsr)
{
    __asm__ volatile("msr cpsr_c, %0" : : "r"(cpsr) : "memory");
}

/* Makes timer 0 interrupt that many times a second, from 191 up. */
void board_start_timer(uint32_t hertz);
void board_acknowledge_timer(void);

/* Stops the core until an interrupt is pending. */
void board_idle(void);

/* These write to UART 0. */
void board_print(const char *text);
void board_print_number(uint32_t number);

/* Hands the status to an emulator or debugger, if there is one, and halts. */
void board_exit(int status) __attribute__((noreturn));

#endif
