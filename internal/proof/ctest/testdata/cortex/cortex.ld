/* Fits each of QEMU's Cortex-M boards that the tests use. */
ENTRY(reset)

MEMORY
{
    FLASH (rx) : ORIGIN = 0x00000000, LENGTH = 256K
    RAM (rw) : ORIGIN = 0x20000000, LENGTH = 1M
    SRAM2 (rw) : ORIGIN = 0x20100000, LENGTH = 64K
}

SECTIONS
{
    .text : { KEEP(*(.vectors)) *(.text .text.* .rodata .rodata.*) } > FLASH
    .ARM.exidx : { __exidx_start = .; *(.ARM.exidx*) __exidx_end = .; } > FLASH
    .data : ALIGN(8) { data_start = .; *(.data .data.*) data_end = .; } > RAM AT > FLASH
    data_in_flash = LOADADDR(.data);
    .stack (NOLOAD) : ALIGN(8) { . += 2K; stack_top = .; } > RAM
    .bss (NOLOAD) : ALIGN(8) { bss_start = .; *(.bss .bss.* COMMON) bss_end = .; } > RAM
    .sram2 : { sram2_start = .; *(.sram2) sram2_end = .; } > SRAM2
}
