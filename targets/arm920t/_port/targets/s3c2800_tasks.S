// What TinyGo's runtime needs in assembly, without the instructions that ARMv4T lacks.

	.syntax unified
	.arm

	.macro function name
	.section .text.\name, "ax"
	.global \name
	.type \name, %function
\name:
	.endm

// A new goroutine starts here, with its function in r4 and the argument in r5.
function tinygo_startTask
	mov r0, r5
	ldr lr, =tinygo_task_exit
	bx r4

// Saves this goroutine's stack pointer at r1, and resumes the one whose stack pointer is r0.
// The order of the registers is that of calleeSavedRegs in internal/task.
function tinygo_swapTask
	stmdb sp!, {r4-r11, lr}
	str sp, [r1]
	mov sp, r0
	ldmia sp!, {r4-r11, pc}

// Puts the registers where the collector finds them. r3 keeps the stack aligned to 8.
function tinygo_scanCurrentStack
	stmdb sp!, {r3-r11, lr}
	mov r0, sp
	bl tinygo_scanstack
	ldmia sp!, {r3-r11, pc}

// Resumes at the stack pointer and program counter that r0 points to; r0 stays non-zero.
//
// The compiler saves that counter with `str pc`, and counts on it being 8 bytes ahead.
// On an ARM920T it is 12 ahead, and in QEMU 8, so measure the excess and take it off.
function tinygo_longjmp
	adr r2, 1f
	str pc, [sp, #-4]!
	ldr r3, [sp], #4
1:	sub r3, r3, r2
	ldmia r0, {r1, r2}
	mov sp, r1
	sub pc, r2, r3
