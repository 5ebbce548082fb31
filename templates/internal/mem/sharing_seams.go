//mmgen:file hasSharing
//mmgen:seams

package mem

// {hasHeap || hasStats || hasQuotas || hasTrace} The functions from here on are all that this layer knows of the later ones.

// {!moveShared} beforeShare makes b's bytes stand still, since a shared buffer does not move.
// {moveShared} beforeShare does for a new holder what beforeGive does.
func (t Task) beforeShare(s lockState, b Buf, with Task) lockState {
	if hasCompaction && !moveShared {
		return t.stopMove(s, b)
	}
	return t.beforeGive(s, b, with)
}

// onFirstShare is for a buffer that has just become shared.
func (h handle) onFirstShare() {
	if hasCompaction && !moveShared {
		h.anchor()
	}
	if hasStats {
		h.pool().counts().shared++
	}
	if hasHeap {
		noteChange() // A Resize of it that is asleep must now fail.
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

// onNewHolder is for a task that Share has just made a holder of h.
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

// countShared adds a shared buffer to the totals that the later layers keep of them.
func (c *checker) countShared(h handle) {
	if hasCompaction && !moveShared {
		c.sums.anchors -= weight(uint32(h.place().block()))
	}
	if hasStats {
		c.sums.pools += weight(uint32(h.pool())) << 16
	}
}
