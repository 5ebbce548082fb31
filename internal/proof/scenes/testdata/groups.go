package suite

import "testing"

// TestScenes runs every scene that this spec has the features and the room for.
func TestScenes(t *testing.T) {
	s := suiteOnHost()
	s.runCase = func(group, name string, body func(*suite)) {
		t.Run(group+"/"+name, func(t *testing.T) { s.test(t, body) })
	}
	s.allScenes()
}

func (s *suite) allScenes() {
	s.runCase("errors", "texts", (*suite).errorsHaveTexts)
	if hasRaw {
		for i := range suiteRawPools {
			s.raw = &suiteRawPools[i]
			s.runCase(s.raw.name, "check_notices_damage", (*suite).rawDamageIsNoticed)
			s.runCase(s.raw.name, "refuses_a_far_pointer", (*suite).rawRefusesFarPointer)
			s.runCase(s.raw.name, "cache_lines", (*suite).rawOwnsItsLines)
		}
	}
	if hasTasks {
		s.runCase("tasks", "ended_is_refused", (*suite).endedTaskIsRefused)
		s.runCase("tasks", "cancel_is_for_one_task", (*suite).cancelIsForOneTask)
		s.runCase("tasks", "before_init", (*suite).callsBeforeInitSaySo)
	}
	if hasPools {
		s.runCase("pools", "fit", (*suite).fitFindsSmallest)
		for i := range suitePools {
			s.pool = &suitePools[i]
			s.poolScenes(s.pool.name)
		}
		s.pool = nil
	}
	if hasStatic && !onePool && hasSleep && suiteTasks >= 4 {
		s.runCase("pools", "share_the_wait_list", (*suite).twoPoolsShareTheWaitList)
		s.runCase("pools", "serve_their_own_sleepers", (*suite).poolsServeTheirOwnSleepers)
	}
	s.runCase("memory", "is_aligned_anywhere", (*suite).regionsAreAlignedAnywhere)
	if hasHeap || hasStats || hasQuotas {
		s.runCase("check", "weights_differ", (*suite).weightsDiffer)
	}
	if hasTasks {
		s.runCase("check", "notices_damage", (*suite).damageIsNoticed)
		s.runCase("check", "before_init", (*suite).checkBeforeInit)
	}
	if hasTaskPools {
		s.taskPoolScenes()
	}
	if hasBlocks {
		s.holderScenes("heap")
	}
	// These lay blocks side by side in a heap of one piece.
	if hasBlocks && !hasRegions {
		s.gapScenes()
		s.heapInsideScenes()
	}
	if hasRegions {
		s.regionScenes()
	}
	if hasQueues {
		s.queueScenes()
	}
	if hasBlocks && hasPointers {
		s.pointerCases()
	}
	if hasTasks {
		s.runCase("intruders", "between_critical_sections", (*suite).survivesIntruders)
	}
}

//mmgen:if hasPools
func (s *suite) poolInsideScenes(group string) {
	s.runCase(group, "cache_lines", (*suite).poolOwnsItsLines)
	s.runCase(group, "slices_ignore_strangers", (*suite).slicesIgnoreStrangers)
	if hasGuards {
		s.runCase(group, "oldest_is_reused_first", (*suite).oldestIsReusedFirst)
	}
	if !hasWipe && (hasStatic || !hasGuards) {
		s.runCase(group, "one_critical_section", (*suite).plainCallsTakeOneSection)
	}
	if hasSharing && hasGarbageFree && suiteShares >= 2 && suiteTasks >= 2 {
		s.runCase(group, "shares_come_back", (*suite).sharesComeBack)
		if suiteShares <= min(s.pool.sure, suiteBuffers) {
			s.runCase(group, "shares_come_back_after_one_task", (*suite).sharesComeBackAfterOneTask)
		}
	}
	if hasGarbageFree {
		s.sweepCases(group)
	}
	if hasSleep && s.canRunOut() {
		s.waitListCases(group)
	}
	if hasQuotas && hasSleep && s.canRunOut() && s.pool.sure > 1 {
		s.runCase(group, "sleeper_keeps_to_its_quota", (*suite).sleeperKeepsToItsQuota)
	}
	if p := s.pool; p.sure == p.count && p.count <= min(300, suiteBuffers) {
		s.raceCases(group)
	}
	if hasGuards {
		s.blameCases(group)
	}
	if hasBlocks && !hasRegions && s.hasRoomForScenes() {
		s.poolSceneCases(group)
	}
}

