package layout

import "slices"

// Arrays returns the pools that have memory of their own: the static ones, and then the raw.
func (l *Layout) Arrays() []Pool {
	if l.Heap {
		return l.Raw
	}
	return slices.Concat(l.Pools, l.Raw)
}

// numberStaticBuffers gives each static pool a run of handles, which starts a bitmap word.
// A pool that ends within a word leaves records unused, so fewer of a word's bits may be used
// where that takes less RAM.
func (l *Layout) numberStaticBuffers() {
	least := 0
	for bits := range bitsFor(l.Spec.BitmapWord) {
		records, words := l.numberBy(bits)
		bytes := 4*records + words*l.Spec.BitmapWord/8
		if words > len(l.Pools) {
			bytes += words * max(l.Spec.BitmapWord/8, 2) // the stack of words with a free buffer
		}
		if bits == 0 || bytes <= least {
			l.SlotBits, least = bits, bytes
		}
	}
	l.numberBy(l.SlotBits)
}

// numberBy sets each pool's first handle. Word 0 is none.
func (l *Layout) numberBy(slotBits int) (records, words int) {
	for i := range l.Pools {
		p := &l.Pools[i]
		p.First = (words + 1) << slotBits
		records = words<<slotBits + p.Count
		words += ceilDiv(p.Count, 1<<slotBits)
	}
	return records, words
}
