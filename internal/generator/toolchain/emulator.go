package toolchain

import (
	"bytes"
	"context"
	"debug/elf"
	"errors"
	"fmt"
	"io"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"slices"
	"strings"

	"github.com/mmgen/mmgen/spec"
)

// Emulator names a way to run firmware.
type Emulator string

// The emulators.
const (
	EmulatorAny   Emulator = ""      // the board model, or else QEMU
	EmulatorBoard Emulator = "board" // an S3C2800 with its peripherals
	EmulatorQEMU  Emulator = "qemu"  // a bare ARMv4T core, an LM3S6965 for Cortex-M code, or the virt board for RISC-V
)

const installBoard = "install Debian's libunicorn-dev, and then run `go install github.com/mmgen/mmgen/tools/cmd/mmgen-board@latest`, " +
	"or `make tools` in a clone of mmgen and add its bin/ to PATH"

// qemuChatter is what QEMU says of every program on an LM3S6965.
var qemuChatter = regexp.MustCompile(`(?m)^(Timer with period zero, disabling|.*nic stellaris_enet.0 has no peer)\n`)

// Run says what to run, and where its console goes.
type Run struct {
	File     string
	Emulator Emulator
	Board    spec.Board // what a raw image runs on; if zero, the SMDK2800
	Stdin    io.Reader
	Stdout   io.Writer
	Stderr   io.Writer
}

// Emulate runs firmware until it ends, and returns its exit code.
// If ctx ends first, it stops the emulator and returns ctx's error.
func Emulate(ctx context.Context, r Run) (int, error) {
	kind, err := kindOf(r.File)
	if err != nil {
		return 0, err
	}
	cmd, err := r.command(ctx, kind)
	if err != nil {
		return 0, err
	}
	var complaints bytes.Buffer
	cmd.Stderr = &complaints
	if r.Stdout != nil {
		cmd.Stdout = &lineFeeds{to: r.Stdout}
	}
	err = cmd.Run()
	if r.Stderr != nil {
		fmt.Fprint(r.Stderr, qemuChatter.ReplaceAllString(complaints.String(), ""))
	}
	if err != nil && ctx.Err() != nil {
		return 0, ctx.Err()
	}
	if exit, ok := errors.AsType[*exec.ExitError](err); ok && exit.Exited() {
		return exit.ExitCode(), nil
	}
	return 0, err
}

// BoardCommand returns a run of the board model, or says how to install it.
func BoardCommand(ctx context.Context, args ...string) (*exec.Cmd, error) {
	path, err := find("mmgen-board")
	if err != nil {
		return nil, errors.New("the board model, mmgen-board, is not on PATH; " + installBoard)
	}
	return exec.CommandContext(ctx, path, args...), nil
}

func (r Run) command(ctx context.Context, kind imageKind) (*exec.Cmd, error) {
	otherCore := kind == cortexMImage || kind == riscvImage
	switch {
	case r.Emulator != EmulatorAny && r.Emulator != EmulatorBoard && r.Emulator != EmulatorQEMU:
		return nil, fmt.Errorf("there is no emulator %q; use board or qemu", r.Emulator)
	case otherCore && r.Emulator == EmulatorBoard:
		return nil, fmt.Errorf("%s is %s code, and the board model is an S3C2800; use --emulator qemu", r.File, kind)
	case otherCore || r.Emulator == EmulatorQEMU:
		return r.qemuCommand(ctx, kind)
	}
	cmd, noBoard := BoardCommand(ctx, r.boardArguments(kind)...)
	if noBoard == nil {
		cmd.Stdin = r.Stdin
		return cmd, nil
	}
	if r.Emulator == EmulatorAny {
		if cmd, err := r.qemuCommand(ctx, kind); err == nil {
			if r.Stderr != nil {
				fmt.Fprintf(r.Stderr, "running on QEMU, without timers or interrupts: %v\n", noBoard)
			}
			return cmd, nil
		}
	}
	return nil, noBoard
}

