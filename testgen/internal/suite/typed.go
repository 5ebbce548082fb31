//mmgen:file hasTypes

package suite

import "context"

// A suiteTypedPool has a managed pool's typed calls, with each pointer as its bytes.
type suiteTypedPool struct {
	take func(Task, Wait) (Buf, []byte, error)
	pin  func(Task, Buf) ([]byte, error)
	//mmgen:if hasGoroutines
	takeContext func(Task, context.Context) (Buf, []byte, error)
}

func suiteTypedTake[T any](b Buf, p *T, err error) (Buf, []byte, error) {
	return b, suiteBytesOf(p), err
}
func suiteTypedPin[T any](p *T, err error) ([]byte, error) { return suiteBytesOf(p), err }

func (s *suite) typedCases(group string) {
	s.runCase(group, "typed_take_zeroes", (*suite).typedTakeZeroes)
	s.runCase(group, "typed_pin_refuses", (*suite).typedPinRefuses)
}

func (s *suite) typedTakeZeroes() {
	t := s.task(0)
	held, refusal := s.exhaust(t)
	b, data, err := s.pool.typed.take(t, NoWait)
	s.returns("a typed Take from an empty pool", err, refusal)
	s.that("a refusal comes with no Buf and no pointer", b == 0 && data == nil)
	s.free(t, held[0]) // the one buffer to be had is not zero

	b, data, err = s.pool.typed.take(t, NoWait)
	s.ok("a typed Take", err)
	s.between("the type's size", len(data), 1, s.pool.size)
	s.isZero(data)
	s.that("the pointer is to the buffer", suiteAddress(s.pin(t, b)) == suiteAddress(data))
	s.ok("Unpin", t.Unpin(b))
	s.ok("Release", t.Release(b))
	for _, other := range held[1:] {
		s.intact(t, other)
	}
}

func (s *suite) typedPinRefuses() {
	t := s.task(0)
	refused := func(what string, pool *suitePool, t Task, b Buf, want error) {
		data, err := pool.typed.pin(t, b)
		s.returns(what, err, want)
		s.that("a refusal comes with no pointer", data == nil)
	}
	b := s.obtain(t)
	for i := range suitePools {
		if other := &suitePools[i]; other != s.pool && other.typed.pin != nil {
			refused("a Pin with another pool's type", other, t, b, ErrType)
		}
	}
	refused("a typed Pin of another task's buffer", s.pool, System, b, ErrNotHolder)
	data, err := s.pool.typed.pin(t, b)
	s.ok("a typed Pin", err)
	s.that("the pointer is to the buffer, which is as it was", s.intact(t, b) == suiteAddress(data))
	s.ok("Release after one Pin and the refusals", t.Release(b))
	refused("a typed Pin of a freed buffer", s.pool, t, b, ErrStale)

	for i := range suitePools {
		if other := &suitePools[i]; other != s.pool && other.sure > 0 {
			b, err = t.Get(other.pool, NoWait)
			s.ok("Get", err)
			refused("a typed Pin of another pool's buffer", s.pool, t, b, ErrType)
			s.ok("Free", t.Free(b))
		}
	}
	if hasBlocks {
		refused("a typed Pin of a block", s.pool, t, s.alloc(t, 1), ErrType)
	}
}
