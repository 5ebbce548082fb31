package board_test

import (
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/mmgen/mmgen/tools/internal/board"
)

func TestConsoleEchoes(t *testing.T) {
	b, console := power(t, `
	start:	clock; uart 26
		ldr r1, =0x10170000
	1:	ldr r0, [r1, #0x10]
		tst r0, #1
		ldrbne r0, [r1, #0x24]
		strbne r0, [r1, #0x20]
		b 1b`)
	require.NoError(t, b.Run(100))
	assert.Empty(t, console.String())
	b.Type([]byte("hello"))
	require.NoError(t, b.Run(100))
	assert.Equal(t, "hello", console.String())
}

func TestExitCodes(t *testing.T) {
	for program, want := range map[string]int{
		"exit": 0,
		"mov r0, #0x18; mov r1, #0; svc 0x123456":                     1,
		"mov r0, #0x20; adr r1, 1f; svc 0x123456; 1: .word 0x20026,9": 9,
	} {
		b, _ := power(t, "start: "+program)
		require.NoError(t, b.Run(100))
		code, ended := b.Exit()
		assert.True(t, ended)
		assert.Equal(t, want, code, program)
	}
}

func TestOtherSoftwareInterruptsReachTheVector(t *testing.T) {
	b, _ := power(t, `
	start:	msr cpsr_c, #0x10
		svc 1
	back:	b .
	swi:	mrs r2, cpsr
		movs pc, lr`)
	runTo(t, b, "back")
	assert.EqualValues(t, 0x93, b.Register(board.R2)&0xff)
	assert.EqualValues(t, 0x10, b.Register(board.CPSR)&0xff)
	assert.False(t, b.Masked())
}

func TestCountsAndMaskedRuns(t *testing.T) {
	b, _ := power(t, `
	start:	msr cpsr_c, #0x13
	open:	msr cpsr_c, #0x93
		movs r0, #0
		movne r0, #1
	shut:	msr cpsr_c, #0x13
	end:	b .`)
	runTo(t, b, "open")
	before := b.Instructions()
	b.TakeLongestMasked()
	runTo(t, b, "shut")
	assert.True(t, b.Masked())
	runTo(t, b, "end")
	assert.False(t, b.Masked())
	assert.EqualValues(t, 4, b.Instructions()-before)
	assert.EqualValues(t, 3, b.TakeLongestMasked())

	require.NoError(t, b.Run(1000))
	assert.EqualValues(t, 1004, b.Instructions()-before)
}

func TestStoredPCIsTwelveAhead(t *testing.T) {
	b, _ := power(t, `
	start:	sdram; mov r1, #0x08000000
	one:	str pc, [r1]
	two:	stmib r1, {r0, pc}
		ldm r1, {r0, r2, r3}
	end:	b .`)
	runTo(t, b, "end")
	assert.Equal(t, address(t, b, "one")+12, b.Register(board.R0))
	assert.Equal(t, address(t, b, "two")+12, b.Register(board.R3))
}

func TestThumbSurvivesStops(t *testing.T) {
	b, _ := power(t, `
	start:	adr r1, 1f + 1
		bx r1
		.thumb
	1:	movs r0, #1
		adds r0, #2
		adds r0, #4
		b .`)
	for range 10 {
		require.NoError(t, b.Run(1))
	}
	assert.EqualValues(t, 7, b.Register(board.R0))
}

// counting adds to r0, with its flags live throughout; the handler notes r0 in r3 and spoils the flags.
const counting = `
	start:	put 0x10020008, 1<<3
		mov r0, #0
		mov r3, #255
		cmp r0, r0
		msr cpsr_c, #0x1f
	first:	addeq r0, r0, #1
		addeq r0, r0, #1
		msr cpsr_c, #0x9f
		addeq r0, r0, #1
		msr cpsr_c, #0x1f
		addeq r0, r0, #1
	end:	b .
	irq:	put 0x10020000, 1<<3
		mov r3, r0
		cmp r0, #99
		subs pc, lr, #4`

