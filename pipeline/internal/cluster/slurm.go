package cluster

import (
	"context"
	"errors"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"unicode"
)

// slurmFolder is where the scripts and their logs go, inside a plan folder.
const slurmFolder = "slurm"

// Jobs describes an array of shards and the merge that waits for it.
type Jobs struct {
	Program string // the headrace executable, as the nodes see it
	PlanDir string // absolute
	Shards  int
	// Options are further sbatch options for both jobs, such as --account=x.
	Options []string
}

// quote makes text one word of a shell command, whatever it holds.
func quote(text string) string { return "'" + strings.ReplaceAll(text, "'", `'\''`) + "'" }

// checkOptions refuses an option that is not one word of sbatch's.
func checkOptions(options []string) error {
	for _, o := range options {
		if !strings.HasPrefix(o, "--") || strings.ContainsFunc(o, unicode.IsControl) {
			return fmt.Errorf("%q is not an sbatch option; write each in its long form, such as --partition=long", o)
		}
	}
	return nil
}

// write puts shard.sh, merge.sh and submit.sh in the plan folder dir. A
// user's text appears only in quoted words, never in an #SBATCH line.
func (j Jobs) write(dir string) error {
	options := ""
	for _, o := range j.Options {
		options += " " + quote(o)
	}
	program := quote(j.Program)
	plan := quote(j.PlanDir)
	// Slurm reads % in the path of a log as a pattern.
	logs := quote(strings.ReplaceAll(j.PlanDir, "%", "%%") + "/" + slurmFolder)
	scripts := map[string]string{
		"shard.sh": fmt.Sprintf(`#SBATCH --job-name=headrace-shard
#SBATCH --array=0-%d
#SBATCH --open-mode=append
#SBATCH --requeue
exec %s shard %s "$SLURM_ARRAY_TASK_ID" --log-format json
`, j.Shards-1, program, plan),
		"merge.sh": fmt.Sprintf(`#SBATCH --job-name=headrace-merge
#SBATCH --open-mode=append
#SBATCH --requeue
exec %s merge %s --log-format json
`, program, plan),
		"submit.sh": fmt.Sprintf(`# Submits the shards and their merge. Arguments are passed to sbatch for both.
# The merge runs however the shards end, and names any that did not finish.
set -eu
cd %s/%s
shards=$(sbatch --parsable --output=%[4]s/shard-%%a.log%[3]s "$@" shard.sh)
shards=${shards%%%%;*}
merge=$(sbatch --parsable --output=%[4]s/merge.log%[3]s "$@" --dependency="afterany:$shards" merge.sh)
echo "$shards ${merge%%%%;*}"
`, plan, slurmFolder, options, logs),
	}
	errs := []error{os.MkdirAll(filepath.Join(dir, slurmFolder), 0o777)}
	for name, text := range scripts {
		errs = append(errs, os.WriteFile(filepath.Join(dir, slurmFolder, name), []byte("#!/bin/sh\n"+text), 0o777))
	}
	return errors.Join(errs...)
}

// Submit runs the submit.sh of a plan folder, and returns the ids of its two jobs.
func Submit(ctx context.Context, planDir string) (shards, merge string, err error) {
	var complaint strings.Builder
	c := exec.CommandContext(ctx, "sh", filepath.Join(planDir, slurmFolder, "submit.sh"))
	c.Stderr = &complaint
	printed, err := c.Output()
	if err != nil {
		return "", "", fmt.Errorf("the plan is written, but submitting it failed (%w): %s", err, strings.TrimSpace(complaint.String()))
	}
	shards, merge, _ = strings.Cut(strings.TrimSpace(string(printed)), " ")
	return shards, merge, nil
}
