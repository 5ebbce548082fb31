package measure

import (
	"bytes"
	"context"
	"encoding/json"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"

	"github.com/mmgen/mmgen/internal/generator/toolchain"
)

// Firmware returns where OnBoard leaves the ELF file.
func (s *Staged) Firmware() string { return filepath.Join(s.Dir, s.program.Name+".elf") }

// OnBoard builds the program for the S3C2800, and runs it on the board model.
func (s *Staged) OnBoard(ctx context.Context) (*Report, error) {
	reportFile := filepath.Join(s.Dir, s.program.Name+".json")
	board, err := toolchain.BoardCommand(ctx, "-meter", reportFile, "--", s.Firmware())
	if err != nil {
		return nil, err
	}
	// The probe may allocate, whatever the kernel. The manager's code is the same with any collector.
	build := toolchain.Options{
		Output: s.Firmware(), Dir: s.Dir, Package: s.mainPackage(),
		GC: "conservative", Opt: s.program.Opt, GoHeap: s.program.GoHeap,
	}
	if _, err := toolchain.Build(ctx, s.Layout, build); err != nil {
		return nil, err
	}
	if console, err := board.CombinedOutput(); err != nil {
		return nil, fmt.Errorf("the probe %s ended with %w:\n%s", s.program.Name, err, bytes.TrimSpace(console))
	}
	text, err := os.ReadFile(reportFile)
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
