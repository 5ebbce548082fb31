//mmgen:file hasStats || hasQuotas

package mem

// checkCounters subtracts the manager's counters from the totals that Check has added up, which should leave zero.
func (c *checker) checkCounters() {
	if hasStats {
		for p := range poolIndex(poolSlots) {
			counts := p.counts()
			if hasStatic {
				c.sums.pools -= weight(uint32(p)) * counts.inUse
			}
			if hasSharing {
				c.sums.pools -= weight(uint32(p)) << 16 * counts.shared
			}
			c.expect(p == 0 || p.inUse() <= counts.peak && counts.peak <= p.limit(), badPool)
			c.next()
		}
	}
	if hasQuotas {
		for t := range taskIndex(taskSlots) {
			c.sums.tasks -= weight(uint32(t)) * uint32(t.quota().held)
			c.next()
		}
	}
}
