package suite

// A suite runs the cases. There is only one, since there is only one manager.
type suite struct {
	// Under go test these make a subtest and end it. On a board they print.
	runCase func(group, name string, body func(*suite))
	abort   func(suiteFailure)

	steps int    // how many random calls to make
	seed  uint32 // of the random sequence under way, or zero
	calls int    // that it has completed

	//mmgen:if hasTasks
	pool *suitePool // the pool under test, if a pool is
	//mmgen:if hasTasks
	held [max(suiteBuffers, 7)]Buf
	//mmgen:if hasQueues
	queue *suiteQueue // under test
	//mmgen:if hasRaw
	raw *suiteRawPool
	//mmgen:if hasRaw
	taken [suiteRawCount]suitePointer
	//mmgen:if hasTasks
	model suiteModel
	//mmgen:if hasTasks || hasGuards
	seen suiteSeen
}

// suiteState is static, for boards that have no Go heap.
var suiteState suite

// fresh runs one case on a new manager. Afterwards the product has its own hooks again.
func (s *suite) fresh(body func(*suite)) {
	if hasTasks {
		defer OnLeak(leakHook)
	}
	if hasLowMemory {
		defer OnLowMemory(lowMemoryHook)
	}
	if hasGuards {
		defer OnFault(faultHook)
	}
	s.beforeCase()
	s.restart()
	body(s)
	s.ok("Check", Check())
	Init()
}

func (s *suite) restart() {
	s.beforeInit()
	Init()
	if hasTasks || hasGuards {
		s.seen = suiteSeen{}
	}
	if hasTasks {
		OnLeak(suiteOnLeak)
	}
	if hasLowMemory {
		OnLowMemory(suiteOnLowMemory)
	}
	if hasGuards {
		OnFault(suiteOnFault)
	}
}

// suiteSeen is what hooks and other callbacks have been told.
//
//mmgen:if hasTasks || hasGuards
type suiteSeen struct {
	//mmgen:if hasTasks
	leaks, shortages, shortSize int
	//mmgen:if hasTasks
	leak Leak
	//mmgen:if hasTasks
	shortTask, ran Task
	//mmgen:if hasStats
	holdings int
	//mmgen:if hasStats
	holding Holding
	//mmgen:if hasGuards
	faults int
	//mmgen:if hasGuards
	fault Fault
}

//mmgen:if hasTasks
func suiteOnLeak(leak Leak) {
	suiteState.seen.leaks++
	suiteState.seen.leak = leak
}

//mmgen:if hasTasks
func suiteOnLowMemory(t Task, size int) {
	suiteState.seen.shortages++
	suiteState.seen.shortTask, suiteState.seen.shortSize = t, size
}

//mmgen:if hasGuards
func suiteOnFault(fault Fault) {
	suiteState.seen.faults++
	suiteState.seen.fault = fault
}
