// Phases puts the churn or the survivors workload on a manager's six pools, and prints
// what came of it as JSON. With "peaks" as well, it uses no manager, and prints the
// counts that a spec needs.
package main

import (
	"encoding/json"
	"log"
	"os"
	"slices"
	"strconv"

	"github.com/mmgen/mmgen/templates/internal/mem"
	"github.com/mmgen/mmgen/templates/internal/probe/workload"
)

func main() {
	w, run := workload.Churn, serve
	if slices.Contains(os.Args, "survivors") {
		w = workload.Survivors
	}
	if slices.Contains(os.Args, "peaks") {
		run = peaks
	}
	must(json.NewEncoder(os.Stdout).Encode(run(w)))
}

func peaks(w workload.Phased) map[string]int {
	live, most := map[string]int{}, map[string]int{}
	add := func(kind, n int) {
		for _, name := range []string{strconv.Itoa(workload.Sizes[kind]), "all"} {
			live[name] += n
			most[name] = max(most[name], live[name])
		}
	}
	workload.Run(w, func(kind int) (struct{}, bool) {
		add(kind, 1)
		return struct{}{}, true
	}, func(_ struct{}, kind int) { add(kind, -1) })
	return most
}

func serve(w workload.Phased) map[string]int {
	mem.Init()
	figures := map[string]int{}
	served := workload.Run(w, func(kind int) (mem.Buf, bool) {
		pool, err := mem.Fit(workload.Sizes[kind])
		must(err)
		b, err := mem.System.Get(pool, mem.NoWait)
		figures["requests"]++
		figures["asked"] += workload.Sizes[kind]
		return b, err == nil
	}, func(b mem.Buf, _ int) { must(mem.System.Free(b)) })
	must(mem.Check())
	if !served {
		figures["refused"]++
	}
	if hasStats {
		figures["copied"] = mem.HeapStats().BytesMoved
	}
	return figures
}

func must(err error) {
	if err != nil {
		log.Fatal(err)
	}
}
