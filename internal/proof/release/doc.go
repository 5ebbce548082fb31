// Package release tests that mmgen still offers all that it has released.
//
// Each folder of testdata/releases is one release. Its specs, traces and programs
// were written against that release, and are never edited. Its lists, in offered/,
// hold what the release made of them, one fact to a line. The test makes the same
// lists from this source, through the mmgen command, and fails if a line is gone.
// New lines pass. The few that were changed on purpose are in the variable replaced.
//
// To add a release, give it a folder with inputs for what it adds, and record its
// lists from its source tree:
//
//	go test ./internal/proof/release -record NAME -source /path/to/its/source
package release
