package report

import (
	"context"
	"math"

	"github.com/paulmach/orb"
	"github.com/paulmach/orb/encoding/wkt"

	"github.com/headrace/headrace/econ/cost"
	"github.com/headrace/headrace/pipeline/internal/runfolder/tables"
)

// detail is the Detail of web/data.js.
type detail struct {
	Schemes []scheme `json:"schemes"`
	Regions []*group `json:"regions"`
	Sizes   []*group `json:"sizes"`

	revenue, energyMWh float64 // of all the schemes, in their first year
}

// scheme is the Scheme of web/data.js.
type scheme struct {
	Rank     int       `json:"rank"`
	Level    int       `json:"level"`
	ID       string    `json:"id"`
	Name     string    `json:"name,omitempty"`
	Region   string    `json:"region,omitempty"`
	Turbine  string    `json:"turbine,omitempty"`
	Units    int       `json:"units,omitempty"`
	HeadM    float64   `json:"head"`
	FlowM3S  float64   `json:"flow"`
	KW       float64   `json:"kw"`
	MWh      float64   `json:"mwh"`
	Cost     float64   `json:"cost"`
	IRR      *float64  `json:"irr,omitempty"`
	LCOE     *float64  `json:"lcoe,omitempty"`
	Chance   *float64  `json:"chance,omitempty"`
	MWhRange []float64 `json:"mwhRange,omitempty"`
	IRRRange []float64 `json:"irrRange,omitempty"`
	Place    []float64 `json:"place,omitempty"`
	Path     []int     `json:"path,omitempty"`
	FDC      []float64 `json:"fdc,omitempty"`
	Costs    []float64 `json:"costs"`
	Warnings string    `json:"warnings,omitempty"`

	siteID string
	course orb.LineString // the intake and then the reach, in the survey's CRS
}

func componentNames() (names []string) {
	for _, item := range (cost.Breakdown{}).Items() {
		names = append(names, label(item.Component))
	}
	return names
}

// readDetails returns the lists and breakdowns of as many of the first scenarios
// as can be read quickly.
func readDetails(ctx context.Context, dir string, v survey, l limits) ([]*detail, error) {
	quotas := shareRows(v.Scenarios, l)
	details := make([]*detail, len(quotas))
	index := map[string]int{}
	for i := range quotas {
		details[i] = &detail{Schemes: make([]scheme, 0, quotas[i])}
		index[v.Scenarios[i].Name] = i
	}
	if err := readGroups(ctx, dir, details, index, v.Rates, l.regions); err != nil {
		return nil, err
	}
	err := tables.Schemes.Scan(ctx, dir, func(r *tables.Scheme) error {
		i, ok := index[r.Scenario]
		switch {
		case ok && len(details[i].Schemes) < quotas[i]:
			details[i].Schemes = append(details[i].Schemes, newScheme(r, len(details[i].Schemes)+1, v.Rates))
		case !ok || i == len(details)-1:
			return tables.ErrEnough
		}
		return nil
	})
	if err != nil {
		return nil, err
	}
	return details, addSiteFacts(ctx, dir, details)
}

// sweepScenarios is the number of scenarios past which a result is taken to be a sweep.
const sweepScenarios = 12

// shareRows returns how many schemes each of the first scenarios may list. The
// first comes first; the others share what is left.
func shareRows(scenarios []*scenario, l limits) []int {
	// A sweep is read for its totals, and must stay quick.
	if len(scenarios) > sweepScenarios {
		l.rowsListed /= 2
		l.firstListed /= 2
	}
	var quotas []int
	rows := 0
	for _, s := range scenarios {
		if rows >= l.rowsRead {
			break
		}
		quotas = append(quotas, s.Count)
		rows += s.Count
	}
	others := rows - quotas[0]
	quotas[0] = min(quotas[0], max(l.firstListed, l.rowsListed-others))
	left := l.rowsListed - quotas[0]
	if others <= left {
		return quotas
	}
	for i := 1; i < len(quotas); i++ {
		quotas[i] = min(quotas[i], left/(len(quotas)-1))
	}
	return quotas
}

func newScheme(r *tables.Scheme, rank int, rates []float64) scheme {
	span := func(percentiles [3]float64) []float64 {
		low := percentiles[tables.P90]
		high := percentiles[tables.P10]
		if math.IsNaN(low + high) {
			return nil
		}
		return []float64{rounded(low, 3), rounded(high, 3)}
	}
	s := scheme{
		Rank:     rank,
		Level:    level(r.IRR, rates),
		siteID:   r.SiteID,
		ID:       clipped(r.SiteID, longestName),
		Name:     clipped(r.Name, longestName),
		Region:   clipped(r.Region, longestName),
		Turbine:  capitalised(r.Turbine),
		Units:    r.Units,
		HeadM:    rounded(r.GrossHeadM, 4),
		FlowM3S:  rounded(r.DesignFlowM3S, 3),
		KW:       rounded(r.CapacityKW, 4),
		MWh:      rounded(r.EnergyMWh, 5),
		Cost:     rounded(r.CapitalCost, 5),
		IRR:      roundedOrNil(r.IRR, 4),
		LCOE:     roundedOrNil(r.LCOEPerMWh, 4),
		Chance:   roundedOrNil(r.ChanceViable, 2),
		MWhRange: span(r.EnergyRangeMWh),
		IRRRange: span(r.IRRRange),
		Warnings: r.Warning,
	}
	for _, item := range r.Items() {
		s.Costs = append(s.Costs, rounded(item.Amount, 3))
	}
	if math.IsNaN(r.Easting + r.Northing) {
		return s
	}
	s.Place = []float64{rounded(r.Easting, 7), rounded(r.Northing, 7)}
	s.course = orb.LineString{{r.Easting, r.Northing}}
	// A scheme whose reach cannot be read is still shown, as a point.
	if reach, err := wkt.UnmarshalLineString(r.ReachWKT); err == nil {
		s.course = append(s.course, reach...)
	}
	return s
}
