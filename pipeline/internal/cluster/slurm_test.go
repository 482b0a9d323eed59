package cluster

import (
	"os"
	"os/exec"
	"path/filepath"
	"runtime"
	"strings"
	"testing"

	"github.com/headrace/headrace/pipeline/internal/survey/env/envtest"
)

// argumentEcho is a program that adds each argument to the file named by RECORD,
// on its own line, and then answers as sbatch --parsable does.
const argumentEcho = `#!/bin/sh
printf '%s\n' "$@" >> "$RECORD"
echo "71;cluster"
`

// The scripts are run by a real shell, with a stand-in for sbatch and for the program.
func TestAwkwardNamesReachSbatchAndTheProgramWhole(t *testing.T) {
	if runtime.GOOS == "windows" {
		t.Skip("needs a POSIX shell")
	}
	bin := t.TempDir()
	record := filepath.Join(bin, "arguments")
	t.Setenv("PATH", bin+string(os.PathListSeparator)+os.Getenv("PATH"))
	t.Setenv("RECORD", record)
	t.Setenv("SLURM_ARRAY_TASK_ID", "2")
	jobs := Jobs{
		Program: filepath.Join(bin, "head race's"),
		PlanDir: filepath.Join(t.TempDir(), `Glyn's "100%" $HOME; *`),
		Shards:  3,
		Options: []string{"--comment=it's `two` words at 5%d"},
	}
	for _, path := range []string{filepath.Join(bin, "sbatch"), jobs.Program} {
		envtest.Check(t, os.WriteFile(path, []byte(argumentEcho), 0o777))
	}
	envtest.Check(t, jobs.write(jobs.PlanDir))

	shards, merge, err := Submit(t.Context(), jobs.PlanDir)
	if err != nil || shards != "71" || merge != "71" {
		t.Fatalf("got the jobs %q and %q (%v), want the ids without the cluster's name", shards, merge, err)
	}
	shardScript := filepath.Join(jobs.PlanDir, slurmFolder, "shard.sh")
	envtest.Check(t, exec.Command("sh", shardScript).Run())
	envtest.Check(t, exec.Command("sh", filepath.Join(jobs.PlanDir, slurmFolder, "merge.sh")).Run())

	// In the name of a log, sbatch(1) reads %% as a percent sign.
	logs := "--output=" + filepath.Dir(jobs.PlanDir) + `/Glyn's "100%%" $HOME; */slurm/`
	want := []string{
		"--parsable", logs + "shard-%a.log", jobs.Options[0], "shard.sh",
		"--parsable", logs + "merge.log", jobs.Options[0], "--dependency=afterany:71", "merge.sh",
		"shard", jobs.PlanDir, "2", "--log-format", "json",
		"merge", jobs.PlanDir, "--log-format", "json",
	}
	if got := string(envtest.Must(os.ReadFile(record))(t)); got != strings.Join(want, "\n")+"\n" {
		t.Errorf("the arguments were\n%swant\n%s", got, strings.Join(want, "\n"))
	}
	if text := string(envtest.Must(os.ReadFile(shardScript))(t)); !strings.Contains(text, "#SBATCH --array=0-2\n") {
		t.Errorf("three shards are not tasks 0 to 2:\n%s", text)
	}
}

func TestOnlyLongOptionsOfOneLineAreTaken(t *testing.T) {
	for option, valid := range map[string]bool{"--time=1:00": true, "-p": false, "long": false, "--a\n--b": false} {
		if err := checkOptions([]string{option}); (err == nil) != valid {
			t.Errorf("%q gives %v, and is valid: %v", option, err, valid)
		}
	}
}
