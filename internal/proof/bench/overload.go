package main

import (
	"fmt"
	"os"
	"os/exec"
	"path/filepath"

	"github.com/mmgen/mmgen/gen"
	"github.com/mmgen/mmgen/internal/generator/disk"
	"github.com/mmgen/mmgen/internal/generator/measure"
	"github.com/mmgen/mmgen/internal/generator/toolchain"
)

// The probes name a figure by one of each: how the tasks ask, and what they want in
// per cent of the memory that they have.
var (
	overloadCalls = []string{"pools", "Alloc"}
	overloadLoads = []int{50, 100, 150, 200, 400}
)

const overloadWindow = 5_000_000 // instructions

// An overload is the requests served under one kernel.
type overload struct {
	kernel  string
	figures map[string]int
}

func (o overload) served(call string, load int) int { return o.figures[fmt.Sprint(call, " ", load)] }

func (l *lab) overloads() ([]overload, error) {
	fmt.Fprintln(l.progress, "overloading the heap")
	goroutines, err := l.onBoard(hundredTasks, measure.Program{Name: "overload"})
	if err != nil {
		return nil, err
	}
	threads, err := l.overloadThreads(goroutines.Figures["pools enough"], goroutines.Figures["Alloc enough"])
	if err != nil {
		return nil, err
	}
	return []overload{{"goroutines", goroutines.Figures}, {"C threads", threads.Figures}}, nil
}

// overloadThreads links firmware/overload.c with the kernel of the C example, and runs it.
func (l *lab) overloadThreads(enoughPools, enoughAlloc int) (*measure.Report, error) {
	s, err := hundredTasks.with("threads", "kernel: c").parse()
	if err != nil {
		return nil, err
	}
	s.Package = "mem"
	files, err := gen.Files(s)
	if err != nil {
		return nil, err
	}
	dir, err := os.MkdirTemp(l.dir, "threads-")
	if err != nil {
		return nil, err
	}
	for _, name := range []string{"mm.h", "mm.ld"} {
		if err := disk.WriteFile(filepath.Join(dir, name), files[name]); err != nil {
			return nil, err
		}
	}
	library, firmware := filepath.Join(dir, "libmem.a"), filepath.Join(dir, "overload.elf")
	if _, err := toolchain.BuildLibrary(l.ctx, s, files, toolchain.LibraryOptions{Output: library}); err != nil {
		return nil, err
	}
	gcc := exec.CommandContext(l.ctx, "arm-none-eabi-gcc", "-mcpu=arm920t", "-std=c99", "-O2", "-g", "-Wall", "-Werror",
		fmt.Sprint("-DENOUGH_POOLS=", enoughPools), fmt.Sprint("-DENOUGH_ALLOC=", enoughAlloc),
		"-I"+dir, "-I.", "-L"+dir, "-Tfirmware.ld", "-nostartfiles", "-Wl,--gc-sections", "-o", firmware,
		"start.S", "board.c", "hooks.c", "../../internal/proof/bench/firmware/overload.c", library)
	gcc.Dir = filepath.Join(l.root, "examples", "c-firmware")
	if out, err := gcc.CombinedOutput(); err != nil {
		return nil, fmt.Errorf("overload.c: %w\n%s", err, out)
	}
	return measure.RunFirmware(l.ctx, firmware)
}

func (l *lab) overloadTable() (t table, targets []target, _ error) {
	all, err := l.overloads()
	if err != nil {
		return nil, nil, err
	}
	t = table{{"Load offered", "Just enough"}}
	for _, load := range overloadLoads {
		t[0] = append(t[0], fmt.Sprint(load, "%"))
	}
	for _, o := range all {
		for _, call := range overloadCalls {
			label := o.kernel + ", " + call
			row := []string{label, fmt.Sprint(all[0].figures[call+" enough"]/kib, " KiB")}
			least := 1.0
			for _, load := range overloadLoads {
				share := float64(o.served(call, load)) / float64(max(o.served(call, 100), 1))
				row = append(row, fmt.Sprintf("%s (%.2f)", number(o.served(call, load)), share))
				if load > 100 {
					least = min(least, share)
				}
			}
			t = append(t, row)
			targets = append(targets, atLeast("Served at the worst overload: "+label, 0.5, least, 2))
		}
	}
	return t, targets, nil
}
