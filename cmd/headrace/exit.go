package main

import (
	"context"
	"errors"
	"fmt"
	"os"
	"strings"

	"github.com/spf13/cobra"

	"github.com/headrace/headrace/pipeline"
)

// The exit codes, which schedulers rely on.
const (
	exitDone        = 0
	exitFailed      = 1
	exitBadInput    = 2
	exitGate        = 3
	exitBusy        = 4
	exitInterrupted = 130 // 128 + SIGINT
	exitTerminated  = 143 // 128 + SIGTERM
)

// stopped is the cause of a context that a signal ended.
type stopped struct{ signal os.Signal }

func (s stopped) Error() string {
	return fmt.Sprintf("stopped (%v); any earlier result is unchanged", s.signal)
}

// usageError is a fault in what the user typed or supplied.
type usageError struct{ error }

// badInput gives err the exit code of bad input, and leaves nil alone.
func badInput(err error) error {
	if err == nil {
		return nil
	}
	return usageError{err}
}

// exit reports err and returns its exit code.
func (a *app) exit(ctx context.Context, c *cobra.Command, err error) int {
	if err == nil {
		return exitDone
	}
	code := exitFailed
	signal, signalled := context.Cause(ctx).(stopped)
	switch {
	case signalled && signal.signal == os.Interrupt:
		code = exitInterrupted
		err = signal
	case signalled:
		code = exitTerminated
		err = signal
	case !a.working:
		code = exitBadInput
		err = fmt.Errorf("%w\nsee '%s --help'", err, c.CommandPath())
	case errors.Is(err, pipeline.ErrGate):
		code = exitGate
	case errors.Is(err, pipeline.ErrBusy):
		code = exitBusy
	case errors.Is(err, pipeline.ErrInput), errors.As(err, new(usageError)):
		code = exitBadInput
	}
	if a.json && !a.printed {
		_ = a.printJSON(map[string]any{"error": err.Error(), "exit_code": code})
	}
	if a.logFormat == "json" {
		a.newLog(a.stderr).Error(err.Error(), "exit_code", code)
		return code
	}
	for line := range strings.SplitSeq(strings.TrimSpace(err.Error()), "\n") {
		fmt.Fprintln(a.stderr, "headrace:", line)
	}
	return code
}
