package main

import (
	"cmp"
	"context"
	"fmt"
	"io"
	"os/exec"
	"path/filepath"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"github.com/spf13/cobra"

	"github.com/mmgen/mmgen/internal/generator/measure"
)

func trailCommand() *cobra.Command {
	var scene string
	var whole bool
	cmd := &cobra.Command{
		Use:   "trail CALL",
		Short: "Disassemble a call's longest masked run in the last quick run, in the order that it ran",
		Args:  cobra.ExactArgs(1),
		RunE: func(cmd *cobra.Command, args []string) error {
			report, err := lastQuickReport()
			if err != nil {
				return err
			}
			readings := slices.DeleteFunc(report.Readings, func(r measure.Reading) bool {
				return !strings.HasPrefix(r.Call, args[0]) || !strings.Contains(r.Scene, scene) ||
					r.Call != args[0] && !strings.HasPrefix(r.Call, args[0]+",")
			})
			if len(readings) == 0 {
				return fmt.Errorf("no scene with %q in its name has a call of %s", scene, args[0])
			}
			pick := func(r measure.Reading) (int, []uint32) {
				if whole {
					return r.Worst, r.WorstTrail
				}
				return r.Masked, r.MaskedTrail
			}
			r := slices.MaxFunc(readings, func(a, b measure.Reading) int {
				x, _ := pick(a)
				y, _ := pick(b)
				return cmp.Compare(x, y)
			})
			length, trail := pick(r)
			fmt.Fprintf(cmd.OutOrStdout(), "%s in %q: %d instructions\n", r.Call, r.Scene, length)
			return printTrail(cmd.Context(), cmd.OutOrStdout(), filepath.Join(quickDir, "scenes.elf"), trail)
		},
	}
	cmd.Flags().StringVar(&scene, "scene", "", "look only at scenes with this in their name")
	cmd.Flags().BoolVar(&whole, "whole", false, "show the worst call instead, from its first instruction")
	return cmd
}

// printTrail prints each instruction with the line and the innermost function that it came from.
func printTrail(ctx context.Context, out io.Writer, firmware string, trail []uint32) error {
	if len(trail) == 0 {
		return nil
	}
	text, err := disassemble(ctx, firmware)
	if err != nil {
		return err
	}
	args := []string{"--obj", firmware, "--output-style=GNU", "--no-inlines", "--basenames"}
	for _, pc := range trail {
		args = append(args, fmt.Sprintf("%#x", pc))
	}
	places, err := exec.CommandContext(ctx, "llvm-symbolizer-19", args...).Output()
	if err != nil {
		return err
	}
	lines := strings.Split(string(places), "\n") // a function, then a file and line, for each address
	for i, pc := range trail[:min(len(trail), len(lines)/2)] {
		function := lines[2*i][strings.LastIndex(lines[2*i], "/")+1:]
		fmt.Fprintf(out, "%4d %6x  %-34s %-20s %s\n", i+1, pc, text[pc], lines[2*i+1], strings.ReplaceAll(function, ")", ""))
	}
	return nil
}

var instructionLine = regexp.MustCompile(`(?m)^ *([0-9a-f]+):\s+([^<@\n]*)`)

func disassemble(ctx context.Context, firmware string) (map[uint32]string, error) {
	listing, err := exec.CommandContext(ctx, "llvm-objdump-19", "-d", "--no-show-raw-insn", firmware).Output()
	if err != nil {
		return nil, err
	}
	text := map[uint32]string{}
	for _, match := range instructionLine.FindAllStringSubmatch(string(listing), -1) {
		if address, err := strconv.ParseUint(match[1], 16, 32); err == nil {
			text[uint32(address)] = strings.Join(strings.Fields(match[2]), " ")
		}
	}
	return text, nil
}
