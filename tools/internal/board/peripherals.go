package board

import "math"

const (
	peripheralBase = 0x10000000
	peripheralSize = 2 << 20
)

// The blocks, by bits 16 and up of their offset.
const (
	blockClock      = 0x00
	blockMemory     = 0x01
	blockInterrupts = 0x02
	blockGPIO       = 0x10
	blockWatchdog   = 0x12
	blockTimer0     = 0x13
	blockTimer1     = 0x14
	blockTimer2     = 0x15
	blockUART0      = 0x17
	blockUART1      = 0x18
)

// The registers that mean something to the model, by offset in their block.
const (
	regPLLCON, regCLKCON                                   = 0x00, 0x04
	regREFRESH, regDMTMCON, regMRSR                        = 0x14, 0x18, 0x1c
	regSRCPND, regINTMOD, regINTMSK, regIRQPND             = 0x00, 0x04, 0x08, 0x0c
	regWTCON                                               = 0x04
	regTMCON, regTMDAT, regTMCNT                           = 0x00, 0x04, 0x08
	regULCON, regUCON, regUTRSTAT, regUTXH, regURXH, regBR = 0x00, 0x04, 0x10, 0x20, 0x24, 0x28
)

const (
	allSources         = 1<<29 - 1
	sourceTimer0       = 14
	sourceUART0Receive = 19

	sdramAllSet    = 1<<regREFRESH | 1<<regDMTMCON | 1<<regMRSR
	watchdogCycles = 200_000_000 // the model's choice: a second at full speed
	consoleBaud    = 115200
)

// blockSizes is the bytes of registers in each block that the model has.
var blockSizes = [peripheralSize >> 16]uint32{
	blockClock: 0x18, blockMemory: 0x20, blockInterrupts: 0x14, blockGPIO: 0x50, blockWatchdog: 0x0c,
	blockTimer0: 0x0c, blockTimer1: 0x0c, blockTimer2: 0x0c, blockUART0: 0x2c, blockUART1: 0x2c,
}

// peripherals is a plain value, so that a copy is a snapshot.
type peripherals struct {
	written         [blockUART1 + 1][0x50 / 4]uint32 // the last value of each register
	pending         uint32                           // SRCPND
	sdramSet        uint32                           // a bit for each memory register written, by its offset
	watchdogStopped bool
	reloadAt        [3]uint64 // the cycle at which each timer reloads; 0 if it is stopped
	received        string    // by UART 0, and not yet read
}

func (p *peripherals) get(block, register uint32) uint32 { return p.written[block][register/4] }

func (p *peripherals) irqPending() uint32 { return p.pending & p.get(blockInterrupts, regINTMSK) }

// pclkCycles is how many periods of FCLK make one of PCLK.
func (p *peripherals) pclkCycles() uint64 {
	clkcon := p.get(blockClock, regCLKCON)
	return 1 << (clkcon>>11&1 + clkcon>>12&1)
}

func (p *peripherals) fclk(crystalHz uint64) uint64 {
	pll := uint64(p.get(blockClock, regPLLCON))
	if pll == 0 {
		return crystalHz
	}
	return crystalHz * (pll>>12&0xff + 8) / ((pll>>4&0x3f + 2) << (pll & 3))
}

// countCycles is the cycles that one count of a timer takes.
func (p *peripherals) countCycles(timer uint32) uint64 {
	divider := uint64(4) << (p.get(blockTimer0+timer, regTMCON) >> 2 & 3)
	prescaler := uint64(p.get(blockTimer0+timer, regTMDAT)>>16&0xff + 1)
	return p.pclkCycles() * divider * prescaler
}

func (p *peripherals) periodCycles(timer uint32) uint64 {
	return p.countCycles(timer) * uint64(p.get(blockTimer0+timer, regTMDAT)&0xffff+1)
}

// timerSource is a timer's bit in SRCPND, or 0 if its interrupt is off.
func (p *peripherals) timerSource(timer uint32) uint32 {
	return p.get(blockTimer0+timer, regTMCON) >> 1 & 1 << (sourceTimer0 + timer)
}

// advance reloads the timers whose time has come.
func (p *peripherals) advance(now uint64) {
	for timer := range uint32(len(p.reloadAt)) {
		for at := &p.reloadAt[timer]; *at != 0 && *at <= now; *at += p.periodCycles(timer) {
			p.pending |= p.timerSource(timer)
		}
	}
}

