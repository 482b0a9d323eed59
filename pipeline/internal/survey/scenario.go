package survey

import (
	"context"
	"fmt"
	"os"
	"path/filepath"

	"github.com/headrace/headrace/pipeline/internal/runfolder"
	"github.com/headrace/headrace/pipeline/internal/runfolder/tables"
	"github.com/headrace/headrace/pipeline/internal/stage/appraise"
	"github.com/headrace/headrace/pipeline/internal/survey/env"
)

// RunScenarios appraises the run in runDir again under the scenarios of a file,
// and publishes their tables. It returns the comparison of the scenarios too.
func RunScenarios(ctx context.Context, o Options, runDir, scenarioFile string) (*Published, []tables.ScenarioTotal, error) {
	run, req, err := requestScenarios(o.OutDir, runDir, scenarioFile)
	if err != nil {
		return nil, nil, env.BadInput(err)
	}
	var comparison []tables.ScenarioTotal
	published, err := Publish(ctx, o, req, func(w Workspace) (*Outcome, error) {
		plan, err := appraise.Open(req.Survey)
		if err != nil {
			return nil, err
		}
		d, err := run.designed(ctx, w.Machine, plan)
		if err != nil {
			return nil, env.BadInput(err)
		}
		if err := run.copyBackground(w.Dir); err != nil {
			return nil, err
		}
		outcome, err := Finish(ctx, d, w.Dir, Render)
		if err != nil {
			return nil, err
		}
		comparison = outcome.Comparison
		return outcome, run.checkUnchanged()
	})
	return published, comparison, err
}

func requestScenarios(outDir, runDir, scenarioFile string) (*Stored, Request, error) {
	run, err := OpenStored(runDir)
	if err != nil {
		return nil, Request{}, err
	}
	if err := checkApart(runDir, outDir); err != nil {
		return nil, Request{}, err
	}
	s, err := run.settings(scenarioFile)
	if err != nil {
		return nil, Request{}, err
	}
	inputs := []runfolder.File{{Setting: "run", Path: filepath.Join(runDir, runfolder.ManifestName)}}
	// The name may be that of a built-in file.
	if info, err := os.Stat(scenarioFile); err == nil && info.Mode().IsRegular() {
		inputs = append(inputs, runfolder.File{Setting: "scenarios", Path: scenarioFile})
	}
	for i := range inputs {
		if inputs[i].Path, err = filepath.Abs(inputs[i].Path); err != nil {
			return nil, Request{}, err
		}
	}
	return run, Request{Kind: runfolder.KindScenario, Survey: s, Inputs: inputs}, nil
}

// checkApart refuses an output folder whose publication would change a run.
func checkApart(runDir, outDir string) error {
	if outDir == "" {
		return nil // refused when it is claimed
	}
	if within(outDir, runDir) || within(runDir, outDir) {
		return fmt.Errorf("%s: writing here would change the run in %s; choose an --out beside it", outDir, runDir)
	}
	return nil
}

// within reports whether inner, which need not exist, is outer or lies under it.
func within(inner, outer string) bool {
	target, err := os.Stat(outer)
	if err != nil {
		return false
	}
	inner, _ = filepath.Abs(inner)
	for {
		if resolved, err := filepath.EvalSymlinks(inner); err == nil {
			inner = resolved
		}
		if info, err := os.Stat(inner); err == nil && os.SameFile(info, target) {
			return true
		}
		if inner == filepath.Dir(inner) {
			return false
		}
		inner = filepath.Dir(inner)
	}
}
