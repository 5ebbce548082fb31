// Package explore runs two or three tasks on a generated manager in every order
// in which they can take its lock, with kills and timeouts among them.
//
// It is all tests. They generate testdata/tiny.yaml, put the Go files of
// testdata in place of the manager's lock and sleep files, and run the result.
package explore
