package main

import (
	"strings"
	"testing"
)

// The runtime's trace shows the tuning: it is the only cause of a forced collection.
func TestOnlyCommandsThatComputeTuneTheMemory(t *testing.T) {
	t.Parallel()
	dir := exampleDir(t, "jones")
	for _, c := range []struct {
		args  string
		tuned bool
	}{
		{args: "run survey.yaml --out out --until flows", tuned: true},
		{args: "verify out"},
		{args: "--version"},
	} {
		command := program(t, dir, strings.Fields(c.args)...)
		// A test binary starts with a larger heap, which must not be collected first.
		command.Env = append(command.Env, "GODEBUG=gctrace=1", "GOGC=400")
		trace, err := command.CombinedOutput()
		if tuned := strings.Contains(string(trace), "(forced)"); err != nil || tuned != c.tuned {
			t.Errorf("headrace %s: tuned is %v, want %v: %v\n%s", c.args, tuned, c.tuned, err, trace)
		}
	}
}
