package discover

import (
	"cmp"
	"maps"
	"slices"

	"github.com/headrace/headrace/configs"
	"github.com/headrace/headrace/pipeline/internal/runfolder/tables"
)

const (
	allRegions = ""
	noRegion   = "outside the regions"
)

type regionStage struct{ region, stage string }

// totals sums potentials by region and stage, in the order that they are added.
type totals map[regionStage]tables.Potential

func (t totals) add(p tables.Potential) {
	key := regionStage{region: p.Region, stage: p.Stage}
	sum := t[key]
	p.Schemes += sum.Schemes
	p.CapacityKW += sum.CapacityKW
	p.EnergyMWh += sum.EnergyMWh
	t[key] = p
}

// addToRegionAndAll adds each potential to its own region, and to the whole survey.
func (t totals) addToRegionAndAll(s *configs.Survey, potentials []tables.Potential) {
	for _, p := range potentials {
		if p.Region == "" && s.Inputs.Regions.Given() {
			p.Region = noRegion
		}
		if p.Region != allRegions {
			t.add(p)
		}
		p.Region = allRegions
		t.add(p)
	}
}

// list returns the sums by region and then by stage.
func (t totals) list() []tables.Potential {
	return slices.SortedFunc(maps.Values(t), func(a, b tables.Potential) int {
		return cmp.Or(cmp.Compare(a.Region, b.Region), cmp.Compare(a.Stage, b.Stage))
	})
}

// rows returns each of the stages for the whole survey, and then for each region.
// Existing dams come last, if the survey has any.
func (t totals) rows(stages ...string) (rows []tables.FunnelRow) {
	if _, hasDams := t[regionStage{region: allRegions, stage: tables.ExistingDams}]; hasDams {
		stages = append(stages, tables.ExistingDams)
	}
	regions := []string{allRegions}
	for _, p := range t.list() {
		regions = append(regions, p.Region)
	}
	for _, region := range slices.Compact(regions) {
		for _, stage := range stages {
			p := t[regionStage{region: region, stage: stage}]
			p.Region = region
			p.Stage = stage
			rows = append(rows, tables.FunnelRow{Scenario: configs.BaseScenario, Potential: p})
		}
	}
	return rows
}

// PhysicalFunnel returns the funnel table as far as a search knows it: the gross
// and the technical potential.
func PhysicalFunnel(s *configs.Survey, found *Found) []tables.FunnelRow {
	t := totals{}
	t.addToRegionAndAll(s, found.Potential)
	return t.rows(tables.Gross, tables.Technical)
}

// WholeFunnel returns the physical stages of a funnel, followed by the economic
// ones of an appraisal.
func WholeFunnel(s *configs.Survey, funnel []tables.FunnelRow, economic []tables.Potential) []tables.FunnelRow {
	t := totals{}
	for _, row := range funnel {
		if row.Physical() {
			t.add(row.Potential)
		}
	}
	t.addToRegionAndAll(s, economic)
	return t.rows(tables.Gross, tables.Technical, tables.Economic, tables.Unconstrained)
}
