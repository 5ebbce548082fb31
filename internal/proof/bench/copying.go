package main

import "fmt"

// thrashMeanSize is the bytes of the average request to twoPools.
const thrashMeanSize = (128 + 512) / 2

const withStats = "features: {stats: true}"

// twoPools can each fill the heap.
var twoPools = subject{"two pools", `version: 2
target: s3c2800
heap: {size: 128KiB}
pools:
  - {size: 128, count: 1024, initial: 0}
  - {size: 512, count: 256, initial: 0}
` + withStats}

func (l *lab) copyingTable() (table, []target, error) {
	t := table{{"Load", "Heap, over the live bytes", "Bytes asked a request", "Bytes copied a request", "Refused"}}
	all, err := l.leastRAMs()
	if err != nil {
		return nil, nil, err
	}
	for i, least := range all {
		workload := workloads[i]
		for _, heap := range []int{least.heap, liveBytes * 3 / 2} {
			run, err := l.try(workload, phasedSubject(least.peaks, heap).with(workload, withStats))
			if err != nil {
				return nil, nil, err
			}
			requests := float64(run.figures["requests"])
			t = append(t, []string{
				workload, decimals(overLive(heap), 2),
				rounded(float64(run.figures["asked"]) / requests), decimals(float64(run.figures["copied"])/requests, 1),
				number(run.figures["refused"]),
			})
		}
	}

	copied, _, err := l.onHost(twoPools, "thrash")
	if err != nil {
		return nil, nil, err
	}
	add := func(load, heap, figure string) {
		perRequest := float64(copied[figure]) / float64(copied["requests"])
		t = append(t, []string{load, heap, number(thrashMeanSize), decimals(perRequest, 1), number(copied[figure+" refused"])})
	}
	add("two pools take turns", "full", "turns")
	for _, percent := range []int{90, 95} {
		add("two pools exchange", decimals(100/float64(percent), 2), fmt.Sprint(percent))
	}
	return t, nil, nil
}