// seenBy is what the handler sees when raised before each instruction from first.
var seenBy = []uint32{0, 1, 2, 3, 3, 3}

func TestInterruptAtEveryInstructionFromASnapshot(t *testing.T) {
	b, _ := power(t, counting)
	runTo(t, b, "first")
	start, err := b.Snapshot()
	require.NoError(t, err)
	for n, want := range seenBy {
		require.NoError(t, b.Restore(start))
		require.NoError(t, b.Run(uint64(n)))
		b.Raise(3)
		runTo(t, b, "end")
		assert.Equal(t, want, b.Register(board.R3), "raised after %d", n)
		assert.EqualValues(t, 4, b.Register(board.R0))
	}
}

func TestInterruptFromTheInstructionHook(t *testing.T) {
	for n, want := range seenBy {
		b, _ := power(t, counting)
		at := address(t, b, "first") + 4*uint32(n)
		b.OnInstruction(func(pc uint32) {
			if pc == at {
				b.Raise(3)
				b.OnInstruction(nil)
			}
		})
		runTo(t, b, "end")
		assert.Equal(t, want, b.Register(board.R3), "raised after %d", n)
	}
}

func TestZeroInINTMSKMasks(t *testing.T) {
	b, _ := power(t, counting)
	b.Raise(4)
	runTo(t, b, "end")
	assert.EqualValues(t, 255, b.Register(board.R3))
}

func TestTimerPeriod(t *testing.T) {
	b, _ := power(t, `
	start:	clock
		put 0x10020008, 1<<15
		put 0x10140004, 2<<16 | 99
		put 0x10140000, 1<<2 | 3
		msr cpsr_c, #0x1f
		b .
	irq:	put 0x10020000, 1<<15
	served:	subs pc, lr, #4`)
	runTo(t, b, "irq")
	first := b.Instructions()
	runTo(t, b, "served")
	runTo(t, b, "irq")
	assert.EqualValues(t, 4*8*3*100, b.Instructions()-first, "FCLK/PCLK, divider, prescaler, count")
}

func TestSnapshotsRestoreMemoryInAnyOrder(t *testing.T) {
	b, _ := power(t, `
	start:	sdram
	zero:	put 0x08000000, 1
	one:	put 0x08000000, 2; put 0x08100000, 2
	two:	b .`)
	words := func() (w [2]uint32) {
		var err error
		for i, at := range []uint32{0x08000000, 0x08100000} {
			w[i], err = b.Word(at)
			require.NoError(t, err)
		}
		return w
	}
	var snapshots []*board.Snapshot
	var want [][2]uint32
	labels := []string{"zero", "one", "two"}
	for _, label := range labels {
		runTo(t, b, label)
		s, err := b.Snapshot()
		require.NoError(t, err)
		snapshots, want = append(snapshots, s), append(want, words())
	}
	assert.NotContains(t, want[0], uint32(0), "RAM starts as junk")
	for _, i := range []int{0, 0, 2, 1, 1, 0} {
		require.NoError(t, b.Restore(snapshots[i]))
		assert.Equal(t, want[i], words())
		assert.Equal(t, address(t, b, labels[i]), b.Register(board.PC))
		runTo(t, b, "two")
		assert.Equal(t, [2]uint32{2, 2}, words())
	}
}

// doubler gives back twice what was last written.
type doubler struct{ last uint32 }

func (d *doubler) Read(offset uint32) uint32 { return 2*d.last + offset }
func (d *doubler) Write(_, value uint32)     { d.last = value }

func TestMapDevice(t *testing.T) {
	b, _ := power(t, "start: put 0x20000000, 19; ldr r0, [r10, #4]\nend: b .")
	require.NoError(t, b.MapDevice(0x20000000, 4096, new(doubler)))
	runTo(t, b, "end")
	assert.EqualValues(t, 42, b.Register(board.R0))
}
