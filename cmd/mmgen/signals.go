package main

import (
	"context"
	"errors"
	"io"
	"os"
	"os/signal"
	"syscall"
	"time"

	"github.com/mmgen/mmgen/internal/generator/disk"
)

// patience is how long a command gets to return after a signal. One that
// is waiting for input cannot notice the signal, so mmgen ends without it.
const patience = time.Second

// signalError says which signal ended the command.
type signalError struct{ signal syscall.Signal }

func (e signalError) Error() string { return e.signal.String() }

// die ends the process by the signal itself, so that a shell also stops the script that ran mmgen.
func (e signalError) die() {
	signal.Reset(e.signal)
	// Go ignores a SIGPIPE that does not come from a write.
	if self, err := os.FindProcess(os.Getpid()); err == nil && e.signal != syscall.SIGPIPE && self.Signal(e.signal) == nil {
		time.Sleep(patience / 10) // another thread may take the signal
	}
	const shellBase = 128
	os.Exit(shellBase + int(e.signal))
}

// watchSignals returns a context that a signal ends, with a signalError as its cause.
// Commands print to the writer, so that a closed pipe ends the context too.
func watchSignals() (context.Context, io.Writer) {
	ctx, cancel := context.WithCancelCause(context.Background())
	signals := make(chan os.Signal, 1)
	signal.Notify(signals, syscall.SIGINT, syscall.SIGTERM)
	if !signal.Ignored(syscall.SIGHUP) { // as it is under nohup
		signal.Notify(signals, syscall.SIGHUP)
	}
	go func() { cancel(signalError{(<-signals).(syscall.Signal)}) }()

	// With this, a write to a closed pipe fails, where it would have killed mmgen before it had cleaned up.
	signal.Notify(make(chan os.Signal, 1), syscall.SIGPIPE)
	return ctx, watchedStdout{cancel}
}

type watchedStdout struct{ cancel context.CancelCauseFunc }

func (w watchedStdout) Write(p []byte) (int, error) {
	n, err := os.Stdout.Write(p)
	if errors.Is(err, syscall.EPIPE) {
		w.cancel(signalError{syscall.SIGPIPE})
	}
	return n, err
}

// untilSignal returns the command's error, or the signalError if ctx has ended.
// In that case no file is being written, and none will be.
func untilSignal(ctx context.Context, command func(context.Context) error) error {
	done := make(chan error, 1)
	go func() { done <- command(ctx) }()
	var err error
	select {
	case err = <-done:
	case <-ctx.Done():
		select {
		case err = <-done:
		case <-time.After(patience):
		}
	}
	// The run command has an exit code of its own for an interruption.
	if exit, _ := errors.AsType[exitError](err); ctx.Err() == nil || exit.code == exitInterrupted {
		return err
	}
	disk.Stop()
	return context.Cause(ctx)
}
