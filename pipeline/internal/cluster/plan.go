package cluster

import (
	"cmp"
	"context"
	"fmt"
	"io"
	"os"
	"path/filepath"

	"github.com/headrace/headrace/configs"
	"github.com/headrace/headrace/gis/terrain"
	"github.com/headrace/headrace/pipeline/internal/cache"
	"github.com/headrace/headrace/pipeline/internal/parallel"
	"github.com/headrace/headrace/pipeline/internal/runfolder"
	"github.com/headrace/headrace/pipeline/internal/runfolder/tables"
	"github.com/headrace/headrace/pipeline/internal/site"
	"github.com/headrace/headrace/pipeline/internal/stage/design"
	"github.com/headrace/headrace/pipeline/internal/stage/discover"
	"github.com/headrace/headrace/pipeline/internal/survey"
	"github.com/headrace/headrace/pipeline/internal/survey/env"
	"github.com/headrace/headrace/pipeline/internal/survey/notice"
)

// maxShards is the largest job array that Slurm allows by default.
const maxShards = 1000

// Plan divides the survey in a file into shards of about equal work, and
// publishes the plan folder with the scripts of the jobs.
func Plan(ctx context.Context, o survey.Options, surveyFile string, jobs Jobs) ([]Work, error) {
	if jobs.Shards < 1 || jobs.Shards > maxShards {
		return nil, env.BadInput(fmt.Errorf("the number of shards must be from 1 to %d, not %d", maxShards, jobs.Shards))
	}
	if err := checkOptions(jobs.Options); err != nil {
		return nil, env.BadInput(err)
	}
	source, s, err := readSurvey(surveyFile)
	if err != nil {
		return nil, env.BadInput(err)
	}
	inputs, err := runfolder.FindInputs(s)
	if err != nil {
		return nil, env.BadInput(err)
	}
	var shards []Work
	req := survey.Request{Kind: runfolder.KindPlan, Survey: s, Inputs: inputs}
	_, err = survey.Publish(ctx, o, req, func(w survey.Workspace) (*survey.Outcome, error) {
		opened, err := survey.Open(s, w.Machine, survey.Render)
		if err != nil {
			opened.Close()
			return nil, err
		}
		defer opened.Close()
		prepared, err := opened.Prepare(ctx, w)
		if err != nil {
			return nil, err
		}
		if err := writeCommon(w.Dir, opened.Env, prepared); err != nil {
			return nil, err
		}
		var siteNotices notice.List
		shards, siteNotices, err = writeParts(ctx, w.Dir, opened, prepared, jobs.Shards)
		if err != nil {
			return nil, err
		}
		err = cmp.Or(writePlanFile(w, source, prepared.Listed.Carried, shards), jobs.write(w.Dir))
		return &survey.Outcome{Env: opened.Env, Notices: notice.Merge(prepared.Notices, siteNotices)}, err
	})
	return shards, err
}

// readSurvey loads a survey by its absolute path, as the shards run elsewhere.
func readSurvey(file string) (source surveySource, s *configs.Survey, err error) {
	if _, err := configs.Load(file); err != nil {
		return source, nil, err // It is worded with the path as it was typed.
	}
	if source.SurveyPath, err = filepath.Abs(file); err != nil {
		return source, nil, err
	}
	if source.SurveyText, err = os.ReadFile(file); err != nil {
		return source, nil, err
	}
	s, err = source.parse()
	return source, s, err
}

// writeCommon writes the files that belong to no shard, and the catchments of the
// gauges and the rivers of the plants, which lie all over the terrain.
func writeCommon(dir string, e env.Env, prepared *survey.Prepared) error {
	common := tables.NewFolder(filepath.Join(dir, commonFolder), e)
	if err := os.MkdirAll(common.Dir, 0o777); err != nil {
		return err
	}
	if err := prepared.WriteFiles(common); err != nil {
		return err
	}
	writePlants := func(w io.Writer) error { return survey.UsedRiversCodec.Write(prepared.UsedRivers, w) }
	if err := runfolder.WriteFile(dir, plantsPart, writePlants); err != nil {
		return err
	}
	return runfolder.WriteFile(dir, gaugesPart, func(w io.Writer) error {
		return cache.WriteSites(w, site.FromSlice(prepared.Gauges), 0, len(prepared.Gauges))
	})
}

// writeParts writes each shard's own sites and rivers, and says what will be assumed of the sites.
func writeParts(ctx context.Context, dir string, opened *survey.Opened, prepared *survey.Prepared, n int) ([]Work, notice.List, error) {
	e := opened.Env
	// The sites are weighed as their tables give them, so that each is traced only once.
	bounds, err := splitSites(opened.Locate.Listed(), n)
	if err != nil {
		return nil, nil, err
	}
	basins := make([][]terrain.Basin, n)
	if e.Survey.Discover {
		basins = discover.Split(prepared.Rivers.Routing, n)
	}
	shards := make([]Work, n)
	notices := make([]notice.List, n)
	advance := e.Progress("plan", n)
	err = parallel.Each(ctx, e.Workers, n, func(i int) error {
		defer advance(1)
		shards[i] = Work{Sites: bounds[i+1] - bounds[i], Basins: len(basins[i])}
		listed := prepared.Listed.With(func(sites []site.Site) {
			notices[i].Add(design.AssumedLengths(e.Survey, sites)...)
		})
		err := runfolder.WriteFile(dir, sitesPart(i), func(w io.Writer) error {
			return cache.WriteSites(w, listed, bounds[i], bounds[i+1])
		})
		if err != nil || len(basins[i]) == 0 {
			return err
		}
		rivers := prepared.Rivers.Subset(basins[i])
		shards[i].RiverCells = rivers.Nodes()
		return runfolder.WriteFile(dir, riversPart(i), rivers.Write)
	})
	return shards, notice.Merge(notices...), err
}
