package flows

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"math"
	"slices"

	"github.com/headrace/headrace/data/records"
	"github.com/headrace/headrace/data/table"
	"github.com/headrace/headrace/hydrology/flow"
	"github.com/headrace/headrace/hydrology/gauge"
	"github.com/headrace/headrace/hydrology/regional"
	"github.com/headrace/headrace/pipeline/internal/parallel"
	"github.com/headrace/headrace/pipeline/internal/site"
	"github.com/headrace/headrace/pipeline/internal/stage/locate"
	"github.com/headrace/headrace/pipeline/internal/survey/env"
	"github.com/headrace/headrace/pipeline/internal/survey/input"
	"github.com/headrace/headrace/pipeline/internal/survey/notice"
)

const (
	// mostGauges bounds the fits, whose time grows with the cube of the number.
	mostGauges = 5000
	// mostRunoffRatio is the most runoff, over rainfall, that a poor rainfall
	// map or water from outside can explain. Chalk springs reach 3.
	mostRunoffRatio = 4
	// mostRainfallMM is above the mean of the wettest place on Earth.
	mostRainfallMM = 15000
)

// LongRecord is the Source of a gauge whose record gives all of its flows.
const LongRecord = "record"

// Gauge is one row of the gauge table with all that was learnt of it.
type Gauge struct {
	regional.Gauge
	// Site is the gauge as it was traced and described.
	Site site.Site
	// Measured is false if the table's area and rainfall stand in for those of a
	// catchment that is missing or does not have the published area.
	Measured bool
	// Fault says why the gauge cannot be used, and Note what else is amiss.
	Fault, Note string
	// Source says where the flows came from.
	Source string

	// Daily, Summary and Years are empty without a readable record.
	Daily   gauge.Record
	Summary gauge.Summary
	Years   []gauge.Year
	// FlaggedDays counts the days that carry a quality code.
	FlaggedDays int

	rainfallMM, petMM float64
	path, recordFault string
	// recordNotices holds what was assumed or is in doubt about the record.
	recordNotices []string
	// dry is true if a long record has no flow on any day.
	dry bool
}

// GaugeTable is a table of gauges that has been checked.
type GaugeTable struct {
	env       env.Env
	positions *positions
	rows      []Gauge
}

// observedColumns are read besides those of a sites table. Each but the last
// falls back on the sites table's column of the same meaning.
var observedColumns = []struct {
	name  string
	limit float64
	field func(*Gauge) *float64
}{
	{name: "observed_mean_flow_m3s", limit: 3e5, field: func(g *Gauge) *float64 { return &g.MeanFlowM3S }},
	{name: "observed_q95_m3s", limit: 3e5, field: func(g *Gauge) *float64 { return &g.Q95M3S }},
	{name: "observed_bfi", limit: 1, field: func(g *Gauge) *float64 { return &g.BFI }},
	{name: "observed_rainfall_mm", limit: mostRainfallMM, field: func(g *Gauge) *float64 { return &g.rainfallMM }},
	{name: "observed_pet_mm", limit: 4000, field: func(g *Gauge) *float64 { return &g.petMM }},
	{name: "observed_q5_m3s", limit: 1e6, field: func(g *Gauge) *float64 { return &g.Q5M3S }},
}

// OpenGauges reads and checks inputs.gauges, and finds the records that go with it.
func OpenGauges(r *input.Reader, e env.Env) (*GaugeTable, error) {
	req := locate.GaugesRequest(e.Survey)
	req.Further = []string{"group", "influenced"}
	for _, c := range observedColumns {
		req.Further = append(req.Further, c.name)
	}
	sites, t, err := locate.ReadAll(r, req, e.CRS)
	if err != nil {
		return nil, err
	}
	if len(sites) > mostGauges {
		return nil, e.Survey.Errorf(req.Setting, "%s has %d gauges, and the limit is %d; keep those of the region", t.Path, len(sites), mostGauges)
	}
	gs := &GaugeTable{env: e, positions: newPositions(e.CRS), rows: make([]Gauge, len(sites))}
	var faults []error
	for row := range sites {
		g := &gs.rows[row]
		g.Site = sites[row]
		g.takeFromSite()
		if err := g.read(t, row); err != nil && len(faults) < locate.MaxFaults {
			faults = append(faults, err)
		}
	}
	if e.Survey.Inputs.Flows.Given() {
		faults = append(faults, gs.findRecords())
	}
	return gs, env.BadInput(errors.Join(faults...))
}

