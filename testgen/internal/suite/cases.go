package suite

// allCases runs every case that this spec has the features and the room for.
// {hasTasks} The random calls come last, since the others tell more plainly what is wrong.
func (s *suite) allCases() {
	if hasRaw {
		for i := range suiteRawPools {
			s.raw = &suiteRawPools[i]
			s.rawCases(s.raw.name)
		}
	}
	if hasTasks {
		s.runCase("tasks", "limit", (*suite).tasksStopAtLimit)
		s.runCase("tasks", "run", (*suite).runEndsItsTask)
	}
	if hasPools {
		for i := range suitePools {
			s.pool = &suitePools[i]
			if hasStatic || s.pool.sure > 0 {
				s.poolCases(s.pool.name)
			}
		}
	}
	if hasPools && hasHeap {
		s.pool = nil
	}
	if hasHeap {
		s.runCase("heap", "bad_sizes", (*suite).badSizesAreRefused)
	}
	if hasBlocks {
		s.heapCases()
	}
	if hasTaskPools {
		s.taskPoolCases()
	}
	if hasQueues && hasBuffers {
		for i := range suiteQueues {
			s.queue = &suiteQueues[i]
			s.queueCases(s.queue.name)
		}
	}
	if hasTasks {
		s.runCase("model", "random_calls", (*suite).agreesWithModel)
	}
}

// holderCases are about one buffer of the pool under test.
// {hasHeap} With no pool under test, they are about a heap block.
//
//mmgen:if hasTasks
func (s *suite) holderCases(group string) {
	s.runCase(group, "misuse_changes_nothing", (*suite).misuseChangesNothing)
	s.runCase(group, "ended_task", (*suite).endedTaskIsSweptUp)
	s.runCase(group, "cancel", (*suite).canceledTaskKeepsItsBuffer)
	if hasGarbageFree {
		s.runCase(group, "reclaim_comes_before_refusal", (*suite).requestCollects)
	}
	if hasSharing && suiteShares >= 2 {
		s.runCase(group, "last_holder_frees", (*suite).lastHolderFrees)
		s.runCase(group, "one_holder_ends", (*suite).oneHolderEnds)
	}
	if hasStats {
		s.runCase(group, "task_stats", (*suite).taskStatsFollowBuffer)
		s.runCase(group, "leak_is_found_by_name", (*suite).leakIsFoundByName)
		s.runCase(group, "peaks_start_again", (*suite).peaksStartAgain)
	}
	if hasQuotas {
		s.runCase(group, "quota", (*suite).quotaIsExact)
	}
	if hasWipe && !hasGuards {
		s.runCase(group, "wipe", (*suite).noByteOutlivesItsBuffer)
		s.runCase(group, "init_wipes", (*suite).noByteOutlivesInit)
	}
	if hasGuards {
		s.guardCases(group)
	} else {
		s.runCase(group, "overrun_spares_bookkeeping", (*suite).overrunSparesBookkeeping)
	}
	if hasSleep && (hasStatic || s.canRunOut()) {
		s.runCase(group, "wait_times_out", (*suite).waitTimesOut)
		s.runCase(group, "most_urgent_first", (*suite).mostUrgentIsServedFirst)
		s.runCase(group, "cancel_ends_a_wait", (*suite).cancelEndsWait)
	}
}
