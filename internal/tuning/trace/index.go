package trace

import "math/big"

// A bufferTable finds a buffer by its key through chains, one for each remainder of the key by a prime.
//
// A map would do the same, but it scatters keys on purpose, and with millions of them every lookup
// misses the processor's cache. Addresses and ids mostly come in order, and so do their remainders.

// find returns nil if no buffer has the key.
func (t *bufferTable) find(key uint64) *buffer {
	number := *t.linkTo(key)
	if number == 0 {
		return nil
	}
	return t.at(number)
}

// linkTo returns the link that has the number of the buffer with a key, or else the zero that ends its chain.
func (t *bufferTable) linkTo(key uint64) *uint32 {
	link := &t.chains[key%uint64(len(t.chains))]
	for *link != 0 && t.at(*link).key != key {
		link = &t.at(*link).next
	}
	return link
}

// index makes buf findable. No other buffer may have its key.
func (t *bufferTable) index(buf *buffer) {
	if t.count == len(t.chains) {
		t.addChains()
	}
	t.count++
	t.link(buf)
}

func (t *bufferTable) unindex(buf *buffer) {
	t.count--
	*t.linkTo(buf.key) = buf.next
}

func (t *bufferTable) link(buf *buffer) {
	head := &t.chains[buf.key%uint64(len(t.chains))]
	buf.next, *head = *head, buf.number
}

func (t *bufferTable) addChains() {
	old := t.chains
	t.chains = make([]uint32, primeFrom(4*len(old)))
	for _, number := range old {
		for number != 0 {
			buf := t.at(number)
			number = buf.next
			t.link(buf)
		}
	}
}

func primeFrom(n int) int {
	for !big.NewInt(int64(n)).ProbablyPrime(0) {
		n++
	}
	return n
}
