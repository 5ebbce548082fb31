//go:build cortexm

package main

import "device/arm"

// clockHz is the core's clock on QEMU's LM3S6965.
const clockHz = 12_500_000

//export SysTick_Handler
func onSysTick() { product.sensor.onTick() }

// startTimer makes SysTick interrupt once a millisecond.
func startTimer() (stop func()) {
	check(arm.SetupSystemTimer(clockHz / 1000))
	return func() { check(arm.SetupSystemTimer(0)) }
}
