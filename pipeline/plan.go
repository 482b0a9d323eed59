package pipeline

import (
	"cmp"
	"context"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"slices"
	"sync"

	"github.com/headrace/headrace/configs"
	"github.com/headrace/headrace/pipeline/internal/discover"
	"github.com/headrace/headrace/pipeline/internal/ground"
	"github.com/headrace/headrace/pipeline/internal/job"
	"github.com/headrace/headrace/pipeline/internal/manifest"
	"github.com/headrace/headrace/pipeline/internal/parcel"
	"github.com/headrace/headrace/pipeline/internal/pool"
	"github.com/headrace/headrace/pipeline/internal/shards"
	"github.com/headrace/headrace/pipeline/internal/site"
	"github.com/headrace/headrace/pipeline/internal/slurm"
)

// maxShards is the largest job array that Slurm allows by default.
const maxShards = 1000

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
type ShardWork = shards.Shard

// Plan divides the survey in a file into shards of about equal work. It routes
// the terrain, gives each shard its own sites and river basins, and writes the
// Slurm jobs that call [Shard] and [Merge].
func Plan(ctx context.Context, surveyFile string, o PlanOptions) (*Planned, error) {
	if o.Shards < 1 || o.Shards > maxShards {
		return nil, job.BadInput(fmt.Errorf("the number of shards must be from 1 to %d, not %d", maxShards, o.Shards))
	}
	p := &shards.Plan{Shards: make([]shards.Shard, o.Shards)}
	dir, err := filepath.Abs(o.OutDir)
	if err := cmp.Or(err, slurm.Check(o.Sbatch), loadPlanned(p, surveyFile)); err != nil {
		return nil, job.BadInput(err)
	}
	inputs, err := manifest.FindInputs(p.Survey)
	if err != nil {
		return nil, job.BadInput(err)
	}
	_, err = produce(ctx, p.Survey, o.Options, shards.PlanKind, func(j *job.Job) error {
		k, err := identify(ctx, j, inputs)
		if err != nil {
			return err
		}
		r, err := openRun(j, k, publishStage)
		if err != nil {
			return err
		}
		if err := r.divide(ctx, p); err != nil {
			return err
		}
		jobs := slurm.Jobs{Program: cmp.Or(o.Program, "headrace"), PlanDir: dir, Shards: o.Shards, Options: o.Sbatch}
		return cmp.Or(p.Write(j.Dir, inputs), jobs.Write(j.Dir))
	})
	if err != nil {
		return nil, err
	}
	planned := &Planned{Dir: o.OutDir, Shards: p.Shards}
	if o.Submit {
		planned.ShardsJob, planned.MergeJob, err = slurm.Submit(ctx, dir)
	}
	return planned, err
}

// loadPlanned loads a survey by its absolute path, as the shards run elsewhere.
func loadPlanned(p *shards.Plan, file string) (err error) {
	if _, err := configs.Load(file); err != nil {
		return err // worded with the path as it was typed
	}
	if p.SurveyPath, err = filepath.Abs(file); err != nil {
		return err
	}
	if p.SurveyText, err = os.ReadFile(file); err != nil {
		return err
	}
	p.Survey, err = configs.Parse(p.SurveyPath, p.SurveyText)
	return err
}

// divide writes the part of each shard, and the files common to them.
func (r *run) divide(ctx context.Context, p *shards.Plan) error {
	j := r.job
	rivers, err := r.origins.rivers(ctx, r.keys)
	if err != nil {
		return err
	}
	if err := r.prepareShards(ctx, rivers); err != nil {
		return err
	}
	listed := r.origins.placed(rivers)
	bounds, err := shards.Split(listed, len(p.Shards))
	if err != nil {
		return err
	}
	p.Carried = listed.Carried
	advance := j.Progress("plan", len(p.Shards))
	return pool.Each(ctx, j.Workers, len(p.Shards), func(i int) error {
		defer advance(1)
		work := &p.Shards[i]
		work.Sites = bounds[i+1] - bounds[i]
		err := shards.WriteFile(j.Dir, shards.SitesPart(i), func(w io.Writer) error { return parcel.WriteSites(w, listed, bounds[i], bounds[i+1]) })
		if err != nil || !j.Survey.Discover {
			return err
		}
		basins := discover.Split(rivers.Routing, len(p.Shards))[i]
		if len(basins) == 0 {
			return nil
		}
		part := rivers.Subset(basins)
		work.Basins = len(basins)
		work.RiverCells = part.Nodes()
		return shards.WriteFile(j.Dir, shards.RiversPart(i), part.Write)
	})
}

// prepareShards does the shared work once: it writes the common files, and the
// catchments of the gauges, which lie all over the terrain.
func (r *run) prepareShards(ctx context.Context, rivers *ground.Rivers) error {
	var mu sync.Mutex
	var gauges []site.Site
	measure := measurer(rivers, r.chain)
	err := inFolder(r.job, shards.CommonFolder, func() error {
		return r.prepare(ctx, rivers, func(sites []site.Site) error {
			err := measure(sites)
			mu.Lock()
			defer mu.Unlock()
			gauges = append(gauges, sites...)
			return err
		})
	})
	if err != nil {
		return err
	}
	slices.SortFunc(gauges, func(a, b site.Site) int { return cmp.Compare(a.ID, b.ID) })
	return shards.WriteFile(r.job.Dir, shards.GaugesPart, func(w io.Writer) error {
		return parcel.WriteSites(w, site.FromSlice(gauges), 0, len(gauges))
	})
}

// inFolder has work write to a folder inside the job's.
func inFolder(j *job.Job, name string, work func() error) error {
	defer func(dir string) { j.Dir = dir }(j.Dir)
	j.Dir = filepath.Join(j.Dir, name)
	if err := os.MkdirAll(j.Dir, 0o777); err != nil {
		return err
	}
	return work()
}
