package mem

// A Frame is one burst of samples. The spec gives it a pool, so it may hold no pointer.
type Frame struct {
	Number  uint32
	Samples [24]int16
}