// hasRoomForScenes reports whether a chunk of the pool under test can be laid between blocks.
//
//mmgen:if hasPools && hasBlocks
func (s *suite) hasRoomForScenes() bool {
	p := s.pool
	return p.count > p.reserve && p.reserve+p.chunk+4 <= suiteBuffers && suiteMostBlocks >= 4 &&
		suitePadding == 0 && 3*p.chunkRoom()+256 <= suiteRoom
}

//mmgen:if hasPools && hasBlocks
func (s *suite) poolSceneCases(group string) {
	if hasStats && s.pool.align <= 8 {
		s.runCase(group, "grows_into_the_last_bytes", (*suite).growsIntoTheLastBytes)
	}
	if p := s.pool; hasStats && p.align <= 8 && p.chunk > 1 && p.count-p.reserve >= p.chunk && (p.count-p.initial)%p.chunk == 0 && (p.initial-p.reserve)%p.chunk == 0 {
		s.runCase(group, "free_slots_short_of_a_chunk", (*suite).freeSlotsShortOfChunk)
	}
	if hasSleep && suiteTasks >= 2 && s.pool.align <= 8 {
		s.runCase(group, "spare_chunk_is_kept_for_sleeper", (*suite).spareChunkIsKeptForSleeper)
		s.runCase(group, "new_chunk_is_kept_for_sleeper", (*suite).newChunkIsKeptForSleeper)
		s.runCase(group, "hopeless_sleeper", (*suite).hopelessSleeperHoldsUpNobody)
		if p := s.pool; p.count-p.reserve > p.chunk && p.stride >= 8 {
			s.runCase(group, "two_spare_chunks", (*suite).twoSpareChunksAreKeptForSleeper)
		}
	}
	if hasSleep && suiteTasks >= 3 && suiteMostBlocks > 7 && suiteTile > suitePadding+16 && s.pool.reserve+s.pool.chunk+16 <= suiteBuffers {
		s.poolSleeperCases(group)
	}
	if hasGuards && hasCompaction && mayOverlap && !s.pool.fixed {
		s.runCase(group, "blames_a_slid_chunk", (*suite).slidChunkIsBlamed)
		s.runCase(group, "shuffle_builds_a_chunk", (*suite).shuffleBuildsChunk)
	}
	if p := s.pool; hasCompaction && hasStats && !p.fixed && p.chunk > 1 && p.initial-p.reserve <= 0 && p.count-p.reserve >= 2*p.chunk && p.reserve+2*p.chunk <= suiteBuffers {
		s.runCase(group, "packs_into_a_pinned_chunk", (*suite).packsIntoPinnedChunk)
	}
	if hasCompaction && hasStats && !s.pool.fixed {
		s.runCase(group, "packs_fuller_chunks", (*suite).packsFullerChunks)
	}
	if p := s.pool; hasCompaction && !p.fixed && p.chunk == 1 && p.reserve > 0 {
		s.runCase(group, "last_slot_is_a_target", (*suite).lastSlotIsTakenInMidMove)
	}
	if p := s.pool; hasCompaction && !p.fixed && p.align <= 8 {
		s.runCase(group, "slides_to_serve_a_request", (*suite).largeBufferSlidesToServe)
	}
	if hasCompaction && (mayOverlap || s.pool.stride <= suiteLongestTear) && hasStats && !s.pool.fixed {
		s.runCase(group, "slides_again", (*suite).chunkSlidesAgain)
		s.runCase(group, "calls_in_mid_move", (*suite).chunkMovesYieldToCalls)
		if s.pool.align <= 8 && suiteMostBlocks >= suitePieces+2 && suiteRoom > suitePieces*suiteSpan(64) {
			s.runCase(group, "cheapest_remedy_first", (*suite).cheapestRemedyComesFirst)
		}
	}
}

