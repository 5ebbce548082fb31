//mmgen:file hasBlocks && hasPointers

package suite

import "slices"

// suitePointers is the model of the random calls: a list of the pointers that are alive and not in a call.
type suitePointers struct {
	*suite
	random suiteSource
	tasks  []Task
	live   []suitePlain
	leaks  int
}

func (s *suite) pointersSurviveRandomCalls() {
	for seed := range uint32(max(s.steps/400, 1)) {
		s.restart()
		d := suitePointers{suite: s, random: suiteSourceOf(seed + 1), tasks: []Task{System, s.task(0)}}
		if suiteTasks > 1 {
			d.tasks = append(d.tasks, s.task(0))
		}
		for n := range 400 {
			s.interrupt(func() { d.call(d.random.draw(12) + n/100%2*4) }, func(int) {
				if seed%2 == 1 && d.random.draw(6) == 0 {
					d.call(d.random.draw(16))
				}
			})
			if hasGarbageFree && d.random.draw(60) == 0 {
				d.replaceTask(1 + d.random.draw(len(d.tasks)-1))
			}
			s.ok("Check", Check())
			if hasSlabs {
				d.holesAreKnown()
			}
		}
		for _, p := range d.live {
			s.mfree(p)
		}
		s.whole()
		s.equal("leaks reported", s.seen.leaks, d.leaks)
	}
}

func (d *suitePointers) size() int {
	return 1 + d.random.draw(min([...]int{16, 64, 64, 200, 520, 520, 2000}[d.random.draw(7)], suiteLargest))
}

func (d *suitePointers) call(dice int) {
	if dice < 7 || len(d.live) == 0 {
		t, size, align := d.tasks[d.random.draw(len(d.tasks))], d.size(), 1<<max(d.random.draw(32)-24, 0)
		p, err := t.allocPlainAligned(size, align, NoWait)
		d.that("a request gives a pointer or an error", (p == nil) != (err == nil))
		if err == nil {
			d.between("usable bytes", plainSize(p), size, size+max(align, 8)-1)
			d.live = append(d.live, d.alignedPlain(t, p, size, align))
		} else if max(size, 128)+2*align+8 <= suiteLargest {
			d.mayBeRefused(err)
		}
		return
	}
	i := d.random.draw(len(d.live))
	p := d.live[i]
	d.live = slices.Delete(d.live, i, i+1)
	switch dice {
	case 7:
		if into := d.random.draw(len(p.data)); into != 0 {
			d.refusesPointer(&p.data[into])
		}
		for range d.random.draw(30) {
			Step()
		}
	case 8, 9:
		p = d.realloc(p, d.size())
	default:
		d.mfree(p)
		return
	}
	d.live = append(d.live, p)
}

func (d *suitePointers) realloc(p suitePlain, size int) suitePlain {
	moved := suiteRealloc(&p.data[0], size)
	d.that("shrinking never fails", size > len(p.data) || moved != nil)
	mayMove := size > len(p.data) || hasSlabs && size <= 504 && size < len(p.data)-len(p.data)/8
	d.that("a pointer shrinks where it is, unless it goes to a smaller cell", mayMove || moved == &p.data[0])
	if moved == nil {
		d.equal("size after a refusal", plainSize(&p.data[0]), len(p.data))
		return p
	}
	kept := min(size, len(p.data))
	d.between("bytes that kept their value", suiteMismatch(suitePlainBytes(moved, kept), p.seed), kept-1, kept)
	return d.alignedPlain(p.owner, moved, size, p.align)
}

// holesAreKnown works out the holes from the pointers that are alive, and compares the manager's view of them.
// It leaves out the slabs of ended tasks, whose cells the model has forgotten.
//
//mmgen:if hasSlabs
func (d *suitePointers) holesAreKnown() {
	used := map[offset]offset{}
	for _, p := range d.live {
		used[arenaOffset(address(&p.data[0]))] = offset(len(p.data))
	}
	for b := block(0).above(); b != 0; b = b.above() {
		if b.bytes() == 0 || !slab(b).exists() || !slab(b).task().task().alive() {
			continue
		}
		var run, widest offset
		for at := b.at().start; at < b.at().end; at += max(used[at], 8) {
			if run += 8; used[at] != 0 {
				run = 0
			}
			widest = max(widest, run)
		}
		d.equal("a slab's widest hole", int(slab(b).room()), int(widest))
		d.that("a slab has a cell", widest < b.bytes())
	}
}

//mmgen:if hasGarbageFree
func (d *suitePointers) replaceTask(i int) {
	t := d.tasks[i]
	d.ok("Exit", t.Exit())
	d.live = slices.DeleteFunc(d.live, func(p suitePlain) bool {
		if p.owner == t {
			d.refusesPointer(&p.data[0])
			d.leaks++
		}
		return p.owner == t
	})
	d.tasks[i] = d.task(0)
}