// Sites returns the gauges as sites, to be traced and described. There are none
// if gs is nil.
func (gs *GaugeTable) Sites() (sites []site.Site) {
	if gs == nil {
		return nil
	}
	for i := range gs.rows {
		sites = append(sites, gs.rows[i].Site)
	}
	return sites
}

// takeFromSite starts a gauge from the columns that it shares with a sites table.
func (g *Gauge) takeFromSite() {
	s := &g.Site
	g.ID = s.ID
	g.Source = "table"
	g.MeanFlowM3S = s.MeanFlowM3S
	g.Q95M3S = s.Q95M3S
	g.BFI = s.BFI
	g.rainfallMM = s.SAARMM
	g.petMM = s.PETMM
	g.Q5M3S = math.NaN()
	// What was observed must not pass for what the maps say.
	s.MeanFlowM3S = math.NaN()
	s.Q95M3S = math.NaN()
	s.BFI = math.NaN()
	if s.Status == site.Failed {
		g.Fault = s.Reason + ": " + s.Detail
	}
}

// read reads the columns that only a table of gauges has.
func (g *Gauge) read(t *table.Table, row int) (err error) {
	g.Group = t.Text(row, t.Column("group"))
	for _, c := range observedColumns {
		col := t.Column(c.name)
		switch v, err := t.Number(row, col); {
		case err != nil:
			return err
		case v < 0 || v > c.limit:
			g.Fault = t.Errorf(row, col, "%g is outside 0 to %g; correct the cell or leave it blank", v, c.limit).Error()
		case site.Known(v):
			*c.field(g) = v
		}
	}
	if g.Q95M3S > g.MeanFlowM3S {
		g.Fault = t.Errorf(row, t.Column("observed_q95_m3s"), "Q95 of %g is above the mean flow; it is the low flow, exceeded 95%% of the time", g.Q95M3S).Error()
	}
	g.Influenced, _, err = t.Bool(row, t.Column("influenced"))
	return err
}

func (gs *GaugeTable) findRecords() error {
	s := gs.env.Survey
	ids := make([]string, len(gs.rows))
	for i := range gs.rows {
		ids[i] = gs.rows[i].ID
	}
	matches, err := records.MatchFiles(s.Inputs.Flows.Path, ids)
	if err != nil {
		return s.Errorf("inputs.flows", "%w", err)
	}
	found := false
	for i, match := range matches {
		gs.rows[i].path = match.Path
		gs.rows[i].recordNotices = match.Notices
		found = found || match.Path != ""
	}
	if !found {
		return s.Errorf("inputs.flows", "no file in %s has a gauge's site_id in its name or inside it; correct the ids, or name each record after its gauge, such as %s.csv", s.Inputs.Flows.Path, ids[0])
	}
	return nil
}

// Load reads the records, and gives each gauge its catchment from measured: the
// [GaugeTable.Sites], once traced and described. A gauge that cannot be used
// gets a Fault, and is no error.
func (gs *GaugeTable) Load(ctx context.Context, measured []site.Site) ([]Gauge, notice.List, error) {
	if len(measured) != len(gs.rows) {
		return nil, nil, fmt.Errorf("%d catchments were measured for %d gauges", len(measured), len(gs.rows))
	}
	e := gs.env
	gauges := slices.Clone(gs.rows)
	advance := e.Progress("gauges", len(gauges))
	err := parallel.Each(ctx, e.Workers, len(gauges), func(i int) error {
		g := &gauges[i]
		gs.settleCatchment(g, &measured[i])
		if g.path != "" {
			g.useRecord(e.Survey)
		}
		g.Fault = cmp.Or(g.Fault, g.implausible(e.Survey.Inputs.Gauges.Path))
		advance(1)
		return nil
	})
	if err != nil {
		return nil, nil, err
	}
	var notices notice.List
	for i := range gauges {
		g := &gauges[i]
		notices.Add(g.recordNotices...)
		if g.recordFault != "" {
			notices.Addf("The record of gauge %s is not used: %s", g.ID, g.recordFault)
		}
		if g.Fault != "" {
			e.Log.Warn("a gauge is left out", "gauge", g.ID, "cause", g.Fault)
		}
	}
	return gauges, notices, nil
}

