//mmgen:file hasTasks

package mem

// A limit is a key of the spec that sizes a table. The zero limit is none.
type limit uint8

const (
	limitTasks     limit = 1
	limitShares    limit = 2
	limitBuffers   limit = 3
	limitBlocks    limit = 4
	limitTaskPools limit = 5
)

// reached notes l for LastLimit, and returns the error for it.
func (l limit) reached() errorCode {
	m.tasks.limit = l
	return ErrLimit
}

// LastLimit explains an ErrLimit: it returns the key of the spec that last ran out, or
// "" if none has. An ErrLimit that no key would cure, such as a 256th Pin, does not count.
// Constant time. Safe in an interrupt handler.
func LastLimit() (key string) {
	s := lock()
	if System.alive() {
		key = m.tasks.limit.key()
	}
	unlock(s)
	return key
}
