/* Reset, the interrupt's way in and out, and the switch between two stacks.
   Everything runs in system mode, on the stack of the running thread. */

	.syntax unified
	.arm

	.equ IRQ_MASKED, 0xd2
	.equ SYSTEM_MASKED, 0xdf
	.equ SYSTEM_OPEN, 0x5f

	.macro store address, value
	ldr r0, =\address
	ldr r1, =\value
	str r1, [r0]
	.endm

	.macro function name
	.global \name
	.type \name, %function
\name:
	.endm

	.section .vectors, "ax"
function _start
	b reset
	b fault /* undefined instruction */
	movs pc, lr /* a semihosting call that no debugger took */
	b fault /* prefetch abort */
	b fault /* data abort */
	b fault
	b interrupt
	b fault /* FIQ */

	.text
reset:
	store 0x10120004, 0xa5 /* stop the watchdog */
	store 0x10020008, 0 /* mask every interrupt source */
	store 0x10010014, 0x008301e9 /* SDRAM: refresh, timing, mode */
	store 0x10010018, 0x00020d55
	store 0x1001001c, 0x30
	store 0x1000000c, 0xfff /* 200 MHz from 6 MHz, and a quarter of it for the peripherals */
	store 0x10000004, 0x1ffc
	store 0x10000000, 0x5c010

	msr cpsr_c, #SYSTEM_MASKED
	ldr sp, =stack_top
	bl board_start

fault:
	msr cpsr_c, #SYSTEM_MASKED
	ldr sp, =stack_top
	bl board_fault

/* Saves what C may clobber on the interrupted thread's stack, so that
   kernel_interrupt can switch to another thread like any other function. */
interrupt:
	mov sp, r0 /* this mode has no stack, so its sp is free to hold r0 */
	msr cpsr_c, #SYSTEM_MASKED
	sub sp, sp, #12
	mov r0, sp
	push {r1-r4, r12, lr}
	msr cpsr_c, #IRQ_MASKED
	mov r1, sp
	sub r2, lr, #4
	mrs r3, spsr
	stm r0, {r1-r3}
	msr cpsr_c, #SYSTEM_MASKED

	mov r4, sp
	bic sp, sp, #7
	bl kernel_interrupt
	mov sp, r4

	pop {r1-r4, r12, lr}
	mov r0, sp
	add sp, sp, #12
	msr cpsr_c, #IRQ_MASKED
	ldr lr, [r0, #8]
	msr spsr_cxsf, lr
	ldm r0, {r0, lr}
	movs pc, lr

/* void switch_stack(uint32_t **save, uint32_t *load) */
function switch_stack
	push {r4-r11, lr}
	str sp, [r0]
	mov sp, r1
	pop {r4-r11, lr}
	bx lr

/* Where switch_stack first takes a thread: r4 is its function and r5 the argument. */
function thread_entry
	msr cpsr_c, #SYSTEM_OPEN
	mov r0, r5
	ldr lr, =kernel_exit
	bx r4
