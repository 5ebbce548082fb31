// Package explore runs two or three tasks on a generated manager in every order
// in which they can take its lock, with kills and timeouts among them. A scene
// that has too many states is cut short, and some random orders are tried as well.
//
// It is all tests. They generate a spec of testdata, put the Go files there in
// place of the manager's lock and its way to sleep, and run the result.
package explore
