//mmgen:file hasCompaction
//mmgen:seams

package mem

// {hasGuards || hasStats} The functions from here on are all that this layer knows of the later ones.

// copiesAtOnce is true since the guards must see a move whole, to check and to leave poison.
func copiesAtOnce() bool { return hasGuards }

func (v *move) copyAtOnce() {
	if hasGuards {
		v.copyGuarded()
	}
}

// beforeCommit counts a move that has copied all of its bytes.
func (v *move) beforeCommit() {
	if hasStats {
		v.count()
	}
}
