//mmgen:file hasTasks

package suite

func (s *suite) tasksStopAtLimit() {
	var last Task
	for i := range suiteTasks {
		t := s.task(uint8(i))
		s.that("each task is new", t != 0 && t != System && t != last)
		last = t
	}
	s.that("no limit has been reached yet", LastLimit() == "")
	s.returns("NewTask past the limit", suiteErr(NewTask(0)), ErrLimit)
	s.that("LastLimit names the key", LastLimit() == "tasks")
	if hasHeapStats {
		s.equal("Tasks", HeapStats().Tasks, suiteTasks)
	}
	s.ok("Exit", last.Exit())
	s.that("a slot used again gives another Task", s.task(0) != last)
	s.returns("Exit of the slot's last task", last.Exit(), ErrTask)
	s.returns("Run past the limit", Run(0, suiteRunBody), ErrLimit)
}

func (s *suite) runEndsItsTask() {
	s.returns("Run", Run(0, suiteRunBody), ErrTimeout)
	s.returns("Exit after Run", s.seen.ran.Exit(), ErrTask)
}

func suiteRunBody(t Task) error {
	suiteState.seen.ran = t
	suiteState.returns("a call by Run's task", t.Free(0), ErrStale)
	return ErrTimeout
}
