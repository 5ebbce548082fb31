/* The LM3S6965, with its upper 32 KiB as a second RAM. */
MEMORY
{
    FLASH_TEXT (rx) : ORIGIN = 0x00000000, LENGTH = 256K
    RAM (rw) : ORIGIN = 0x20000000, LENGTH = 32K
    SRAM2 (rw) : ORIGIN = 0x20008000, LENGTH = 32K
}
_stack_size = 4K;
INCLUDE "targets/arm.ld"

SECTIONS
{
    .sram2 (NOLOAD) : { *(.sram2) *(dma_buffers) } > SRAM2
}
