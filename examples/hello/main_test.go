package main

func Example() {
	main()
	// Output: hello, in a buffer of 64 bytes
}
