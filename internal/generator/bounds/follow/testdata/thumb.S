	.syntax unified
	.thumb

	.macro function name
	.global \name
	.type \name, %function
\name:
	.endm

@ The run has the call of the hook that unlocks, and nothing of either hook.
function hooks
	push {r4, lr}
	strd r0, r1, [sp, #-8]!
	bl mm_hook_lock
	cbz r0, 1f
	add sp, #8
	pop {r4, lr}
	b.w mm_hook_unlock
1:	udf #0

function table
	tbb [pc, r0]
0:	.byte (1f - 0b) / 2, (2f - 0b) / 2
2:	cmp r1, #0
	it eq
	moveq r0, #1
1:	bx lr
