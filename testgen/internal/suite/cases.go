package suite

// plainCases runs every case that this spec has the features and the room for.
func (s *suite) plainCases() {
	s.runCase("errors", "texts", (*suite).errorsHaveTexts)
	if hasRaw {
		for i := range suiteRawPools {
			s.raw = &suiteRawPools[i]
			s.rawCases(s.raw.name)
			if hasWipe && !hasGuards {
				s.runCase(s.raw.name, "init_wipes", (*suite).noRawByteOutlivesInit)
			}
		}
	}
	if hasTasks {
		s.taskCases()
	}
	if hasPools {
		s.runCase("pools", "fit", (*suite).fitFindsSmallest)
		for i := range suitePools {
			s.pool = &suitePools[i]
			s.poolCases(s.pool.name)
		}
		s.pool = nil
	}
	if hasBlocks {
		s.heapCases()
	}
	if hasTaskPools {
		s.taskPoolCases()
	}
}

// randomCases come last, since the others tell more plainly what is wrong.
//
//mmgen:if hasTasks
func (s *suite) randomCases() {
	s.runCase("model", "random_calls", (*suite).agreesWithModel)
	s.runCase("intruders", "between_critical_sections", (*suite).survivesIntruders)
}

// holderCases are about one buffer of the pool under test, or else one heap block.
//
//mmgen:if hasTasks
func (s *suite) holderCases(group string) {
	s.runCase(group, "misuse_changes_nothing", (*suite).misuseChangesNothing)
	s.runCase(group, "pins_nest", (*suite).pinsNest)
	if hasWipe && !hasGuards {
		s.runCase(group, "wipe", (*suite).noByteOutlivesItsBuffer)
		s.runCase(group, "init_wipes", (*suite).noByteOutlivesInit)
	}
	s.runCase(group, "release", (*suite).releaseUnpinsAndFrees)
	s.runCase(group, "with_keeps_its_bytes", (*suite).withKeepsItsBytes)
	s.runCase(group, "with_outlasts_exit", (*suite).withOutlastsExit)
	s.runCase(group, "give", (*suite).givePassesHold)
	s.runCase(group, "ended_task", (*suite).endedTaskIsSweptUp)
	s.runCase(group, "stale_after_init", (*suite).initMakesAllStale)
	if hasSharing && suiteShares >= 2 {
		s.runCase(group, "last_holder_frees", (*suite).lastHolderFrees)
		s.runCase(group, "one_holder_ends", (*suite).oneHolderEnds)
	}
	if hasQuotas {
		s.runCase(group, "quota", (*suite).quotaIsExact)
	}
	if hasGuards {
		s.guardCases(group)
	} else {
		s.runCase(group, "overrun_spares_bookkeeping", (*suite).overrunSparesBookkeeping)
	}
	if s.canRunOut() {
		if hasLowMemory {
			s.runCase(group, "low_memory_hook", (*suite).refusalCallsHook)
		}
		if hasSleep {
			s.waitingCases(group)
		}
	}
}

func (s *suite) errorsHaveTexts() {
	s.hasText(ErrNoMemory, "no memory")
	s.hasText(ErrTimeout, "timed out")
	s.hasText(ErrStale, "handle")
	s.hasText(ErrNotHolder, "holder")
	s.hasText(ErrPinned, ": pinned")
	s.hasText(ErrNotPinned, "not pinned")
	s.hasText(ErrTask, "task")
	s.hasText(ErrSize, "size")
	s.hasText(ErrLimit, "limit")
	s.hasText(ErrCorrupt, "corrupt")
	if hasTasks {
		s.hasText(ErrInit, "Init")
	}
	if hasTypes {
		s.hasText(ErrType, "type")
	}
	if hasQuotas {
		s.hasText(ErrQuota, "quota")
	}
}

func (s *suite) hasText(err error, words string) {
	text := err.Error()
	for len(text) >= len(words) && text[:len(words)] != words {
		text = text[1:]
	}
	s.that("the error's text says what is wrong", len(text) >= len(words))
}
