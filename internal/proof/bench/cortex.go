package main

import (
	"context"
	"debug/elf"
	"encoding/csv"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"time"

	"github.com/mmgen/mmgen/gen"
	"github.com/mmgen/mmgen/internal/generator/disk"
)

// A cortexProgram is a firmware that GCC builds from a subject's c/mm.c.
type cortexProgram struct {
	subject   subject
	cpu, opt  string
	generated []string // more sources, among the subject's files
	args      []string // the rest of GCC's, with paths from this package's folder
}

func (l *lab) linkCortex(p cortexProgram) (firmware string, _ error) {
	s, err := p.subject.parse()
	if err != nil {
		return "", err
	}
	s.Package, s.SkipTests = "mem", true
	files, err := gen.Files(s)
	if err != nil {
		return "", err
	}
	dir, err := os.MkdirTemp(l.dir, "cortex-")
	if err != nil {
		return "", err
	}
	firmware = filepath.Join(dir, "firmware.elf")
	args := []string{
		"-std=c99", "-g", "-Wall", "-Werror", "-mthumb", "-mcpu=" + p.cpu, p.opt, "-ffunction-sections", "-fdata-sections",
		"-I" + dir, "-nostartfiles", "-Wl,--gc-sections", "-o", firmware,
	}
	for _, name := range slices.Concat([]string{"mm.h", "c/mm.c"}, p.generated) {
		path := filepath.Join(dir, name)
		if err := os.MkdirAll(filepath.Dir(path), 0o755); err != nil {
			return "", err
		}
		if err := disk.WriteFile(path, files[name]); err != nil {
			return "", err
		}
		if filepath.Ext(name) == ".c" {
			args = append(args, path)
		}
	}
	gcc := exec.CommandContext(l.ctx, "arm-none-eabi-gcc", append(args, p.args...)...)
	gcc.Dir = filepath.Join(l.root, "internal", "proof", "bench")
	if out, err := gcc.CombinedOutput(); err != nil {
		return "", fmt.Errorf("%s: %w\n%s", p.subject.name, err, out)
	}
	return firmware, nil
}

// cFlash returns the flash of a whole Cortex-M3 program at -Os, which is a file of firmware/ with hooks that do nothing.
func (l *lab) cFlash(s subject, source string) (bytes int, _ error) {
	firmware, err := l.linkCortex(cortexProgram{subject: s, cpu: "cortex-m3", opt: "-Os", args: []string{"firmware/" + source, "firmware/idle_hooks.c"}})
	if err != nil {
		return 0, err
	}
	file, err := elf.Open(firmware)
	if err != nil {
		return 0, err
	}
	defer file.Close()
	for _, s := range file.Sections {
		if s.Flags&elf.SHF_ALLOC != 0 && s.Type != elf.SHT_NOBITS {
			bytes += int(s.Size)
		}
	}
	return bytes, nil
}

// A sceneCost is the most that one call took in a scene of firmware/rtos.c.
type sceneCost struct{ stack, instructions int }

// runRTOS runs firmware/rtos.c in QEMU, and returns its figures by scene. The board is a Cortex-M3, which runs a Cortex-M0's code too.
func (l *lab) runRTOS(s subject, cpu string) (map[string]sceneCost, error) {
	const startUp = "../ctest/testdata/cortex"
	firmware, err := l.linkCortex(cortexProgram{
		subject: s, cpu: cpu, opt: "-O2", generated: []string{"freertos/mm_heap.c"},
		args: []string{"firmware/rtos.c", "-Ifirmware/freertos", "-I" + startUp, "-T" + startUp + "/cortex.ld", startUp + "/cortex.c"},
	})
	if err != nil {
		return nil, err
	}
	ctx, cancel := context.WithTimeout(l.ctx, time.Minute)
	defer cancel()
	console := strings.TrimSuffix(firmware, ".elf") + ".csv"
	complaint, runErr := exec.CommandContext(ctx, "qemu-system-arm", "-M", "mps2-an385", "-display", "none", "-monitor", "none",
		"-serial", "none", "-nic", "none", "-icount", "shift=10,sleep=off", "-chardev", "file,id=console,path="+console,
		"-semihosting-config", "enable=on,chardev=console", "-kernel", firmware).CombinedOutput()
	text, err := os.ReadFile(console)
	if runErr != nil {
		return nil, fmt.Errorf("rtos.c for %s: %w\n%s%s", cpu, runErr, complaint, text)
	} else if err != nil {
		return nil, err
	}
	return parseScenes(string(text))
}

func parseScenes(text string) (map[string]sceneCost, error) {
	reader := csv.NewReader(strings.NewReader(text))
	reader.FieldsPerRecord = 3
	records, err := reader.ReadAll()
	if err != nil {
		return nil, err
	}
	scenes := map[string]sceneCost{}
	for _, record := range records {
		var cost sceneCost
		if cost.stack, err = strconv.Atoi(record[1]); err != nil {
			return nil, err
		}
		if cost.instructions, err = strconv.Atoi(record[2]); err != nil {
			return nil, err
		}
		scenes[record[0]] = cost
	}
	return scenes, nil
}