// nextEvent is the cycle at which a peripheral next acts by itself.
func (p *peripherals) nextEvent() uint64 {
	next := uint64(math.MaxUint64)
	if !p.watchdogStopped {
		next = watchdogCycles
	}
	for _, at := range p.reloadAt {
		if at != 0 {
			next = min(next, at)
		}
	}
	return next
}

func (p *peripherals) timerCanInterrupt() bool {
	for timer, at := range p.reloadAt {
		if at != 0 && p.timerSource(uint32(timer))&p.get(blockInterrupts, regINTMSK) != 0 {
			return true
		}
	}
	return false
}

// leaveAsBootLoader sets up SDRAM, and clocks of 200, 100 and 50 MHz.
func (b *Board) leaveAsBootLoader() {
	b.chip.sdramSet = sdramAllSet
	b.chip.written[blockClock][regCLKCON/4] = 0x1ffc
	b.chip.written[blockClock][regPLLCON/4] = 92<<12 | (b.image.CrystalHz/2_000_000-2)<<4
}

// chipDevice is the peripherals as the core sees them.
type chipDevice struct{ *Board }

// decode splits an offset, and faults if the model has no such register.
func (d chipDevice) decode(offset uint32) (block, register uint32, ok bool) {
	block, register = offset>>16, offset&0xffff
	if register >= blockSizes[block] {
		d.fail("an access to 0x%08x, a register that the model does not have", peripheralBase+offset)
		return 0, 0, false
	}
	return block, register, true
}

func (d chipDevice) Read(offset uint32) uint32 {
	block, register, ok := d.decode(offset)
	if !ok {
		return 0
	}
	d.catchUp()
	p := &d.chip
	switch timer := block - blockTimer0; {
	case block == blockInterrupts && register == regSRCPND:
		return p.pending
	case block == blockInterrupts && register == regIRQPND:
		return p.irqPending()
	case timer < 3 && register == regTMCNT && p.reloadAt[timer] != 0:
		return uint32((p.reloadAt[timer] - d.cycles() - 1) / p.countCycles(timer))
	case block >= blockUART0 && register == regUTRSTAT:
		const sent = 6 // at once: the line takes no time
		if block == blockUART0 && p.received != "" {
			return sent | 1
		}
		return sent
	case block == blockUART0 && register == regURXH && p.received != "":
		c := p.received[0]
		if p.received = p.received[1:]; p.received != "" {
			d.Raise(sourceUART0Receive)
		}
		return uint32(c)
	}
	return p.get(block, register)
}

func (d chipDevice) Write(offset, value uint32) {
	block, register, ok := d.decode(offset)
	if !ok {
		return
	}
	p := &d.chip
	p.advance(d.cycles())
	p.written[block][register/4] = value
	switch timer := block - blockTimer0; {
	case block == blockMemory:
		p.sdramSet |= 1 << register & sdramAllSet
	case block == blockInterrupts && register == regSRCPND:
		p.pending &^= value
	case block == blockInterrupts && register == regINTMOD && value != 0:
		d.fail("a source made an FIQ, which the model does not have")
	case block == blockWatchdog && register == regWTCON:
		p.watchdogStopped = value&0xff == 0xa5
	case timer < 3 && register == regTMCON && value&1 == 0:
		p.reloadAt[timer] = 0
	case timer < 3 && register == regTMCON && p.reloadAt[timer] == 0:
		p.reloadAt[timer] = d.cycles() + p.periodCycles(timer)
	case block == blockUART0 && register == regUTXH:
		d.send(byte(value))
	}
	d.catchUp()
}

// send passes a byte to the console, if a terminal could have read it.
func (d chipDevice) send(c byte) {
	p := &d.chip
	pclk := p.fclk(uint64(d.image.CrystalHz)) / p.pclkCycles()
	baud := pclk / 16 / uint64(p.get(blockUART0, regBR)+1)
	const eightNoneOne, sendMode, tolerance = 3, 3 << 2, consoleBaud * 3 / 100
	switch {
	case p.get(blockUART0, regULCON) != eightNoneOne || p.get(blockUART0, regUCON)&sendMode == 0:
		d.fail("a byte sent before UART 0 was set to 8N1 and turned on")
	case baud < consoleBaud-tolerance || baud > consoleBaud+tolerance:
		d.fail("a byte sent at %d baud, with PCLK at %d Hz; the console listens at %d", baud, pclk, consoleBaud)
	case d.Console != nil:
		if _, err := d.Console.Write([]byte{c}); err != nil {
			d.fail("a byte that the console did not take (%v)", err)
		}
	}
}
