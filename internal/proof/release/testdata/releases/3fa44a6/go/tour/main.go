// Tour uses each part of the manager, and prints what came of it.
package main

import (
	"errors"
	"os"

	"example.com/mem/mem"
)

func show(what string, err error) {
	if err == nil {
		println(what, "-> ok")
	} else {
		println(what, "->", err.Error())
	}
}

func must[T any](value T, err error) T {
	if err != nil {
		panic(err.Error())
	}
	return value
}

func main() {
	mem.Init()
	a, b := must(mem.NewTask(1)), must(mem.NewTask(2))
	handles(a, b)
	waiting(a, b)
	compaction(a)
	limits(a)
	garbage(b)

	p := mem.GetDma()
	println("raw pool is empty:", mem.GetDma() == nil)
	show("raw free", mem.FreeDma(p))
	show("raw free again", mem.FreeDma(p))

	show("last exit", a.Exit())
	mem.Reclaim()
	println("largest gap at the end:", mem.HeapStats().Largest)
	show("check", mem.Check())
	os.Exit(7)
}

func handles(a, b mem.Task) {
	buf := must(a.Get(must(mem.Fit(40)), mem.NoWait))
	copy(must(a.Pin(buf)), "hello")
	show("free while pinned", a.Free(buf))
	show("unpin", a.Unpin(buf))
	show("unpin again", a.Unpin(buf))
	show("foreign free", b.Free(buf))
	show("share", a.Share(buf, b))
	show("first holder's free", a.Free(buf))
	show("with", b.With(buf, func(data []byte) { println("shared:", string(data[:5]), len(data)) }))
	show("give", b.Give(buf, mem.System))
	show("free", mem.System.Free(buf))
	err := mem.System.Free(buf)
	show("double free", err)

	want := mem.ErrTask
	want = mem.ErrStale // the errors are of one type
	println("errors compare:", err == want, errors.Is(err, mem.ErrStale), errors.Is(err, mem.ErrTask), int(want))
}

func waiting(a, b mem.Task) {
	first, second := must(a.TryGet(mem.PoolMessage)), must(a.TryGet(mem.PoolMessage))
	_, err := b.Get(mem.PoolMessage, mem.NoWait)
	show("empty pool", err)
	_, err = b.Get(mem.PoolMessage, 2)
	show("timed wait", err)
	go a.Free(first)
	show("free after a wait", b.Free(must(b.Get(mem.PoolMessage, mem.Forever))))
	show("free the other", a.Free(second))
	stats := mem.PoolMessage.Stats()
	println("pool in use, peak, refused:", stats.InUse, stats.Peak, stats.Refused)
}

func compaction(t mem.Task) {
	var blocks [4]mem.Buf
	for i := range blocks {
		blocks[i] = must(t.Alloc(1024, mem.NoWait))
		t.With(blocks[i], func(data []byte) { data[1023] = byte(i) })
	}
	t.Free(blocks[0])
	t.Free(blocks[2])
	large := must(t.Alloc(2048, mem.NoWait))
	println("two gaps joined:", must(t.Size(large)))
	for _, i := range []int{1, 3} {
		t.With(blocks[i], func(data []byte) { println("block", i, "holds", data[1023]) })
		t.Free(blocks[i])
	}
	t.Free(large)
}

func limits(t mem.Task) {
	_, err := t.Alloc(4097, mem.Forever)
	show("more than the arena", err)
	t.SetQuota(100)
	_, err = t.Alloc(200, mem.NoWait)
	show("past the quota", err)
	t.SetQuota(0)
	show("a fourth task", mem.Run(0, func(mem.Task) error {
		_, err := mem.NewTask(0)
		println("is ErrLimit:", err == mem.ErrLimit)
		return err
	}))
}

func garbage(t mem.Task) {
	mem.OnLeak(func(l mem.Leak) { println("leak:", l.Task == t, l.Size) })
	must(t.Get(must(t.NewPool(24, 2, mem.NoWait)), mem.NoWait))
	must(t.Alloc(104, mem.NoWait))
	println("held:", must(t.Stats()).Bytes)
	show("exit", t.Exit())
	show("exit again", t.Exit())
	println("collected:", mem.Collect())
}
