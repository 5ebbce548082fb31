//go:build gc.none

package reflectlite

// TinyGo's own of these two join strings. errors.Is never calls them, but keeps
// them in the program, where they would need a collector to link.

func (t *RawType) String() string { return "(no type names without a garbage collector)" }

func (e *TypeError) Error() string { return e.Method }
