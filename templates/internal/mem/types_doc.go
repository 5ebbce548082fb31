//mmgen:file hasTypes || hasRawTypes

// This layer is for the pools that the spec gives a Go type.
//
// {hasTypes} Its calls wrap Take and Pin, and return a pointer to that type in place of a slice of bytes.
// {hasTypes} It keeps no state of its own.
// {!hasTypes} Their calls are with the other raw pools'. Only the compiler's checks of the types are here.
//
// It keeps these rules:
// {hasTypes}   - A typed Take returns the zero value, and a typed Pin refuses a buffer of any other pool.
//   - If a type outgrows its pool's size or alignment, the package does not compile.

package mem
