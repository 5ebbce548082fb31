//go:build s3c2800

// Start, console and end of a program on the S3C2800. The file has this name to
// replace TinyGo's empty runtime for ARMv4T.

package runtime

import (
	"device/s3c2800"
	"runtime/interrupt"
	"unsafe"
)

// bareCore is set under QEMU, which has the core but none of the chip's peripherals.
// The console is then semihosting, time passes only in sleep, and nothing interrupts.
var bareCore bool

// zeroSizeAllocPtr is where TinyGo 0.42 has all values of no size. It lies among the vectors.
const zeroSizeAllocPtr uintptr = 16

// Semihosting operations, and the reason for an exit.
const (
	semihostWriteByte = 0x03
	semihostExit      = 0x20
	applicationExit   = 0x20026
)

//export s3c2800_semihost
func semihost(operation uintptr, argument unsafe.Pointer)

// The reset code calls main with RAM ready and interrupts masked.
//
//export main
func main() {
	// This clears what is pending. Only plain RAM gives the ones back.
	s3c2800.Interrupts.SRCPND.Set(^uint32(0))
	bareCore = s3c2800.Interrupts.SRCPND.Get() == ^uint32(0)

	s3c2800.UART0.Configure(115200)
	startClock()
	const irqOff = 0x80
	interrupt.Restore(interrupt.Disable() &^ irqOff)
	run()
	exit(0)
}

// semihosted holds the arguments of a semihosting call, which would otherwise escape to the Go heap.
var semihosted [2]uint32

//go:noinline
func putchar(c byte) {
	if bareCore {
		semihosted[0] = uint32(c)
		semihost(semihostWriteByte, unsafe.Pointer(&semihosted))
		return
	}
	s3c2800.UART0.Send(c)
}

func getchar() byte {
	for buffered() == 0 {
		Gosched()
	}
	return s3c2800.UART0.URXH.Get()
}

func buffered() int {
	if s3c2800.UART0.Received() {
		return 1
	}
	return 0
}

// exit hands the code to an emulator or debugger, if there is one, and halts.
func exit(code int) {
	interrupt.Disable()
	semihosted = [2]uint32{applicationExit, uint32(code)}
	semihost(semihostExit, unsafe.Pointer(&semihosted))
	for {
	}
}

func abort() { exit(1) }

//export s3c2800_fault
func fault(vector, pc uintptr) {
	switch vector {
	case 1:
		print("fatal error: trap or undefined instruction")
	case 3:
		print("fatal error: prefetch abort")
	case 4:
		print("fatal error: data abort")
	default:
		print("fatal error: unexpected FIQ")
	}
	println(" at", unsafe.Pointer(pc))
	abort()
}
