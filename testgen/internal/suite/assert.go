package suite

// A suiteFailure is an expectation that was not met. It comes in pieces, so that a board need not build a string.
type suiteFailure struct {
	what              string
	relation          string // between got and want, if it is about numbers
	got, want         int
	gotText, wantText string // if it is about errors
}

func (f suiteFailure) write(text func(string), number func(int)) {
	text(f.what)
	switch {
	case f.gotText != "":
		for _, piece := range [...]string{": got ", f.gotText, ", want ", f.wantText} {
			text(piece)
		}
	case f.relation != "":
		text(": got ")
		number(f.got)
		text(f.relation)
		number(f.want)
	default:
		text(": not so")
	}
}

func suiteErrorText(err error) string {
	if err == nil {
		return "no error"
	}
	return err.Error()
}

// {hasSelfTest} The checks are never inlined: there are hundreds, and a board's flash is small.

//go:noinline
func (s *suite) that(what string, holds bool) {
	if !holds {
		s.abort(suiteFailure{what: what})
	}
}

func (s *suite) ok(what string, err error) { s.returns(what, err, nil) }

//go:noinline
func (s *suite) returns(what string, got, want error) {
	if !suiteIs(got, want) {
		s.abort(suiteFailure{what: what, gotText: suiteErrorText(got), wantText: suiteErrorText(want)})
	}
}

// suiteIs is stricter than errors.Is: the calls return the constants themselves.
func suiteIs(err, want error) bool {
	if hasSelfTest && err != nil && want != nil {
		return suiteSame(ErrStale, err, want)
	}
	if hasSelfTest {
		return err == nil && want == nil
	}
	return err == want //nolint:errorlint // the manager wraps no error
}

// suiteSame compares two errors as the type of its first argument, or else by text.
// Under TinyGo, comparing them as interfaces brings in code that allocates.
func suiteSame[E comparable](_ E, a, b error) bool {
	x, aIsE := a.(E)
	y, bIsE := b.(E)
	if aIsE || bIsE {
		return aIsE && bIsE && x == y
	}
	return a.Error() == b.Error()
}

//go:noinline
func (s *suite) equal(what string, got, want int) {
	if got != want {
		s.abort(suiteFailure{what: what, relation: ", want ", got: got, want: want})
	}
}

//go:noinline
func (s *suite) between(what string, got, least, most int) {
	if got < least {
		s.abort(suiteFailure{what: what, relation: ", want at least ", got: got, want: least})
	}
	if got > most {
		s.abort(suiteFailure{what: what, relation: ", want at most ", got: got, want: most})
	}
}

// isCorrupt asks err itself: errors.Is would compare interfaces.
func (s *suite) isCorrupt(err error) {
	matcher, ok := err.(interface{ Is(error) bool })
	s.that("Check's error matches ErrCorrupt alone", ok && matcher.Is(ErrCorrupt) && !matcher.Is(ErrStale))
}

func (s *suite) hasText(err error, words string) {
	text := err.Error()
	for len(text) >= len(words) && text[:len(words)] != words {
		text = text[1:]
	}
	s.that("the error's text says what is wrong", len(text) >= len(words))
}
