//go:build !tinygo

package main

import "time"

// startTimer has a goroutine play the interrupt, once a millisecond.
func startTimer() (stop func()) {
	done := make(chan struct{})
	go func() {
		ticker := time.NewTicker(time.Millisecond)
		defer ticker.Stop()
		for {
			select {
			case <-ticker.C:
				product.sensor.onTick()
			case <-done:
				return
			}
		}
	}()
	return func() { done <- struct{}{} }
}
