package pipeline

import (
	"cmp"
	"context"
	"path/filepath"

	"github.com/headrace/headrace/pipeline/internal/cluster"
	"github.com/headrace/headrace/pipeline/internal/survey/env"
)

// PlanOptions are the options of [Plan].
type PlanOptions struct {
	Options
	// Shards is the number of shards, from 1 to 1000.
	Shards int
	// Program is the headrace executable that the job scripts call.
	Program string
	// Sbatch holds further options of the Slurm jobs, such as --partition=long.
	Sbatch []string
	// Submit hands the jobs to Slurm.
	Submit bool
}

// Planned describes a plan folder.
type Planned struct {
	Dir    string      `json:"dir"`
	Shards []ShardWork `json:"shards"`
	// ShardsJob and MergeJob are the ids of the Slurm jobs, if they were submitted.
	ShardsJob string `json:"shards_job,omitempty"`
	MergeJob  string `json:"merge_job,omitempty"`
}

// ShardWork counts the listed sites and the rivers of one shard.
type ShardWork = cluster.Work

// Plan divides the survey in a file into shards of about equal work. It routes
// the terrain, gives each shard its own sites and river basins, and writes the
// Slurm jobs that call [Shard] and [Merge].
func Plan(ctx context.Context, surveyFile string, o PlanOptions) (*Planned, error) {
	dir, err := filepath.Abs(o.OutDir)
	if err != nil {
		return nil, env.BadInput(err)
	}
	jobs := cluster.Jobs{Program: cmp.Or(o.Program, "headrace"), PlanDir: dir, Shards: o.Shards, Options: o.Sbatch}
	shards, err := cluster.Plan(ctx, o.resolved(), surveyFile, jobs)
	if err != nil {
		return nil, err
	}
	planned := &Planned{Dir: o.OutDir, Shards: shards}
	if o.Submit {
		planned.ShardsJob, planned.MergeJob, err = cluster.Submit(ctx, dir)
	}
	return planned, err
}

// Shard runs one shard of the plan in planDir, counted from 0, as far as the
// design stage. It can be run again at any time. o.OutDir is not used.
func Shard(ctx context.Context, planDir string, index int, o Options) (*Result, error) {
	return publishedResult(cluster.Shard(ctx, o.resolved(), planDir, index))
}

// Merge joins the finished shards of the plan in planDir, appraises and selects
// across them all, and publishes the same run folder as [Run] would. That is
// o.OutDir, or the folder "result" in planDir if o.OutDir is empty. Its error
// names every shard that is missing, stale or damaged.
func Merge(ctx context.Context, planDir string, o Options) (*Result, error) {
	return publishedResult(cluster.Merge(ctx, o.resolved(), planDir))
}
