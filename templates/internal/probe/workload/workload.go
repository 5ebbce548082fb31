// Package workload has the loads on which allocators are compared.
package workload

// Sizes are the six sizes of every workload.
var Sizes = [...]int{32, 64, 128, 256, 512, 1024}

// Random is xorshift32.
type Random uint32

// Seed starts every workload.
const Seed Random = 2800

// Next draws a number.
func (r *Random) Next() uint32 {
	*r ^= *r << 13
	*r ^= *r >> 17
	*r ^= *r << 5
	return uint32(*r)
}

// Below draws a number from 0 to n-1.
func (r *Random) Below(n int) int { return int(r.Next()>>8) % n }

// The length of the mixed workload, and the most buffers that it holds.
const (
	MixedSteps = 20000
	MixedSlots = 256
)

// Mixed frees a random slot if it is full, and otherwise gets it a buffer of one
// of so many kinds. A get reports whether it was served. It has fewer slots than
// MixedSlots only for an allocator that is too small for them.
func Mixed(slots, kinds int, get func(slot, kind int) bool, free func(slot int)) (refused int) {
	var full [MixedSlots]bool
	random := Seed
	for range MixedSteps {
		x := random.Next()
		switch slot := int(x % uint32(slots)); {
		case full[slot]:
			free(slot)
			full[slot] = false
		case get(slot, int(x>>16)%kinds):
			full[slot] = true
		default:
			refused++
		}
	}
	return refused
}
