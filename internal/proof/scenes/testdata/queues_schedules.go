//mmgen:file hasQueues

package suite

import "slices"

// A suiteTraffic has tasks send, receive, change priority, be canceled and die in an order that a seed decides, while a
// handler sends, receives and drains. Whenever all is still, no sleeper may lack what is there, and no message may be lost.
type suiteTraffic struct {
	*suiteKernel
	random   suiteSource
	sends    map[*suiteThread]Buf // the buffer of each sender
	canceled map[*suiteThread]bool
	messages int // that have been sent, less those received or drained
}

func (s *suite) noMessageIsLost() {
	for seed := range uint32(s.steps / 100) {
		s.inKernel(func(c *suiteKernel) {
			d := suiteTraffic{suiteKernel: c, random: suiteSourceOf(seed + 1), sends: map[*suiteThread]Buf{}, canceled: map[*suiteThread]bool{}}
			for range 12 {
				for range 1 + d.random.draw(8) {
					d.meddle()
					if len(d.threads) != 0 {
						d.step(d.threads[d.random.draw(len(d.threads))], d.random.draw(4))
					}
				}
				d.expectStill()
			}
			for len(d.threads) != 0 {
				d.kill(d.threads[0])
			}
			d.equal("messages that are left", suiteRx.Drain(), d.messages)
			d.whole()
		})
	}
}

func (d *suiteTraffic) meddle() {
	priority := uint8(d.random.draw(3))
	switch dice := d.random.draw(12); {
	case dice < 3 && len(d.threads) < 5:
		w, b := d.sender(priority)
		d.sends[w] = b
	case dice < 6 && len(d.threads) < 5:
		d.receiver(priority)
	case dice < 8 || len(d.threads) == 0:
		d.handle()
	default:
		w := d.threads[d.random.draw(len(d.threads))]
		switch dice {
		case 8:
			d.canceled[w] = true
			d.ok("Cancel", w.task.Cancel())
		case 9:
			d.kill(w)
		default:
			d.ok("SetPriority", w.task.SetPriority(priority))
		}
	}
	d.ok("Check", Check())
}

// handle makes one of a handler's calls, or drains the queue.
func (d *suiteTraffic) handle() {
	switch dice := d.random.draw(7); {
	case dice == 0:
		d.messages -= suiteRx.Drain()
	case dice < 4:
		if b := d.anyBuffer(System); System.TrySend(suiteRx, b, 1) == nil {
			d.messages++
		} else {
			d.free(System, b)
		}
	default:
		if b, _, err := System.TryReceive(suiteRx); err == nil {
			d.intact(System, b)
			d.ok("Release", System.Release(b))
			d.messages--
		}
	}
}

// retire takes the outcome of a call that has returned, and ends its task.
func (d *suiteTraffic) retire(w *suiteThread) {
	b, isSender := d.sends[w]
	switch {
	case w.err != nil:
		d.that("only a canceled task's call fails", d.canceled[w] && suiteIs(w.err, ErrCanceled))
		d.free(w.task, b)
	case isSender:
		d.that("the sender has let go", suiteErr(w.task.Size(b)) != nil)
		d.messages++
	default:
		d.intact(w.task, w.buf)
		d.ok("Release", w.task.Release(w.buf))
		d.messages--
	}
	d.ok("Exit", w.task.Exit())
	d.forget(w)
}

// kill ends a task wherever its call has got to. It first looks at what the task holds, which tells whether the call has had its effect.
func (d *suiteTraffic) kill(w *suiteThread) {
	if w.done {
		d.retire(w)
		return
	}
	held, err := w.task.Stats()
	d.ok("Stats", err)
	holds := held.Buffers + held.Blocks
	if _, isSender := d.sends[w]; isSender {
		d.messages += 1 - holds
	} else {
		d.messages -= holds
	}
	d.ok("Exit", w.task.Exit())
	d.run(w)
	d.that("the call of a killed task returns", w.done)
	d.forget(w)
}

func (d *suiteTraffic) forget(w *suiteThread) {
	d.threads = slices.DeleteFunc(d.threads, func(other *suiteThread) bool { return other == w })
}

func (d *suiteTraffic) expectStill() {
	d.settle(0)
	for _, w := range slices.Clone(d.threads) {
		if w.done {
			d.retire(w)
		}
	}
	length := suiteRx.Stats().Length
	d.equal("messages in the queue", length, d.messages)
	for _, w := range d.threads {
		d.that("a canceled task does not sleep", !d.canceled[w])
		if _, isSender := d.sends[w]; isSender {
			d.equal("messages in a queue that a sender waits for", length, d.queue.depth)
		} else {
			d.equal("messages in a queue that a receiver waits for", length, 0)
		}
	}
}
