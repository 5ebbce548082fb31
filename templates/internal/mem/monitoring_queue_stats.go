//mmgen:file hasStats && hasQueues

package mem

// The queueCounts are the counters behind one queue's QueueStats.
type queueCounts struct {
	peak, sent, refused uint32
	//mmgen:if hasSleep
	waits uint32
}

//go:nobounds
func (q Queue) counts() *queueCounts { return &m.stats.queues[q-1] }

// countSend notes that q has one more message.
func (q Queue) countSend() {
	q.counts().sent++
	q.counts().peak = max(q.counts().peak, q.at().length)
}

// QueueStats describes a queue. Its counts of events run from Init.
type QueueStats struct {
	Depth   int // the most messages that it may have
	Length  int // the messages that it has now
	Peak    int // the most that Length has been
	Sent    int // messages that were put in it
	Refused int // sends that found no room
	Waits   int // sends and receives that slept
}

// Stats describes q. It returns zeros for a queue that does not exist.
// Constant time. Safe in an interrupt handler.
func (q Queue) Stats() (stats QueueStats) {
	s := lock()
	if System.alive() && q.exists() {
		counts := q.counts()
		stats = QueueStats{
			Depth: int(q.spec().depth), Length: int(q.at().length), Peak: int(counts.peak),
			Sent: capped(counts.sent), Refused: capped(counts.refused),
		}
		if hasSleep {
			stats.Waits = capped(counts.waits)
		}
	}
	unlock(s)
	return stats
}
