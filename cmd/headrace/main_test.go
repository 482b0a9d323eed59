package main

import (
	"bytes"
	"encoding/json"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"

	"github.com/headrace/headrace/pipeline"
)

// asProgram makes the test binary act as headrace, for tests that need a real process.
const asProgram = "HEADRACE_TEST_AS_PROGRAM"

func TestMain(m *testing.M) {
	if os.Getenv(asProgram) != "" {
		main()
	}
	cache, err := os.MkdirTemp("", "headrace-cache")
	if err != nil {
		fmt.Println(err)
		os.Exit(1)
	}
	os.Setenv("HEADRACE_CACHE", cache)
	code := m.Run()
	os.RemoveAll(cache)
	os.Exit(code)
}

// program returns the command that runs headrace in dir.
func program(t testing.TB, dir string, args ...string) *exec.Cmd {
	self, err := os.Executable()
	if err != nil {
		t.Fatal(err)
	}
	c := exec.Command(self, args...)
	c.Dir, c.Env = dir, append(os.Environ(), asProgram+"=1")
	return c
}

// expectExit runs headrace in dir, checks its exit code, and returns what it printed.
func expectExit(t testing.TB, code int, dir string, args ...string) (stdout, stderr string) {
	t.Helper()
	var out, errs bytes.Buffer
	c := program(t, dir, args...)
	c.Stdout, c.Stderr = &out, &errs
	if err := c.Run(); c.ProcessState.ExitCode() != code {
		t.Fatalf("headrace %s: %v, want exit %d\n%s%s", strings.Join(args, " "), err, code, &out, &errs)
	}
	return out.String(), errs.String()
}

// exampleDir returns a fresh folder that holds a built-in example.
func exampleDir(t testing.TB, example string) string {
	dir := t.TempDir()
	expectExit(t, exitDone, dir, "init", ".", "--example", example)
	return dir
}

func putFile(t testing.TB, path, text string) {
	t.Helper()
	if err := os.WriteFile(path, []byte(text), 0o666); err != nil {
		t.Fatal(err)
	}
}

func getFile(t testing.TB, path string) string {
	t.Helper()
	text, err := os.ReadFile(path)
	if err != nil {
		t.Fatal(err)
	}
	return string(text)
}

func TestExitCodes(t *testing.T) {
	t.Parallel()
	dir := exampleDir(t, "jones")
	putFile(t, filepath.Join(dir, "typo.yaml"), "preset: uk-1987\nimputs: {}\n")
	putFile(t, filepath.Join(dir, "failing.csv"), "site_id,gross_head_m,mean_flow_m3s,bfi\na,-1,1,0.5\n")
	putFile(t, filepath.Join(dir, "gated.yaml"), "inputs: {sites: failing.csv}\ngates: {max_failed_share: 0.5}\n")
	putFile(t, filepath.Join(dir, "again.yaml"), "inputs: {sites: out/sites.csv}\n")
	putFile(t, filepath.Join(dir, "no-pipe.csv"), "site_id,gross_head_m,mean_flow_m3s,bfi\na,50,1,0.5\n")
	putFile(t, filepath.Join(dir, "warned.yaml"), "preset: uk-1987\ninputs: {sites: no-pipe.csv}\n")
	for _, c := range []struct {
		args string
		code int
		want string
	}{
		{"run survey.yaml --out out --until design", exitDone, "11 sites in"},
		{"verify out", exitDone, "match the manifest"},
		{"--version", exitDone, "headrace version"},
		{"completion bash", exitDone, "complete"},
		{"prune --all --cache none", exitDone, "kept 0"},
		{"walk", exitBadInput, "unknown command"},
		{"run survey.yaml", exitBadInput, `"out" not set`},
		{"run survey.yaml --out out --workers -1", exitBadInput, "--workers"},
		{"run survey.yaml --out out --until done", exitBadInput, "is not a stage"},
		{"run survey.yaml --out .", exitBadInput, "the current folder"},
		{"run survey.yaml --out sites.csv", exitBadInput, "is not a folder"},
		{"run absent.yaml --out out", exitBadInput, "absent.yaml: no such file"},
		{"run typo.yaml --out out", exitBadInput, "typo.yaml: line 2, imputs: unknown setting; did you mean inputs?"},
		{"run gated.yaml --out out --until design", exitGate, "gates.max_failed_share"},
		{"run gated.yaml --out out --until design --json", exitGate, `"exit_code": 3`},
		{"plan survey.yaml --shards 2 --out out", exitBadInput, "holds a run, which a plan may not replace"},
		{"demo --out out", exitBadInput, "not the demo's"},
		{"run again.yaml --out out", exitBadInput, "its sites.csv is the survey's own inputs.sites"},
		{"run warned.yaml --out out --until design", exitDone, "1  ok, with something to check"},
		{"diff out out", exitBadInput, "no schemes"},
		{"verify .", exitBadInput, "no manifest.json"},
	} {
		if stdout, stderr := expectExit(t, c.code, dir, strings.Fields(c.args)...); !strings.Contains(stdout+stderr, c.want) {
			t.Errorf("headrace %s printed\n%s%s\nwant %q", c.args, stdout, stderr, c.want)
		}
	}
	putFile(t, filepath.Join(dir, "out", "sites.csv"), "cut")
	expectExit(t, exitFailed, dir, "verify", "out")
}

func TestSchedulersGetOnlyJSON(t *testing.T) {
	t.Parallel()
	dir := exampleDir(t, "jones")
	stdout, log := expectExit(t, exitDone, dir, "run", "survey.yaml", "--out", "out", "--until", "select", "--json", "--log-format", "json")
	var r pipeline.Result
	if err := json.Unmarshal([]byte(stdout), &r); err != nil || r.Sites != 11 || len(r.Scenarios) == 0 {
		t.Errorf("summary %+v, error %v", r, err)
	}
	_, failure := expectExit(t, exitBadInput, dir, "run", "absent.yaml", "--out", "out", "--log-format", "json")
	for line := range strings.Lines(log + failure) {
		if !json.Valid([]byte(line)) {
			t.Errorf("not JSON: %s", line)
		}
	}
	if !strings.Contains(failure, `"exit_code":2`) {
		t.Errorf("the failure was logged as %s", failure)
	}
}

func TestEveryCommandHasAnExample(t *testing.T) {
	for _, newCommand := range commands {
		if c := newCommand(&app{}); !strings.Contains(c.Example, "headrace "+c.Name()) {
			t.Errorf("%s has no example", c.Name())
		}
	}
}
