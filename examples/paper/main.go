// Paper runs the experiment of Cho, Jung, Ryu, Lee and Lee: 100 tasks on pools of
// six sizes. It runs it twice, on a manager with garbage free and compaction and on
// one with the same RAM and neither, and prints what became of the requests.
//
//	go generate ./examples/paper && go run ./examples/paper
//
// The same source is firmware for the S3C2800, so it does without fmt. There the
// variant split of the first manager has its heap partly in SRAM and partly in SDRAM.
// It exits with 1 if the first manager refused a request or a buffer had a wrong byte.
package main

import (
	"os"
	"strconv"
)

//go:generate go run github.com/mmgen/mmgen/cmd/mmgen generate reclaiming/mmgen.yaml
//go:generate go run github.com/mmgen/mmgen/cmd/mmgen generate plain/mmgen.yaml

func main() {
	with, err := run(reclaimingManager())
	exitOn(err)
	without, err := run(plainManager())
	exitOn(err)
	_, err = os.Stdout.WriteString(report(with, without))
	exitOn(err)
	if with.refused > 0 {
		os.Exit(1)
	}
}

func exitOn(err error) {
	if err != nil {
		println("paper:", err.Error())
		os.Exit(1)
	}
}

func report(with, without result) string {
	row := func(label string, a, b int) string {
		return line(label, strconv.Itoa(a), strconv.Itoa(b))
	}
	return strconv.Itoa(tasks) + " tasks, " + strconv.Itoa(len(sizes)) + " pool sizes, " +
		strconv.Itoa(rounds) + " rounds\n\n" +
		line("garbage free, compaction", "on", "off") +
		row("requests served", with.served, without.served) +
		row("requests refused", with.refused, without.refused) +
		row("bytes verified", with.verified, without.verified) +
		row("bytes left by ended tasks", with.abandoned, without.abandoned) +
		row("bytes leaked", with.leaked, without.leaked) +
		row("buffers moved", with.moved, without.moved) +
		row("bytes given back", with.returned, without.returned)
}

func line(label, a, b string) string {
	const blanks = "                          "
	return label + blanks[len(label):] + blanks[:10-len(a)] + a + blanks[:10-len(b)] + b + "\n"
}