//mmgen:if hasBlocks
func (s *suite) heapInsideScenes() {
	if hasSleep && s.canRunOut() {
		s.waitListCases("heap")
	}
	if suiteMostBlocks > 7 && suiteTile > suitePadding+16 {
		s.overloadCases()
		s.resizeCases()
		if hasSleep && suiteTasks >= 3 {
			s.sleeperCases()
		}
	}
	if hasGuards && suiteMostBlocks >= 4 && suiteTile > suitePadding+16 {
		s.blameCases("heap")
		if hasCompaction {
			s.runCase("heap", "shuffle_needs_room", (*suite).shuffleNeedsRoom)
			s.runCase("heap", "move_into_written_memory", (*suite).moveFindsWriteAfterFree)
		}
	}
	if suiteMostBlocks < suitePieces+2 || suiteTile < suitePadding+256 {
		return
	}
	s.searchCases()
	if hasPools && hasWipe && !hasGuards {
		s.runCase("heap", "block_goes_as_it_is_wiped", (*suite).bufferGoesAsItIsWiped)
	}
	if !firstFit {
		s.runCase("heap", "gap_at_hand_takes_no_walk", (*suite).gapAtHandTakesNoWalk)
	}
	if hasCompaction && hasStats && suitePadding == 0 {
		s.runCase("heap", "slides_the_fewest", (*suite).slidesTheFewest)
		s.runCase("heap", "dropped_slide_is_retried", (*suite).droppedSlideIsRetried)
	}
	if suitePadding == 0 {
		s.runCase("heap", "search_finds_lowest_gap", (*suite).searchFindsLowestGap)
	}
	if hasTaskPools && hasStats {
		s.runCase("task_pools", "come_in_quarters", (*suite).taskPoolComesInQuarters)
	}
	if hasPools && hasTaskPools && hasGarbageFree && !hasWipe { // with wipe, Exit itself sweeps
		s.runCase("task_pools", "go_as_they_grow", (*suite).poolGoesAsItGrows)
	}
	if hasCompaction && hasTaskPools && hasGarbageFree {
		s.runCase("task_pools", "go_in_mid_move", (*suite).taskPoolGoesInMidMove)
	}
	if hasSleep && suiteTasks >= 2 {
		s.runCase("heap", "ends_under_a_stream_of_interrupts", (*suite).endsUnderInterrupts)
		if hasStats && !strictOrder {
			s.runCase("heap", "no_sleeper_is_overlooked", (*suite).noSleeperIsOverlooked)
		}
		s.runCase("heap", "sleeper_in_hook", (*suite).sleeperInHookHoldsUpNobody)
		if suiteMostBlocks <= min(300, suiteRoom/suiteSpan(1)) {
			s.runCase("heap", "sleeper_outlasts_full_table", (*suite).sleeperOutlastsFullTable)
		}
	}
}

// suitePieces is how many blocks, gaps and chunks a random layout has.
//
//mmgen:if hasBlocks
const suitePieces = 9

// interrupt runs call, and handler each time that call lets go of the lock to take it again.
// It returns how often that was.
//
//mmgen:if hasTasks
func (s *suite) interrupt(call func(), handler func(n int)) (n int) {
	inside := false
	defer suiteBetweenSections(onPause) // which may be a scheduler's
	suiteBetweenSections(func() {
		if !inside {
			inside = true
			handler(n)
			n, inside = n+1, false
		}
	})
	call()
	return n
}

// atSomeMoments plays a scene with its event ever later, until the scene says that the event came too late.
// It tries each of the first moments, and then fewer and fewer, so a large heap does not take much longer.
//
//mmgen:if hasBlocks && hasCompaction && (hasSleep || overlapToServe) || hasRegions || hasQueues || hasPools && hasQuotas && hasSleep
func (s *suite) atSomeMoments(scene func(moment int) (came bool)) {
	dense := min(1+s.steps/1000, 16)
	for moment := 0; scene(moment); {
		moment += 1 + moment/dense
	}
}

// pauses returns how often a call let go of the lock to take it again.
//
//mmgen:if hasTasks
func (s *suite) pauses(call func()) int { return s.interrupt(call, func(int) {}) }

//mmgen:if hasPools
func (s *suite) plainCallsTakeOneSection() {
	t := s.task(0)
	s.free(t, s.obtain(t)) // which builds a chunk, if need be
	s.ok("Check", Check())
	s.equal("pauses", s.interrupt(func() {
		s.free(t, s.obtain(t))
		b, _, err := t.TryTake(s.pool.pool)
		s.ok("TryTake", err)
		s.ok("Release", t.Release(b))
		b, _, err = t.Take(s.pool.pool, Forever)
		s.ok("Take", err)
		s.ok("Release", t.Release(b))
		s.ok("TryGet", suiteErr(t.TryGet(s.pool.pool)))
	}, func(int) {}), 0)
}