func (r Run) boardArguments(kind imageKind) []string {
	var args []string
	if kind == rawImageKind && len(r.Board.Banks) > 0 {
		args = append(args, fmt.Sprint("-crystal=", r.Board.CrystalHz), fmt.Sprintf("-load=%#x", r.loadAddress()))
		for _, bank := range r.Board.Banks {
			args = append(args, fmt.Sprint("-bank=", bank.Name, "=", bank.Size))
		}
	}
	return append(args, "--", r.File)
}

// loadAddress is where a raw image starts.
func (r Run) loadAddress() uint32 {
	if r.Board.Boot != spec.BootRAM {
		return 0
	}
	return r.Board.Banks[slices.IndexFunc(r.Board.Banks, func(b spec.Bank) bool { return strings.HasPrefix(b.Name, "sdram") })].Base
}

// qemuMachines are those of TinyGo's boards cortex-m-qemu and riscv-qemu.
var qemuMachines = map[imageKind][]string{
	cortexMImage: {"-M", "lm3s6965evb"},
	riscvImage:   {"-M", "virt,aclint=on", "-smp", "4", "-bios", "none", "-device", "virtio-rng-device"},
}

func (r Run) qemuCommand(ctx context.Context, kind imageKind) (*exec.Cmd, error) {
	program, debian := "qemu-system-arm", "qemu-system-arm"
	if kind == riscvImage {
		program, debian = "qemu-system-riscv32", "qemu-system-misc"
	}
	path, err := find(program)
	if err != nil {
		return nil, fmt.Errorf("%s is not on PATH; install Debian's %s", program, debian)
	}
	args := []string{
		"-display", "none", "-monitor", "none", "-nic", "none",
		"-chardev", "stdio,id=console,mux=on", "-semihosting-config", "enable=on,chardev=console",
	}
	if machine, ok := qemuMachines[kind]; ok {
		return exec.CommandContext(ctx, path, slices.Concat(args, machine, []string{"-serial", "chardev:console", "-kernel", r.File})...), nil
	}
	loader := "loader,cpu-num=0,file=" + strings.ReplaceAll(r.File, ",", ",,")
	if kind == rawImageKind {
		loader += fmt.Sprintf(",force-raw=on,addr=%#x", r.loadAddress())
	}
	// RAM covers every bank and the peripherals, which is how the port knows that there are none.
	return exec.CommandContext(ctx, path, append(args, "-M", "none", "-cpu", "ti925t", "-m", "258M", "-device", loader)...), nil
}

type imageKind string

const (
	rawImageKind imageKind = "raw"
	armImage     imageKind = "ARM"
	cortexMImage imageKind = "Cortex-M"
	riscvImage   imageKind = "RISC-V"
)

func kindOf(name string) (imageKind, error) {
	reader, err := os.Open(name)
	if err != nil {
		return "", err
	}
	defer reader.Close()
	info, err := reader.Stat()
	if err != nil {
		return "", err
	}
	file, err := elf.NewFile(reader)
	switch {
	case info.Size() == 0:
		return "", fmt.Errorf("%s is empty; make firmware with `mmgen build`", name)
	case err != nil && strings.EqualFold(filepath.Ext(name), ".bin"):
		return rawImageKind, nil
	case err != nil:
		return "", fmt.Errorf("%s is neither a whole ELF file nor named .bin; make one with `mmgen build`", name)
	case file.Machine == elf.EM_RISCV && file.Class == elf.ELFCLASS32 && file.Type == elf.ET_EXEC:
		return riscvImage, nil
	case file.Machine != elf.EM_ARM || file.Type != elf.ET_EXEC:
		return "", fmt.Errorf("%s is %s for %s, not linked firmware for 32-bit ARM or RISC-V; make that with `mmgen build`", name, file.Type, file.Machine)
	case file.Entry&1 != 0: // an ARM920T starts in ARM state, a Cortex-M in Thumb
		return cortexMImage, nil
	}
	return armImage, nil
}
