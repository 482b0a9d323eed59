// Package cluster runs a survey in pieces: a plan, its shards and their merge, as
// Slurm jobs or by hand. They share a plan folder:
//
//	plan.json   the survey, and what each shard holds
//	parts/      each shard's own sites and rivers
//	common/     files of the result that belong to no shard
//	slurm/      the job scripts and their logs
//	shards/N/   the store that shard N wrote
//	result/     the merged run folder
//
// A shard is a run of the listed sites and a run of whole river basins, so the
// shards in order are the whole survey in order.
package cluster

import (
	"bufio"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"slices"
	"strconv"
	"time"

	"github.com/headrace/headrace/configs"
	"github.com/headrace/headrace/pipeline/internal/cache"
	"github.com/headrace/headrace/pipeline/internal/runfolder"
	"github.com/headrace/headrace/pipeline/internal/stage/appraise"
	"github.com/headrace/headrace/pipeline/internal/survey"
	"github.com/headrace/headrace/pipeline/internal/survey/env"
)

// Names inside a plan folder.
const (
	planFileName = "plan.json"
	commonFolder = "common"
	resultFolder = "result"
	gaugesPart   = "parts/gauges"
	plantsPart   = "parts/plants"
)

func sitesPart(shard int) string  { return fmt.Sprintf("parts/%d.sites", shard) }
func riversPart(shard int) string { return fmt.Sprintf("parts/%d.rivers", shard) }

// The stores in a shard's folder, and the rest of what its search found.
const (
	listedFolder = "listed"
	foundFolder  = "found"
	findingsFile = "findings"
)

// Work is the work of one shard.
type Work struct {
	Sites      int `json:"sites"` // listed ones
	Basins     int `json:"basins"`
	RiverCells int `json:"river_cells"`
}

// surveySource is a survey file, kept whole so that editing it does not disturb waiting jobs.
type surveySource struct {
	SurveyPath string `json:"survey_path"`
	SurveyText []byte `json:"survey_text"`
}

func (s surveySource) parse() (*configs.Survey, error) {
	return configs.Parse(s.SurveyPath, s.SurveyText)
}

// planFile is the content of plan.json.
type planFile struct {
	Build string `json:"build"`
	surveySource
	// Modified holds the time of each of the manifest's inputs.
	Modified []time.Time `json:"inputs_modified"`
	Carried  []string    `json:"carried_columns"`
	Shards   []Work      `json:"shards"`
}

func writePlanFile(w survey.Workspace, source surveySource, carried []string, shards []Work) error {
	file := planFile{Build: runfolder.Build(), surveySource: source, Carried: carried, Shards: shards}
	for _, f := range w.Inputs {
		info, err := os.Stat(f.Path)
		if err != nil {
			return err
		}
		file.Modified = append(file.Modified, info.ModTime())
	}
	text, err := json.MarshalIndent(file, "", "  ")
	if err != nil {
		return err
	}
	return os.WriteFile(filepath.Join(w.Dir, planFileName), text, 0o666)
}

// planFolder is a published plan that is still good.
type planFolder struct {
	planFile
	dir      string
	manifest *runfolder.Manifest
	survey   *configs.Survey
}

// openPlan opens a plan, and refuses it if the program or an input has changed.
func openPlan(dir string) (*planFolder, error) {
	m, err := runfolder.ReadManifest(dir)
	if err != nil {
		return nil, err
	}
	if m.Kind != runfolder.KindPlan {
		return nil, fmt.Errorf("%s: is the folder of a %s, not of a plan; give the --out of headrace plan", dir, m.Kind)
	}
	p := &planFolder{dir: dir, manifest: m}
	p.planFile, err = readPart(p, planFileName, func(r io.Reader) (file planFile, err error) {
		err = json.NewDecoder(r).Decode(&file)
		return file, err
	})
	if err != nil {
		return nil, err
	}
	if p.Build != runfolder.Build() {
		return nil, fmt.Errorf("%s: the plan is stale: it was made by headrace %s, and this is %s; plan again", dir, p.Build, runfolder.Build())
	}
	if p.survey, err = p.parse(); err != nil {
		return nil, err
	}
	return p, p.checkInputs()
}

// checkInputs reads only the files whose size or time has changed, since a
// shard must not read the whole of the data.
func (p *planFolder) checkInputs() error {
	stale := func(cause error) error { return fmt.Errorf("%s: the plan is stale, so plan again: %w", p.dir, cause) }
	now, err := runfolder.FindInputs(p.survey)
	if err != nil {
		return stale(err)
	}
	if !slices.EqualFunc(now, p.manifest.Inputs, func(a, b runfolder.File) bool { return a.Path == b.Path }) {
		return stale(errors.New("input files have been added or removed"))
	}
	for i, f := range p.manifest.Inputs {
		info, err := os.Stat(f.Path)
		untouched := err == nil && info.Size() == f.Bytes && info.ModTime().Equal(p.Modified[i])
		if !untouched && f.Check("") != nil {
			return stale(fmt.Errorf("%s has changed", f.Path))
		}
	}
	return nil
}

// request returns what a folder of the given kind is made from under the plan.
func (p *planFolder) request(kind, fingerprint string) survey.Request {
	return survey.Request{Kind: kind, Survey: p.survey, Inputs: p.manifest.Inputs, Fingerprint: fingerprint}
}

// environment returns the environment that the plan was made in, and its scenarios.
func (p *planFolder) environment(m env.Machine) (env.Env, *appraise.Plan, error) {
	system, err := p.manifest.System(p.dir)
	if err != nil {
		return env.Env{}, nil, err
	}
	scenarios, err := appraise.Open(p.survey)
	if err != nil {
		return env.Env{}, nil, err
	}
	return env.Env{Survey: scenarios.Survey, CRS: system, Machine: m}, scenarios, nil
}

// checkedPath returns the path of a file of the plan, having checked it against the manifest.
func (p *planFolder) checkedPath(name string) (string, error) {
	f, listed := p.manifest.Output(name)
	if !listed {
		return "", env.BadInput(fmt.Errorf("%s: the plan has no %s; plan again", p.dir, name))
	}
	if err := f.Check(p.dir); err != nil {
		return "", env.BadInput(fmt.Errorf("%w; plan again", err))
	}
	return filepath.Join(p.dir, filepath.FromSlash(name)), nil
}

// readPart loads a file of the plan.
func readPart[T any](p *planFolder, name string, load func(io.Reader) (T, error)) (value T, err error) {
	path, err := p.checkedPath(name)
	if err != nil {
		return value, err
	}
	value, err = readFile(path, load)
	return value, env.BadInput(err)
}

func readFile[T any](path string, load func(io.Reader) (T, error)) (value T, err error) {
	f, err := os.Open(path)
	if err != nil {
		return value, err
	}
	defer f.Close()
	if value, err = load(bufio.NewReaderSize(f, 1<<20)); err != nil {
		return value, fmt.Errorf("%s: %w", path, err)
	}
	return value, nil
}

// shardDir returns the folder that shard i publishes.
func (p *planFolder) shardDir(i int) string { return filepath.Join(p.dir, "shards", strconv.Itoa(i)) }

// shardFingerprint returns what the manifest of shard i must hold to belong to this plan.
func (p *planFolder) shardFingerprint(i int) string {
	return cache.Sum(fmt.Appendf(nil, "%s %d/%d", p.manifest.Fingerprint, i, len(p.Shards))).String()
}
