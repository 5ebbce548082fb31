/* The LM3S6965, with two pieces of its RAM set apart, and a hole between them. */
MEMORY
{
    FLASH_TEXT (rx) : ORIGIN = 0x00000000, LENGTH = 256K
    RAM (rw) : ORIGIN = 0x20000000, LENGTH = 56K
    SLOW (rw) : ORIGIN = 0x2000e000, LENGTH = 4K
    FAST (rw) : ORIGIN = 0x2000f800, LENGTH = 2K
}
_stack_size = 4K;
INCLUDE "targets/arm.ld"

SECTIONS
{
    .slow (NOLOAD) : { *(.slow) } > SLOW
    .fast (NOLOAD) : { *(.fast) } > FAST
}
