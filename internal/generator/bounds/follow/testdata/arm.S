	.syntax unified
	.arm

	.macro function name
	.global \name
	.type \name, %function
\name:
	.endm

	.macro mask saved
	mrs \saved, cpsr
	orr r12, \saved, #192
	msr cpsr_c, r12
	.endm

function cycles                 @ cycles, accesses
	push {r4, r5, lr}           @ 3, 3
	ldr r0, [r1]                @ 2, 1: the next waits for the word
	add r2, r0, r0              @ 1
	ldrb r0, [r1]               @ 3, 1: and longer for a byte
	add r2, r0, r0, lsl r3      @ 2
	ldrh r4, [r1]               @ 2, 1: the next but one waits
	mov r2, #0                  @ 1
	mul r2, r4, r3              @ 6
	umull r2, r3, r4, r5        @ 7
	msr cpsr_c, r0              @ 3
	cmp r2, r2, lsr #1          @ 1
	mov r0, #1                  @ 1
	lsl r0, r0, r1              @ 2
	pop {r4, r5, pc}            @ 7, 3

@ The inner restore does not end the run.
function nested
	mask r0
	mask r1
	msr cpsr_c, r1
	nop
	msr cpsr_c, r0
	bx lr

function pause
	msr cpsr_c, r0
	mask r0
	bx lr

@ The second run is the longer. It has the return from pause.
function across_calls
	push {r4, lr}
	mask r0
	bl pause
	nop
	nop
	pop {r4, lr}
	msr cpsr_c, r0
	bx lr

@ The three instructions of the early return all run, or none of them does.
function conditional
	push {r4, lr}
	sub sp, sp, #8
	cmp r0, #0
	addeq sp, sp, #8
	popeq {r4, lr}
	bxeq lr
	sub sp, sp, #4096
	udf #0

function table
	cmp r0, #1
	ldrls pc, [pc, r0, lsl #2]
	b 1f
	.word 1f, 2f
2:	nop
	nop
	nop
1:	bx lr

function clear_8
	mov r2, #8
	b memset

function clear_400
	mov r2, #400
	b memset

function clear_any
	b memset

function keeps_lock
	mask r0
	bx lr

function strange
	svc 0
	bx lr

function leaks_stack
	push {r4}
	bx lr
