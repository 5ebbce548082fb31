// Mmgen-board runs firmware on a model of an S3C2800 board, with UART 0 on standard
// input and output. `mmgen run` starts it; it is a program of its own because it needs cgo.
//
//	mmgen-board [flags] FILE
//
// It exits with the firmware's exit code, with 1 if the firmware does what the board
// would not allow, and with 2 for a bad file or usage.
package main

import (
	"errors"
	"flag"
	"fmt"
	"os"
	"path/filepath"
	"strconv"
	"strings"

	"github.com/mmgen/mmgen/tools/internal/board"
)

const (
	exitFault = 1
	exitBad   = 2
)

type options struct {
	load, crystal uint
	banks         []string
	mark, meter   string
	cp15          bool
}

func main() {
	var o options
	flag.UintVar(&o.load, "load", 0, "the `address` of a raw image")
	flag.UintVar(&o.crystal, "crystal", 0, "the crystal in `hertz`, for a raw image (default: the SMDK2800's)")
	flag.Func("bank", "a fitted bank as `name=bytes`, for a raw image; repeat it (default: the SMDK2800's)", func(bank string) error {
		o.banks = append(o.banks, bank)
		return nil
	})
	flag.StringVar(&o.mark, "mark", "", "print the instructions so far, on standard error, whenever this `function` is entered")
	flag.StringVar(&o.meter, "meter", "", "fit the device that mmgen measure counts with, and write its report to this `file`")
	flag.BoolVar(&o.cp15, "cp15", false, "print each write to CP15, the MMU's and the caches' coprocessor, on standard error")
	flag.Usage = func() {
		fmt.Fprintln(os.Stderr, "usage: mmgen-board [flags] FILE\nFILE is an ELF file, or a raw image named .bin.")
		flag.PrintDefaults()
	}
	flag.Parse()
	if flag.NArg() != 1 {
		flag.Usage()
		os.Exit(exitBad)
	}

	code, err := run(flag.Arg(0), o)
	if _, ok := errors.AsType[*board.Fault](err); ok {
		fmt.Fprintln(os.Stderr, "the board stopped at", err)
		code = exitFault
	} else if err != nil {
		fmt.Fprintln(os.Stderr, err)
		code = exitBad
	}
	os.Exit(code)
}

func run(path string, o options) (int, error) {
	image, err := read(path, o)
	if err != nil {
		return 0, err
	}
	b, err := board.New(image)
	if err != nil {
		return 0, fmt.Errorf("%s: %w", path, err)
	}
	defer b.Close()
	switch {
	case o.cp15 && (o.mark != "" || o.meter != ""):
		return 0, errors.New("-cp15 cannot be combined with -mark or -meter")
	case o.cp15:
		printCP15Writes(b)
	case o.mark != "":
		if err := printMarks(b, o.mark); err != nil {
			return 0, err
		}
	}
	if o.meter != "" {
		return runMetered(b, o.meter)
	}
	return attach(b, os.Stdin, os.Stdout)
}

func read(path string, o options) (*board.Image, error) {
	if !strings.EqualFold(filepath.Ext(path), ".bin") {
		return board.ReadELF(path)
	}
	bytes, err := os.ReadFile(path)
	if err != nil {
		return nil, err
	}
	image := board.Raw(uint32(o.load), bytes)
	if o.crystal != 0 {
		image.CrystalHz = uint32(o.crystal)
	}
	if len(o.banks) > 0 {
		clear(image.Banks[:])
	}
	for _, bank := range o.banks {
		name, text, _ := strings.Cut(bank, "=")
		size, err := strconv.ParseUint(text, 0, 32)
		if err != nil {
			return nil, fmt.Errorf("-bank %s: write a name and bytes, as in sdram0=33554432", bank)
		}
		if err := image.Fit(name, uint32(size)); err != nil {
			return nil, err
		}
	}
	return image, nil
}

func printMarks(b *board.Board, function string) error {
	symbol, ok := b.Image().Symbol(function)
	if !ok {
		return fmt.Errorf("-mark: the image has no symbol %s", function)
	}
	b.OnInstruction(func(pc uint32) {
		if pc == symbol.Address&^1 {
			fmt.Fprintln(os.Stderr, "mark", b.Instructions())
		}
	})
	return nil
}
