package board_test

import (
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/mmgen/mmgen/tools/internal/board"
)

func TestFaults(t *testing.T) {
	const ram = "sdram; mov r1, #0x08000000;"
	const lacks = "an instruction that ARMv4T lacks"
	for _, c := range []struct{ name, before, culprit, want string }{
		{"clz", "", "clz r0, r1", lacks},
		{"blx", "adr r1, start", "blx r1", lacks},
		{"ldrd", ram, "ldrd r2, r3, [r1]", lacks},
		{"ldrex", ram, "ldrex r0, [r1]", lacks},
		{"udiv", "", "udiv r0, r1, r2", lacks},
		{"uxtb", "", "uxtb r0, r1", lacks},
		{"movw", "", "movw r0, #1", lacks},
		{"smulbb", "", "smulbb r0, r1, r2", lacks},
		{"cpsid", "", "cpsid i", lacks},
		{"trap", "", "udf #0xfdee", "a trap"},
		{"unaligned load", ram, "ldr r0, [r1, #2]", "an unaligned access to 0x08000002"},
		{"unaligned store", ram, "str r0, [r1, #1]", "an unaligned access to 0x08000001"},
		{"unaligned halfword", ram, "ldrh r0, [r1, #3]", "an unaligned access to 0x08000003"},
		{"unaligned after aligned", ram + "ldr r0, [r1]", "ldr r0, [r1, #2]", "an unaligned access"},
		{"flash", "mov r1, #0x1000", "strb r0, [r1]", "a write to flash at 0x00001000"},
		{"SDRAM read early", "mov r1, #0x08000000", "ldr r0, [r1]", "SDRAM used at 0x08000000"},
		{"SDRAM half set up", "put 0x10010014, 1; put 0x10010018, 1; mov r1, #0x08000000", "str r0, [r1]", "SDRAM used"},
		{"empty bank", "sdram; mov r1, #0x0a000000", "ldr r0, [r1]", "0x0a000000, where nothing is fitted"},
		{"past the flash", "mov r1, #0x200000", "ldr r0, [r1]", "0x00200000, where nothing is fitted"},
		{"jump to nowhere", "", "mov pc, #0x30000000", "0x30000000, where nothing is fitted"},
		{"unknown register", "ldr r1, =0x10030000", "str r0, [r1]", "0x10030000, a register that the model does not have"},
		{"UART off", "ldr r1, =0x10170020", "strb r0, [r1]", "before UART 0 was set"},
		{"UART without the PLL", "uart 26; ldr r1, =0x10170020", "strb r0, [r1]", "at 13888 baud"},
		{"endless wait", "", "mcr p15, 0, r0, c7, c0, 4", "no timer will raise"},
	} {
		t.Run(c.name, func(t *testing.T) {
			b, _ := power(t, "start: "+c.before+"\nculprit: "+c.culprit+"\nexit")
			var fault *board.Fault
			require.ErrorAs(t, b.Run(1000), &fault)
			assert.Contains(t, fault.What, c.want)
			assert.Equal(t, address(t, b, "culprit"), fault.PC)
			assert.Equal(t, fault, b.Run(1000), "a fault is final")
		})
	}
}

func TestWatchdogResetsUnlessStopped(t *testing.T) {
	const sleeper = `
		put 0x10130004, 0xffffff; put 0x10130000, 0xf; put 0x10020008, 1<<14
		mcr p15, 0, r0, c7, c0, 4
		exit`
	b, _ := power(t, "start:"+sleeper)
	require.ErrorContains(t, b.Run(1000), "watchdog")

	b, _ = power(t, "start: put 0x10120004, 0xa5"+sleeper)
	require.NoError(t, b.Run(1000))
	_, ended := b.Exit()
	assert.True(t, ended)
}

func TestFaultNamesTheFunction(t *testing.T) {
	b, _ := power(t, ".type start, %function\nstart: nop; clz r0, r0\n.size start, 8")
	assert.ErrorContains(t, b.Run(10), "(start+0x4)")
}

func TestImageMustFit(t *testing.T) {
	_, err := board.New(board.Raw(0, make([]byte, 2<<20+1)))
	assert.ErrorContains(t, err, "does not fit")
}
