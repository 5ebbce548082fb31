// Package suite is the generated test suite as plain Go. testgen specialises its
// files for a spec and writes them into the manager's package.
//
// The suite asks whether the manager keeps its promises, and makes only public calls to
// find out. A case must hold for every valid spec, so it counts on no particular layout of
// the heap. Cases that need one, or the manager's insides, belong in internal/proof/scenes.
//
// The files named host_*.go need package testing. The rest run on a board too,
// so they use no reflection and, but for the waiting cases, never allocate.
// Every top-level name starts with "suite", or has "Generated" in it, to keep
// clear of the user's.
//
// This file and the files named given_* are not written out. They declare what
// the manager and the spec's tables provide, so that the rest compiles here.
package suite
