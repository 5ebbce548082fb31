//go:build tinygo.riscv && virt && qemu && (gc.none || gc.leaking)

// The interrupt handler of riscv-qemu names these parts of the collector even where there is none.

package runtime

import "sync/atomic"

// gcScanState stays zero, so that the handler never scans.
var gcScanState atomic.Uint32

func scanCurrentStack() {}
