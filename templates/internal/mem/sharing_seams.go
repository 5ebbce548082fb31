//mmgen:file hasSharing
//mmgen:seams

package mem

// {hasHeap || hasStats || hasQuotas || hasTrace} The functions from here on are all that this layer knows of the later ones.

// beforeShare ends a move of b that its new holder could not allow.
// {hasCompaction && !moveShared} That is any move, since a shared buffer stays where it is.
func (t Task) beforeShare(s lockState, b Buf, with Task) lockState {
	if hasCompaction && !moveShared {
		return t.stopMove(s, b)
	}
	return t.beforeGive(s, b, with)
}

// onFirstShare tells the later layers that h has just become shared.
func (h handle) onFirstShare() {
	if hasCompaction && !moveShared {
		h.anchor()
	}
	if hasStats {
		h.pool().counts().shared++
	}
	if hasHeap {
		// {hasSleep} A Resize of it that is asleep must now fail.
		noteChange()
	}
}

// afterUnshare undoes onFirstShare.
func (h handle) afterUnshare() {
	if hasCompaction && !moveShared {
		h.unanchor()
	}
	if hasStats {
		h.pool().counts().shared--
	}
}

// onNewHolder charges h to the quota of a task that has just become one of its holders.
func (h handle) onNewHolder(t taskIndex) {
	if hasQuotas {
		t.charge(h)
	}
}

// afterShare records a call of Share that succeeded.
func (h handle) afterShare(t, with taskIndex) {
	if hasTrace {
		record(eventShare, t, uint32(h), uint32(with))
	}
}

// afterRemoveHold notes a change, since the holder that went may have kept the buffer from moving.
func afterRemoveHold() {
	if hasHeap {
		noteChange()
	}
}

// countShared adds a shared buffer to the totals that Check compares with the later layers' counts.
func (c *checker) countShared(h handle) {
	if hasCompaction && !moveShared {
		c.sums.anchors -= weight(uint32(h.place().block()))
	}
	if hasStats {
		c.sums.pools += weight(uint32(h.pool())) << 16
	}
}
