//go:build s3c2800

package runtime

import (
	"runtime/interrupt"
	_ "unsafe" // for linkname
)

// atomic.Value, and so context.WithCancel, brackets its first store with these two.
var beforePin interrupt.State

//go:linkname procPin sync/atomic.runtime_procPin
func procPin() { beforePin = interrupt.Disable() }

//go:linkname procUnpin sync/atomic.runtime_procUnpin
func procUnpin() { interrupt.Restore(beforePin) }
