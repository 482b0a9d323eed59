// Package shards lays out the folder of a survey that is run in pieces:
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
package shards

import (
	"encoding/json"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strconv"
	"time"

	"github.com/headrace/headrace/configs"
	"github.com/headrace/headrace/pipeline/internal/cache"
	"github.com/headrace/headrace/pipeline/internal/manifest"
)

// The kinds of the manifests of a plan folder and of a shard's folder.
const (
	PlanKind  = "plan"
	ShardKind = "shard"
)

// Names inside a plan folder.
const (
	planFile     = "plan.json"
	CommonFolder = "common"
	ResultFolder = "result"
	GaugesPart   = "parts/gauges"
)

// SitesPart is the file of shard i's listed sites.
func SitesPart(i int) string { return fmt.Sprintf("parts/%d.sites", i) }

// RiversPart is the file of shard i's rivers.
func RiversPart(i int) string { return fmt.Sprintf("parts/%d.rivers", i) }

// Shard is the work of one shard.
type Shard struct {
	Sites      int `json:"sites"` // listed ones
	Basins     int `json:"basins"`
	RiverCells int `json:"river_cells"`
}

// Plan is the content of plan.json.
type Plan struct {
	Build string `json:"build"`
	// The survey file is kept whole, so that editing it does not disturb waiting jobs.
	SurveyPath string `json:"survey_path"`
	SurveyText []byte `json:"survey_text"`
	// Modified holds the time of each of the manifest's inputs.
	Modified []time.Time `json:"inputs_modified"`
	Carried  []string    `json:"carried_columns"`
	Shards   []Shard     `json:"shards"`

	Dir      string             `json:"-"`
	Manifest *manifest.Manifest `json:"-"`
	Survey   *configs.Survey    `json:"-"`
}

// Write stores the plan in the folder dir, for the given inputs.
func (p *Plan) Write(dir string, inputs []manifest.File) error {
	p.Build = manifest.Build()
	for _, f := range inputs {
		info, err := os.Stat(f.Path)
		if err != nil {
			return err
		}
		p.Modified = append(p.Modified, info.ModTime())
	}
	text, err := json.MarshalIndent(p, "", "  ")
	if err != nil {
		return err
	}
	return os.WriteFile(filepath.Join(dir, planFile), text, 0o666)
}

// Read opens a plan, and refuses it if the program or an input has changed.
func Read(dir string) (*Plan, error) {
	m, err := manifest.Read(dir)
	if err != nil {
		return nil, err
	}
	if m.Kind != PlanKind {
		return nil, fmt.Errorf("%s: is the folder of a %s, not of a plan; give the --out of headrace plan", dir, m.Kind)
	}
	p := &Plan{Dir: dir, Manifest: m}
	f, err := p.Open(planFile)
	if err != nil {
		return nil, err
	}
	defer f.Close()
	if err := json.NewDecoder(f).Decode(p); err != nil {
		return nil, fmt.Errorf("%s: %w", f.Name(), err)
	}
	if p.Build != manifest.Build() {
		return nil, fmt.Errorf("%s: the plan is stale: it was made by headrace %s, and this is %s; plan again", dir, p.Build, manifest.Build())
	}
	if p.Survey, err = configs.Parse(p.SurveyPath, p.SurveyText); err != nil {
		return nil, err
	}
	if err := p.checkInputs(); err != nil {
		return nil, fmt.Errorf("%s: the plan is stale, so plan again: %w", dir, err)
	}
	return p, nil
}

// checkInputs reads only the files whose size or time has changed, since a
// shard must not read the whole of the data.
func (p *Plan) checkInputs() error {
	now, err := manifest.FindInputs(p.Survey)
	if err != nil {
		return err
	}
	if !slices.EqualFunc(now, p.Manifest.Inputs, func(a, b manifest.File) bool { return a.Path == b.Path }) {
		return errors.New("input files have been added or removed")
	}
	for i, f := range p.Manifest.Inputs {
		if info, err := os.Stat(f.Path); err != nil || info.Size() != f.Bytes || !info.ModTime().Equal(p.Modified[i]) {
			if f.Check("") != nil {
				return fmt.Errorf("%s has changed", f.Path)
			}
		}
	}
	return nil
}

// Open opens a file of the plan folder, having checked it against the manifest.
func (p *Plan) Open(name string) (*os.File, error) {
	i := slices.IndexFunc(p.Manifest.Outputs, func(f manifest.File) bool { return f.Path == name })
	if i < 0 {
		return nil, fmt.Errorf("%s: the plan has no %s; plan again", p.Dir, name)
	}
	if err := p.Manifest.Outputs[i].Check(p.Dir); err != nil {
		return nil, fmt.Errorf("%w; plan again", err)
	}
	return os.Open(filepath.Join(p.Dir, name))
}

// ShardDir returns the folder that shard i publishes.
func (p *Plan) ShardDir(i int) string { return filepath.Join(p.Dir, "shards", strconv.Itoa(i)) }

// Fingerprint returns what the manifest of shard i must hold to belong to this plan.
func (p *Plan) Fingerprint(i int) string {
	return cache.Sum(fmt.Appendf(nil, "%s %d/%d", p.Manifest.Fingerprint, i, len(p.Shards))).String()
}
