// Package cmatch holds the manager's C to its Go. Both make the same seeded calls, with misuse, interruptions,
// waits and kills, and must give the same results, offsets, bytes, reports and critical sections.
//
// The calls are written once, in testdata/calls.go. The Go compiler builds them into the generated package,
// and the translator turns them into a caller of mm.h. The C runs under the sanitizers, and on emulated processors.
//
//	go test ./internal/proof/cmatch -specs 50 -seed 7   draws more specs, and runs each on a processor too
package cmatch
