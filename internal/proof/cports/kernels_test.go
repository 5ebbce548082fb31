package cports

import (
	"flag"
	"fmt"
	"testing"

	"github.com/stretchr/testify/assert"
)

var rounds = flag.Int("rounds", 300, "how long the threads of each port are kept busy")

func roundsFlag() string { return fmt.Sprint("-DROUNDS=", *rounds) }

func TestScenesOnTheMocks(t *testing.T) {
	m := generate(t, "scenes.yaml")
	object := m.build(t, armGCC, cortexM3, []string{"-c", "-Og", m.file("c/mm.c")})
	scenes := []string{"-Og", roundsFlag(), "-Itestdata/scenes", "testdata/scenes/scenes.c", "testdata/scenes/storm.c", object}
	for kernel, sources := range map[string][]string{
		"FreeRTOS": {
			"-I" + freeRTOS, freeRTOS + "mock.c", "testdata/scenes/on_freertos.c",
			m.file("freertos/mm_freertos.c"), m.file("freertos/mm_heap.c"),
		},
		"ThreadX": {"-Itestdata/threadx", "testdata/threadx/mock.c", "testdata/scenes/on_threadx.c", m.file("threadx/mm_threadx.c")},
	} {
		t.Run(kernel, func(t *testing.T) {
			t.Log(passOnCortexM3(t, m.build(t, armGCC, cortexM3, cortexStartUp, scenes, sources)))
		})
	}
}

func TestTheThreadXPortRefusesWhatItCannotServe(t *testing.T) {
	m := generate(t, "small.yaml")
	for setting, advice := range map[string]string{
		"TX_DISABLE_NOTIFY_CALLBACKS": "build ThreadX without TX_DISABLE_NOTIFY_CALLBACKS",
		"TX_NO_TIMER":                 "build ThreadX without TX_NO_TIMER",
		"TX_THREAD_SMP_MAX_CORES=2":   "on one core",
	} {
		assert.Contains(t, refusal(t, []string{"-fsyntax-only", "-D" + setting, "-Itestdata/threadx", m.file("threadx/mm_threadx.c")}), advice)
	}
}

func TestThePortsOfTwoManagersLinkTogether(t *testing.T) {
	first, second := generate(t, "small.yaml"), generate(t, "prefixed.yaml")
	together := func(a, b string) []string {
		return []string{"-r", "-nostdlib", "-I" + freeRTOS, "-Itestdata/threadx", first.file(a), second.file(b)}
	}
	first.build(t, "gcc", together("posix/mm_posix.c", "posix/pkt_posix.c"))
	first.build(t, armGCC, cortexM3, together("threadx/mm_threadx.c", "threadx/pkt_threadx.c"))

	// On FreeRTOS they would both take a thread's last pointer, unless one is given another.
	both := together("freertos/mm_freertos.c", "freertos/pkt_freertos.c")
	assert.Contains(t, refusal(t, cortexM3, both, []string{"-o", first.file("both.o")}), "FREERTOS_POINTER_undefined")
	first.build(t, armGCC, cortexM3, both, []string{"-DPKT_FREERTOS_POINTER=0"})
}

func TestNoLateWakeIsLost(t *testing.T) {
	m := generate(t, "small.yaml")
	pass(t, m.build(t, "gcc", []string{"testdata/late_wakes.c"}))
}
