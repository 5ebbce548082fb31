package measure

import (
	"bytes"
	"context"
	"encoding/json"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"strings"

	"github.com/mmgen/mmgen/internal/generator/toolchain"
)

// Firmware returns where Build leaves the ELF file.
func (s *Staged) Firmware() string { return filepath.Join(s.Dir, s.program.Name+".elf") }

// Build links the program into its Firmware. It fills in where the files are.
func (s *Staged) Build(ctx context.Context, o toolchain.Options) (toolchain.Usage, error) {
	o.Output, o.Dir, o.Package = s.Firmware(), s.Dir, s.mainPackage()
	return toolchain.Build(ctx, s.Layout, o)
}

// OnBoard builds the program for the S3C2800, and runs it on the board model.
func (s *Staged) OnBoard(ctx context.Context) (*Report, error) {
	if _, err := toolchain.BoardCommand(ctx); err != nil { // before the build, which is slow
		return nil, err
	}
	// The probe may allocate, whatever the kernel. The manager's code is the same with any collector.
	if _, err := s.Build(ctx, toolchain.Options{GC: "conservative", GoHeap: s.program.GoHeap}); err != nil {
		return nil, err
	}
	return RunFirmware(ctx, s.Firmware())
}

// RunFirmware runs an ELF file on the board model, and leaves the meter's report beside it.
func RunFirmware(ctx context.Context, firmware string) (*Report, error) {
	stem := strings.TrimSuffix(firmware, ".elf")
	board, err := toolchain.BoardCommand(ctx, "-meter", stem+".json", "--", firmware)
	if err != nil {
		return nil, err
	}
	if console, err := board.CombinedOutput(); err != nil {
		return nil, fmt.Errorf("the probe %s ended with %w:\n%s", filepath.Base(stem), err, bytes.TrimSpace(console))
	}
	text, err := os.ReadFile(stem + ".json")
	if err != nil {
		return nil, err
	}
	report := new(Report)
	return report, json.Unmarshal(text, report)
}

// OnHost runs the program with the go command, and returns the figures that it prints.
func (s *Staged) OnHost(ctx context.Context, args ...string) (map[string]int, error) {
	var complaint bytes.Buffer
	cmd := exec.CommandContext(ctx, "go", append([]string{"run", "-trimpath", s.mainPackage()}, args...)...)
	cmd.Dir, cmd.Env, cmd.Stderr = s.Dir, append(os.Environ(), "GOWORK=off"), &complaint
	out, err := cmd.Output()
	if err != nil {
		return nil, fmt.Errorf("the probe %s ended with %w:\n%s", s.program.Name, err, bytes.TrimSpace(complaint.Bytes()))
	}
	var figures map[string]int
	err = json.Unmarshal(out, &figures)
	return figures, err
}
