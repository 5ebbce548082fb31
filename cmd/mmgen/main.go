// Mmgen turns a YAML description of a product's memory into a Go package that
// manages that memory, with its tests and its linker sections.
//
// In a module of your own:
//
//	go get -tool github.com/mmgen/mmgen/cmd/mmgen
//	go tool mmgen init mem
//	go generate ./...
//	go test ./...
//
// Init writes mem/mmgen.yaml, of which this much is needed:
//
//	version: 2
//	pools:
//	  - name: rx_frame
//	    size: 256
//	    count: 128
//
// The generated package then serves those buffers:
//
//	mem.Init()
//	task, err := mem.NewTask(1)
//	frame, err := task.Get(mem.PoolRxFrame, mem.Forever)
//
// Mmgen exits with 0 when all is well, with 1 when the answer is no (generated
// files are stale, a replay ran out of memory), and with 2 for a bad spec,
// input or usage. Run "mmgen help" for the commands.
package main

import (
	"errors"
	"fmt"
	"os"
)

// The exit codes.
const (
	exitOK  = 0
	exitNo  = 1
	exitBad = 2
)

// exitError gives an error an exit code other than exitBad.
type exitError struct {
	code int
	error
}

// answerNo is the error of a command that worked, and whose answer is no.
func answerNo(format string, args ...any) error {
	return exitError{exitNo, fmt.Errorf(format, args...)}
}

func main() {
	err := execute()
	if sig, ok := errors.AsType[signalError](err); ok {
		sig.die()
	}
	os.Exit(exitCode(err))
}

// execute runs the command, and leaves nothing behind however it ends.
func execute() error {
	ctx, stdout := watchSignals()
	defer gatherTemporaryFiles()()
	root := rootCommand()
	root.SetOut(stdout)
	return untilSignal(ctx, root.ExecuteContext)
}

// exitCode also prints the error.
func exitCode(err error) int {
	if err == nil {
		return exitOK
	}
	// No prefix, so that editors recognise file:line:column.
	fmt.Fprintln(os.Stderr, err)
	if exit, ok := errors.AsType[exitError](err); ok {
		return exit.code
	}
	return exitBad
}
