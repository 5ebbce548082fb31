package toolchain

const (
	riscvRuntime = "src/runtime/runtime_tinygoriscv_qemu.go"
	onTimer      = "case riscv.MachineTimerInterrupt:\n"
	onWaking     = "\tsleepingCore = 0xff\n"
	stopTimer    = "aclintMTIMECMP[hartID].Set(1<<64 - 1)\n"
)

// forCores keeps riscv-qemu from hanging when several cores call time.Sleep. In TinyGo's
// runtime one core can set the timer of another that has just woken, and nothing clears the
// interrupt that follows. So the handler always clears it, and so does the woken core.
var forCores = []edit{
	{riscvRuntime, onTimer, onTimer + stopTimer},
	{riscvRuntime, onWaking, onWaking + stopTimer},
}
