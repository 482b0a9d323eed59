//go:build unix

package main

import (
	"encoding/json"
	"errors"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"syscall"
	"testing"
	"time"

	"github.com/headrace/headrace/pipeline"
)

// hostileName would run a command, or split in two, if a script failed to quote it.
const hostileName = `plan 'a' $(touch hacked) "b"; %j`

func await(t *testing.T, what string, done func() bool) {
	t.Helper()
	for deadline := time.Now().Add(2 * time.Minute); !done(); time.Sleep(100 * time.Millisecond) {
		if time.Now().After(deadline) {
			t.Fatal("gave up waiting for", what)
		}
	}
}

func tool(t *testing.T, name string, args ...string) string {
	t.Helper()
	printed, err := exec.Command(name, args...).CombinedOutput()
	if err != nil {
		t.Fatalf("%s %v: %v\n%s", name, args, err, printed)
	}
	return strings.TrimSpace(string(printed))
}

func TestSlurmArrayWithARequeuedTask(t *testing.T) {
	if os.Getenv("HEADRACE_SLURM") == "" {
		t.Skip("needs a Slurm of its own: .ci/with-slurm go test -run Slurm ./cmd/headrace")
	}
	dir := exampleDir(t, "discovery")
	plan := filepath.Join(dir, hostileName)
	stdout, _ := expectExit(t, exitDone, dir, "plan", "survey.yaml", "--shards", "3", "--out", plan, "--sbatch=--hold", "--submit", "--json")
	var p pipeline.Planned
	if err := json.Unmarshal([]byte(stdout), &p); err != nil {
		t.Fatal(err)
	}

	// With a pipe for its rivers, shard 1 hangs halfway, holding its lock.
	part := filepath.Join(plan, "parts", "1.rivers")
	if err := errors.Join(os.Rename(part, part+".real"), syscall.Mkfifo(part, 0o666)); err != nil {
		t.Fatal(err)
	}
	tool(t, "scontrol", "release", p.ShardsJob+","+p.MergeJob)
	var pipe *os.File
	await(t, "shard 1 to read its rivers", func() bool {
		pipe, _ = os.OpenFile(part, os.O_WRONLY|syscall.O_NONBLOCK, 0)
		return pipe != nil
	})
	defer pipe.Close()
	if err := os.Rename(part+".real", part); err != nil {
		t.Fatal(err)
	}
	tool(t, "scontrol", "requeue", p.ShardsJob+"_1")
	await(t, "the jobs to end", func() bool { return tool(t, "squeue", "--noheader") == "" })

	if job := tool(t, "scontrol", "show", "job", p.ShardsJob+"_1"); !strings.Contains(job, "Restarts=1") {
		t.Errorf("the task was not requeued:\n%s", job)
	}
	expectExit(t, exitDone, dir, "run", "survey.yaml", "--out", "one", "--no-cache")
	if published(t, filepath.Join(plan, "result")) != published(t, filepath.Join(dir, "one")) {
		t.Error("the merged result differs from that of one process")
	}
}

// A stand-in for sbatch records its arguments, one to a line.
func TestJobScriptsKeepTextAsText(t *testing.T) {
	t.Parallel()
	dir, bin := exampleDir(t, "jones"), t.TempDir()
	record := filepath.Join(bin, "arguments")
	if err := os.WriteFile(filepath.Join(bin, "sbatch"), []byte("#!/bin/sh\nprintf '%s\\n' \"$@\" >>\"$RECORD\"\necho '7;cluster'\n"), 0o777); err != nil {
		t.Fatal(err)
	}
	c := program(t, dir, "plan", "survey.yaml", "--shards", "1", "--out", hostileName, "--sbatch=--comment="+hostileName, "--submit")
	c.Env = append(c.Env, "RECORD="+record, "PATH="+bin+":"+os.Getenv("PATH"))
	if printed, err := c.CombinedOutput(); err != nil {
		t.Fatalf("%v\n%s", err, printed)
	}
	job := func(log string) string {
		return "--parsable\n--output=" + filepath.Join(dir, strings.ReplaceAll(hostileName, "%", "%%"), "slurm", log) + "\n--comment=" + hostileName + "\n"
	}
	if got, want := getFile(t, record), job("shard-%a.log")+"shard.sh\n"+job("merge.log")+"--dependency=afterany:7\nmerge.sh\n"; got != want {
		t.Errorf("sbatch was given\n%s\nwant\n%s", got, want)
	}
	shard := exec.Command("sh", filepath.Join(dir, hostileName, "slurm", "shard.sh"))
	shard.Dir, shard.Env = dir, append(c.Env, "SLURM_ARRAY_TASK_ID=0")
	if printed, err := shard.CombinedOutput(); err != nil {
		t.Fatalf("%v\n%s", err, printed)
	}
	published(t, filepath.Join(dir, hostileName, "shards", "0"))
	if _, err := os.Stat(filepath.Join(dir, "hacked")); err == nil {
		t.Error("a folder's name was run as a command")
	}
}
