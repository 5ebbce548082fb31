/* simavr prints what the first UART sends, and stops at a sleep with interrupts off. */
#include <avr/interrupt.h>
#include <avr/io.h>
#include <avr/sleep.h>

typedef char int_has_16_bits[sizeof(int) == 2 ? 1 : -1];

void print(const char *text)
{
    UCSR0B = _BV(TXEN0);
    for (; *text != '\0'; text++) {
        loop_until_bit_is_set(UCSR0A, UDRE0);
        UDR0 = *text;
    }
}

void finish(int status)
{
    (void)status;
    cli();
    sleep_enable();
    sleep_cpu();
}
