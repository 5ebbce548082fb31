// The vectors and the reset code. Programs run in system mode, and interrupt
// handlers in IRQ mode on a stack of their own, one at a time.

	.syntax unified
	.arm

	.equ MODE_IRQ,    0x12
	.equ MODE_SVC,    0x13
	.equ MODE_SYSTEM, 0x1f
	.equ MASKED,      0xc0 // neither IRQ nor FIQ

	// Bits of CP15 register 1.
	.equ MMU,          1 << 0
	.equ DATA_CACHE,   1 << 2
	.equ CODE_CACHE,   1 << 12
	.equ HIGH_VECTORS, 1 << 13
	.equ SYNCHRONOUS,  1 << 30
	.equ BUS_MODE,     3 << 30

	.equ MEGABYTE, 1 << 20

	.section .vectors, "ax"
	.global _start
	.type _start, %function
_start:
	// Absolute jumps, since the MMU may show these at a second address.
	b reset
	ldr pc, =undefined_instruction
	ldr pc, =software_interrupt
	ldr pc, =prefetch_abort
	ldr pc, =data_abort
	ldr pc, =unused_vector
	ldr pc, =irq
	ldr pc, =unused_vector
	.ltorg

	.type reset, %function
reset:
	msr cpsr_c, #MODE_SVC | MASKED
	mrc p15, 0, r4, c1, c0, 0
	bic r4, r4, #MMU | DATA_CACHE
	bic r4, r4, #HIGH_VECTORS
	orr r4, r4, #CODE_CACHE
	mov r0, #0
	mcr p15, 0, r0, c7, c7, 0 // empty both caches of what a boot loader left
	mcr p15, 0, r4, c1, c0, 0

	adr r0, quiet
	bl store_all

	// Whoever loaded a program into SDRAM has set up SDRAM and the clock.
	ldr r0, =_start
	cmp r0, #0
	adreq r0, cold_start
	bleq store_all

	bic r4, r4, #BUS_MODE
	orr r4, r4, #SYNCHRONOUS

	// The write buffer has no bit of its own: the table says where it is used.
	ldr r5, =_mmu_table
	cmp r5, #0
	orrne r4, r4, #MMU
	blne build_table
	ldr r0, =_data_cache
	cmp r0, #0
	orrne r4, r4, #DATA_CACHE
	mcr p15, 0, r4, c1, c0, 0

	msr cpsr_c, #MODE_IRQ | MASKED
	ldr sp, =_interrupt_stack_top
	msr cpsr_c, #MODE_SYSTEM | MASKED
	ldr sp, =_stack_top

	ldr r0, =_sdata
	ldr r1, =_edata
	ldr r2, =_sidata
1:	cmp r0, r1
	ldrlo r3, [r2], #4
	strlo r3, [r0], #4
	blo 1b

	ldr r0, =_sbss
	ldr r1, =_ebss
	mov r3, #0
1:	cmp r0, r1
	strlo r3, [r0], #4
	blo 1b

	b main

// Writes the address and value pairs at r0, up to an address of zero. Needs no RAM.
store_all:
	ldmia r0!, {r1, r2}
	cmp r1, #0
	bxeq lr
	str r2, [r1]
	b store_all

// Fills the table at r5 from the linker script's mappings, and hands it to the MMU.
// A mapping is a count of entries, an address and a descriptor. A count of zero ends them.
build_table:
	ldr r0, =_mmu_mappings
1:	ldr r1, [r0], #4
	cmp r1, #0
	beq 3f
	ldmia r0!, {r2, r3}
	add r2, r5, r2, lsr #18 // a word for each megabyte
2:	str r3, [r2], #4
	add r3, r3, #MEGABYTE
	subs r1, r1, #1
	bne 2b
	b 1b
3:	mcr p15, 0, r5, c2, c0, 0
	mov r0, #1 // domain 0 obeys the entries
	mcr p15, 0, r0, c3, c0, 0
	mov r0, #0
	mcr p15, 0, r0, c8, c7, 0 // empty the TLBs
	bx lr

quiet:
	.word 0x10120004, 0xa5 // WTCON: stop the watchdog
	.word 0x10020008, 0    // INTMSK: on this chip a zero masks
	.word 0x10020004, 0    // INTMOD: no source is an FIQ
	.word 0, 0

// The SMDK2800's pin functions and memory timing, then the clocks.
cold_start:
	.word 0x10100000, 0x5aaa // PCONA to PCONF
	.word 0x1010000c, 0x1aaa
	.word 0x10100018, 0x006a
	.word 0x10100024, 0xaaaa
	.word 0x10100030, 0x55aa
	.word 0x1010003c, 0xaaaa
	.word 0x10010004, 0xa2 // SMBCON0 to SMBCON3
	.word 0x10010008, 0xa1
	.word 0x1001000c, 0xa2
	.word 0x10010010, 0xa2
	.word 0x10010014, 0x008301e9 // REFRESH
	.word 0x10010018, 0x00020d55 // DMTMCON
	.word 0x1001001c, 0x30       // MRSR
	.word 0x1000000c, 0xfff      // LOCKTIME
	.word 0x10000004, 0x1ffc     // CLKCON: every unit on; HCLK is FCLK/2, PCLK is HCLK/2
	.word 0x10000000, _pllcon    // PLLCON
	.word 0, 0
	.ltorg

	.text
	.type irq, %function
irq:
	sub lr, lr, #4
	push {r0-r3, r12, lr}
	bl s3c2800_interrupt
	ldmia sp!, {r0-r3, r12, pc}^

// A semihosting call that no debugger or emulator took fails.
	.type software_interrupt, %function
software_interrupt:
	mvn r0, #0
	movs pc, lr

// The other exceptions are fatal. s3c2800_fault gets the vector and the instruction.
undefined_instruction:
	mov r0, #1
	sub r1, lr, #4
	b fault
prefetch_abort:
	mov r0, #3
	sub r1, lr, #4
	b fault
data_abort:
	mov r0, #4
	sub r1, lr, #8
	b fault
unused_vector:
	mov r0, #7
	sub r1, lr, #4
fault:
	ldr sp, =_interrupt_stack_top
	b s3c2800_fault

	.global s3c2800_semihost
	.type s3c2800_semihost, %function
s3c2800_semihost:
	svc 0x123456
	bx lr

// Stops the core until an interrupt is pending, masked in the CPSR or not.
	.global s3c2800_idle
	.type s3c2800_idle, %function
s3c2800_idle:
	mov r0, #0
	mcr p15, 0, r0, c7, c0, 4
	bx lr
