package pipeline

import (
	"errors"
	"fmt"
	"io"
	"os"
	"path"
	"path/filepath"
	"slices"

	"github.com/headrace/headrace/configs"
	"github.com/headrace/headrace/pipeline/internal/manifest"
	"github.com/headrace/headrace/pipeline/internal/store"
)

// openSource returns the manifest of the run that scenarios start from, and its
// settings with the scenarios of the file in place of its own.
func openSource(o ScenarioOptions) (*manifest.Manifest, *configs.Survey, error) {
	if info, err := os.Stat(o.RunDir); err != nil || !info.IsDir() {
		return nil, nil, fmt.Errorf("%s: no such folder; give the --out folder of headrace run first, and then the scenario file", o.RunDir)
	}
	source, err := manifest.Read(o.RunDir)
	if err != nil {
		return nil, nil, err
	}
	if err := checkSource(o.RunDir, source); err != nil {
		return nil, nil, err
	}
	if err := checkApart(o.RunDir, o.OutDir); err != nil {
		return nil, nil, err
	}
	survey, err := source.Survey(o.RunDir)
	if err != nil {
		return nil, nil, err
	}
	// The run's table of visits is an input, which need not be at hand any more.
	survey.Analysis.Visits = configs.Input{}
	// Exports cost more than the appraisal, so a scenario file must ask for them.
	survey.Output.Exports = nil
	survey, err = survey.WithScenarioFile(o.File)
	return source, survey, err
}

func inStore(f manifest.File) bool { return path.Dir(f.Path) == store.Folder }

// inBackground reports whether the report shows f under any scenario: the map,
// the duration curves and the accuracy of the flows.
func inBackground(f manifest.File) bool {
	return path.Dir(f.Path) == "map" || f.Path == "fdc.parquet" || f.Path == "accuracy.parquet"
}

func copyBackground(source *manifest.Manifest, runDir, to string) error {
	for _, f := range source.Outputs {
		if !inBackground(f) {
			continue
		}
		name := filepath.FromSlash(f.Path)
		if err := copyFile(filepath.Join(runDir, name), filepath.Join(to, name)); err != nil {
			return err
		}
	}
	return nil
}

func copyFile(from, to string) error {
	in, err := os.Open(from)
	if err != nil {
		return err
	}
	defer in.Close()
	if err := os.MkdirAll(filepath.Dir(to), 0o777); err != nil {
		return err
	}
	out, err := os.Create(to)
	if err != nil {
		return err
	}
	_, err = io.Copy(out, in)
	return errors.Join(err, out.Close())
}

func incomplete(dir string) error {
	return fmt.Errorf("%s: the run folder is incomplete; copy all of it, or run the survey again", dir)
}

func checkSource(dir string, source *manifest.Manifest) error {
	switch stored := slices.ContainsFunc(source.Outputs, inStore); {
	case !stored && source.Until != "":
		return fmt.Errorf("%s: the run is incomplete: it stopped after the %s stage and holds no designs; run the survey again without --until", dir, source.Until)
	case !stored:
		return fmt.Errorf("%s: headrace %s wrote this folder, and it holds no designs; give the folder of headrace run", dir, source.Kind)
	}
	for _, f := range source.Outputs {
		name := filepath.Join(dir, filepath.FromSlash(f.Path))
		if info, err := os.Stat(name); (path.Ext(f.Path) == ".parquet" && path.Dir(f.Path) == "." || inBackground(f)) && (err != nil || info.Size() != f.Bytes) {
			return fmt.Errorf("%s: missing, or not of the size that the manifest records\n%w", name, incomplete(dir))
		}
	}
	return nil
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
