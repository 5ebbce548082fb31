/* A script with the sections of two managers. */
MEMORY
{
    FLASH (rx) : ORIGIN = 0x00000000, LENGTH = 1M
    RAM (rw) : ORIGIN = 0x08000000, LENGTH = 1M
}

SECTIONS
{
    .text : { *(.text .text.* .rodata .rodata.* .ARM.exidx*) } > FLASH
    .bss (NOLOAD) : { *(.data .data.* .bss .bss.*) } > RAM
}

REGION_ALIAS("PKT_RAM", RAM);
INCLUDE pkt.ld
REGION_ALIAS("BIG_2_RAM", RAM);
INCLUDE big_2.ld
