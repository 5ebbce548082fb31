//go:build tinygo && !tinygo.unicore

//mmgen:file onBoard && !hasHooks

package mem

// Masking interrupts does not keep out another core or thread, so this does not compile.
const _ int = "the memory manager needs one core: build with -scheduler=tasks or -scheduler=none"
