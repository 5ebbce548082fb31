//go:build !s3c2800

package main

var _ = onInterrupt

func handleInterrupts() { panic("this is firmware for the board model") }
