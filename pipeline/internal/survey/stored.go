package survey

import (
	"context"
	"errors"
	"fmt"
	"os"
	"path"
	"path/filepath"
	"slices"
	"strings"

	"github.com/headrace/headrace/configs"
	"github.com/headrace/headrace/pipeline/internal/runfolder"
	"github.com/headrace/headrace/pipeline/internal/runfolder/store"
	"github.com/headrace/headrace/pipeline/internal/runfolder/tables"
	"github.com/headrace/headrace/pipeline/internal/stage/appraise"
	"github.com/headrace/headrace/pipeline/internal/survey/env"
	"github.com/headrace/headrace/pipeline/internal/survey/notice"
)

// Stored is a finished run that scenarios can start from.
type Stored struct {
	dir      string
	manifest *runfolder.Manifest
}

// OpenStored checks that the folder dir holds a run with its designs.
func OpenStored(dir string) (*Stored, error) {
	if info, err := os.Stat(dir); err != nil || !info.IsDir() {
		return nil, fmt.Errorf("%s: no such folder; give the --out folder of headrace run first, and then the scenario file", dir)
	}
	m, err := runfolder.ReadManifest(dir)
	if err != nil {
		return nil, err
	}
	run := &Stored{dir: dir, manifest: m}
	hasStore := len(run.outputs(inStore)) > 0
	switch {
	case !hasStore && m.Until != "":
		return nil, fmt.Errorf("%s: the run is incomplete: it stopped after the %s stage and holds no designs; run the survey again without --until", dir, m.Until)
	case !hasStore:
		return nil, fmt.Errorf("%s: headrace %s wrote this folder, and it holds no designs; give the folder of headrace run", dir, m.Kind)
	}
	// Sizes are checked at once. The store is hashed only when it is used.
	for _, f := range append(run.outputs(isTable), run.outputs(inBackground)...) {
		name := filepath.Join(dir, filepath.FromSlash(f.Path))
		if info, err := os.Stat(name); err != nil || info.Size() != f.Bytes {
			return nil, fmt.Errorf("%s: missing, or not of the size that the manifest records\n%w", name, run.incomplete())
		}
	}
	return run, nil
}

func (run *Stored) outputs(wanted func(runfolder.File) bool) (files []runfolder.File) {
	for _, f := range run.manifest.Outputs {
		if wanted(f) {
			files = append(files, f)
		}
	}
	return files
}

func inStore(f runfolder.File) bool { return path.Dir(f.Path) == store.Folder }

func isTable(f runfolder.File) bool { return path.Dir(f.Path) == "." && path.Ext(f.Path) == ".parquet" }

// inBackground reports whether the report shows f under any scenario: the map,
// the duration curves and the accuracy of the flows.
func inBackground(f runfolder.File) bool {
	return path.Dir(f.Path) == tables.MapFolder || f.Path == tables.FDC.File() || f.Path == tables.Accuracy.File()
}

func (run *Stored) incomplete() error {
	return fmt.Errorf("%s: the run folder is incomplete; copy all of it, or run the survey again", run.dir)
}

// settings returns the run's settings, with the scenarios of a file in place of its own.
func (run *Stored) settings(scenarioFile string) (*configs.Survey, error) {
	s, err := run.manifest.Survey(run.dir)
	if err != nil {
		return nil, err
	}
	// The run's table of visits is an input, which need not be at hand any more.
	s.Analysis.Visits = configs.Input{}
	// Exports cost more than the appraisal, so a scenario file must ask for them.
	s.Output.Exports = nil
	return s.WithScenarioFile(scenarioFile)
}

// designed returns the run as it was on the eve of appraisal, under a new plan.
func (run *Stored) designed(ctx context.Context, m env.Machine, plan *appraise.Plan) (*Designed, error) {
	if err := runfolder.Verify(ctx, m.Workers, run.dir, run.outputs(inStore)); err != nil {
		return nil, errors.Join(err, run.incomplete())
	}
	system, err := run.manifest.System(run.dir)
	if err != nil {
		return nil, err
	}
	years, err := tables.GaugeYears.ReadIfPresent(ctx, run.dir)
	if err != nil {
		return nil, err
	}
	funnel, err := tables.Funnel.ReadIfPresent(ctx, run.dir)
	if err != nil {
		return nil, err
	}
	// What the run said of its own scenarios does not hold of the new ones.
	inherited := slices.DeleteFunc(slices.Clone(run.manifest.Notices), func(text string) bool {
		return strings.HasPrefix(text, appraise.NoticePrefix)
	})
	return &Designed{
		Env:        env.Env{Survey: plan.Survey, CRS: system, Machine: m},
		Plan:       plan,
		Candidates: appraise.Candidates{RunDir: run.dir, GaugeYears: years},
		Summary:    run.manifest.Summary,
		Funnel:     funnel,
		Notices:    notice.Merge(inherited, plan.Survey.Notices(), plan.Notices),
	}, nil
}

func (run *Stored) copyBackground(dir string) error {
	for _, f := range run.outputs(inBackground) {
		if err := runfolder.CopyFile(filepath.Join(run.dir, filepath.FromSlash(f.Path)), dir, f.Path); err != nil {
			return err
		}
	}
	return nil
}

// checkUnchanged returns an error if another run has taken this one's place.
func (run *Stored) checkUnchanged() error {
	if now, err := runfolder.ReadManifest(run.dir); err != nil || !now.Finished.Equal(run.manifest.Finished) {
		return fmt.Errorf("%s: the run was replaced while it was being read; try again", run.dir)
	}
	return nil
}
