package main

func Example() {
	main()
	// Output:
	// hello, in a buffer of 64 bytes
	// hello, in a buffer of 64 bytes
	// hello, in a buffer of 64 bytes
	// hello, in a buffer of 64 bytes
	// hello, in a buffer of 64 bytes
	// 4 forgotten buffers were collected on the way
}