// FirstFault words the first fault among gauges as the end of a sentence, or
// returns "" if there is none.
func FirstFault(gauges []Gauge) string {
	for i := range gauges {
		if g := &gauges[i]; g.Fault != "" {
			return "; the first left out is " + g.ID + ": " + g.Fault
		}
	}
	return ""
}

// settleCatchment takes the measured catchment if it has the published area,
// and otherwise what the table says.
func (gs *GaugeTable) settleCatchment(g *Gauge, measured *site.Site) {
	from := *measured
	tolerance := gs.env.Survey.Hydrology.Donors.AreaMisfit
	misfit := measured.AreaKM2/measured.PublishedAreaKM2 - 1
	switch {
	case !measured.Live():
		g.Note = measured.Reason + ": " + measured.Detail
	case math.Abs(misfit) > tolerance:
		g.Note = fmt.Sprintf("its catchment is %.4g km², %+.0f%% from the published area", measured.AreaKM2, 100*misfit)
	default:
		g.Measured = len(measured.Polygon) > 0
	}
	if g.Note != "" {
		from = g.Site
	}
	from.AreaKM2 = site.Or(from.AreaKM2, from.PublishedAreaKM2)
	from.SAARMM = site.Or(from.SAARMM, g.rainfallMM)
	from.PETMM = site.Or(from.PETMM, g.petMM)
	observed := g.Catchment
	g.Catchment = gs.positions.catchment(&from)
	g.MeanFlowM3S = observed.MeanFlowM3S
	g.Q95M3S = observed.Q95M3S
	g.BFI = observed.BFI
	g.Site = *measured
	g.Site.Polygon = nil
}

// implausible says why a gauge of the named table cannot be used, or returns "".
func (g *Gauge) implausible(table string) string {
	switch {
	case !site.Known(g.MeanFlowM3S) && !site.Known(g.BFI) && g.Record == nil:
		fault := "it has no observed_mean_flow_m3s, and no record that is long enough"
		if g.Summary.Days > 0 {
			fault += fmt.Sprintf(" (%s has %d days, with a mean of %.4g m³/s)", g.path, g.Summary.Days, g.Summary.Regime.Annual.Mean())
		}
		return cmp.Or(g.recordFault, fault)
	case g.MeanFlowM3S == 0:
		return "its mean flow is zero"
	case !site.Known(g.AreaKM2):
		return cmp.Or(g.Note, "it has no catchment and no published_area_km2")
	case !site.Known(g.Centre().Lon):
		return "it has no position in a known CRS"
	}
	if fault := excessRunoff(g.MeanFlowM3S, g.AreaKM2, g.SAARMM); fault != "" {
		return table + ": " + fault + "; check the units of the flow and the area"
	}
	return ""
}

// excessRunoff says why a mean flow cannot come from a catchment, or returns "".
func excessRunoff(meanM3S, areaKM2, rainfallMM float64) string {
	switch mm := flow.RunoffMM(meanM3S, areaKM2); {
	case mm > mostRunoffRatio*rainfallMM:
		return fmt.Sprintf("a mean flow of %.4g m³/s is %.0f mm of runoff a year, far above the rainfall of %.0f mm", meanM3S, mm, rainfallMM)
	case mm > mostRainfallMM:
		return fmt.Sprintf("a mean flow of %.4g m³/s is %.0f mm of runoff a year, far above any rainfall", meanM3S, mm)
	}
	return ""
}
