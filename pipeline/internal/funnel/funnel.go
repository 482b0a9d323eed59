// Package funnel totals a search's potential as surveys publish it: gross,
// technical, economic and unconstrained, in all and by region.
package funnel

import (
	"errors"
	"io/fs"
	"maps"
	"path/filepath"
	"slices"
	"sync"

	"github.com/apache/arrow/go/v15/arrow"

	"github.com/headrace/headrace/data/batch"
	"github.com/headrace/headrace/data/output"
	"github.com/headrace/headrace/econ/network"
	"github.com/headrace/headrace/pipeline/internal/job"
	"github.com/headrace/headrace/pipeline/internal/site"
)

// The stages of the funnel, widest first.
const (
	Gross         = "gross"
	Technical     = "technical"
	economic      = "economic"
	unconstrained = "unconstrained"
)

const (
	allRegions = ""
	noRegion   = "outside the regions"
)

// Potential is one stage of the funnel for some part of a survey.
type Potential struct {
	Region     string  `col:"region" doc:"The region, or blank for the whole survey."`
	Stage      string  `col:"stage" doc:"gross, technical, economic or unconstrained."`
	Schemes    int     `col:"schemes" doc:"Number of schemes; 0 for the gross potential, which is that of the rivers."`
	CapacityKW float64 `col:"capacity_kw" doc:"Total capacity, in kW; for the gross potential, the mean power of the water."`
	EnergyMWh  float64 `col:"energy_mwh" doc:"Total energy, in MWh a year."`
}

type row struct {
	Scenario string `col:"scenario" doc:"The scenario of the economic stages: always base."`
	Potential
}

// Schema returns the columns of the funnel table.
func Schema() *arrow.Schema { return batch.Schema[row]() }

// Totals sums potentials by region and stage, in the order given.
type Totals map[[2]string]Potential

// Add adds one potential.
func (t Totals) Add(p Potential) {
	sum := t[[2]string{p.Region, p.Stage}]
	p.Schemes = sum.Schemes + p.Schemes
	p.CapacityKW = sum.CapacityKW + p.CapacityKW
	p.EnergyMWh = sum.EnergyMWh + p.EnergyMWh
	t[[2]string{p.Region, p.Stage}] = p
}

// List returns the sums in a fixed order.
func (t Totals) List() []Potential {
	var list []Potential
	for _, key := range slices.SortedFunc(maps.Keys(t), func(a, b [2]string) int { return slices.Compare(a[:], b[:]) }) {
		list = append(list, t[key])
	}
	return list
}

// Start writes the funnel table with the stages that the search knows. Appraisal
// adds the others.
func Start(j *job.Job, potentials []Potential) error {
	totals := Totals{}
	for _, p := range potentials {
		addToRegionAndAll(totals, j, p)
	}
	return write(j, totals, Gross, Technical)
}

func addToRegionAndAll(t Totals, j *job.Job, p Potential) {
	if p.Region == "" && j.Survey.Inputs.Regions.Given() {
		p.Region = noRegion
	}
	if p.Region != allRegions {
		t.Add(p)
	}
	p.Region = allRegions
	t.Add(p)
}

func write(j *job.Job, t Totals, stages ...string) error {
	regions := []string{allRegions}
	for _, p := range t.List() {
		if p.Region != regions[len(regions)-1] {
			regions = append(regions, p.Region)
		}
	}
	var rows []row
	for _, region := range regions {
		for _, stage := range stages {
			p := t[[2]string{region, stage}]
			p.Region = region
			p.Stage = stage
			rows = append(rows, row{Scenario: "base", Potential: p})
		}
	}
	return j.WriteTable("funnel", batch.Encode(rows))
}

// A Funnel gathers the appraised candidates of a search.
type Funnel struct {
	totals Totals

	mu      sync.Mutex
	batches map[int][]candidate
}

type candidate struct {
	Potential
	reach    network.Reach
	npv      float64
	excluded bool
}

// Open continues the funnel of the run folder dir, or returns nil if it has none.
func Open(dir string) (*Funnel, error) {
	records, _, err := output.ReadParquet(filepath.Join(dir, "funnel.parquet"))
	if errors.Is(err, fs.ErrNotExist) {
		return nil, nil
	} else if err != nil {
		return nil, err
	}
	f := &Funnel{totals: Totals{}, batches: map[int][]candidate{}}
	for _, rec := range records {
		rows, err := batch.Decode[row](rec)
		if err != nil {
			return nil, err
		}
		for _, r := range rows {
			if r.Stage == Gross || r.Stage == Technical {
				f.totals.Add(r.Potential)
			}
		}
	}
	return f, nil
}

// Candidate notes a site with its best design, and that design's NPV at the
// hurdle rate. Batches may come at the same time.
func (f *Funnel) Candidate(batch int, s *site.Site, best *site.Option, npv float64) {
	if best == nil || !(npv > 0) {
		return
	}
	f.mu.Lock()
	defer f.mu.Unlock()
	f.batches[batch] = append(f.batches[batch], candidate{
		Potential: Potential{Region: s.Region, Stage: "", Schemes: 1, CapacityKW: best.CapacityKW, EnergyMWh: best.EnergyMWh},
		reach:     s.Reach(),
		npv:       npv,
		excluded:  s.Excluded != "",
	})
}

// Write selects the best set with and without the excluded sites, and writes
// the whole funnel.
func (f *Funnel) Write(j *job.Job) error {
	var candidates []candidate
	for _, i := range slices.Sorted(maps.Keys(f.batches)) {
		candidates = append(candidates, f.batches[i]...)
	}
	reaches := make([]network.Reach, len(candidates))
	npv := make([]float64, len(candidates))
	for i, c := range candidates {
		reaches[i] = c.reach
	}
	tree, err := network.NewTree(reaches, j.Survey.Search.MinSpacingM)
	if err != nil {
		return err
	}
	for _, stage := range []string{economic, unconstrained} {
		for i, c := range candidates {
			npv[i] = c.npv
			if c.excluded && stage == unconstrained {
				npv[i] = 0
			}
		}
		for _, i := range tree.Select(npv, nil) {
			p := candidates[i].Potential
			p.Stage = stage
			addToRegionAndAll(f.totals, j, p)
		}
	}
	return write(j, f.totals, Gross, Technical, economic, unconstrained)
}
