// Package diff finds what differs between two result folders.
package diff

import (
	"cmp"
	"context"
	"fmt"
	"math"
	"slices"

	"github.com/headrace/headrace/pipeline/internal/runfolder"
	"github.com/headrace/headrace/pipeline/internal/runfolder/tables"
)

// Scheme holds the figures by which schemes are compared.
type Scheme struct {
	Turbine     string   `json:"turbine"`
	Units       int      `json:"units"`
	GrossHeadM  float64  `json:"gross_head_m"`
	CapacityKW  float64  `json:"capacity_kw"`
	EnergyMWh   float64  `json:"energy_mwh"`
	CapitalCost float64  `json:"capital_cost"`
	NPV         float64  `json:"npv"`
	IRR         *float64 `json:"irr"` // nil where none exists
}

// SchemeChange is one site in the two results. A is nil for a scheme gained,
// and B for one lost.
type SchemeChange struct {
	SiteID string  `json:"site_id"`
	A      *Scheme `json:"a"`
	B      *Scheme `json:"b"`
}

// CurveShift is the capacity with at least a given IRR in the two results.
type CurveShift struct {
	IRR         float64 `json:"irr"`
	CapacityAMW float64 `json:"capacity_a_mw"`
	CapacityBMW float64 `json:"capacity_b_mw"`
}

// Scenario is what differs in one scenario. Each list starts with the site whose
// NPV moved most.
type Scenario struct {
	Name      string         `json:"name"`
	Gained    []SchemeChange `json:"gained"`
	Lost      []SchemeChange `json:"lost"`
	Changed   []SchemeChange `json:"changed"`
	Unchanged int            `json:"unchanged"`
	Curve     []CurveShift   `json:"curve"`
}

// curveRates are the rates of return at which the curves are compared.
var curveRates = []float64{0, 0.025, 0.05, 0.075, 0.10, 0.15, 0.20}

// tolerance is the relative difference that rounding on another processor may make.
const tolerance = 1e-9

func figuresOf(r *tables.SchemeDesign) *Scheme {
	s := &Scheme{
		Turbine:     r.Turbine,
		Units:       r.Units,
		GrossHeadM:  r.GrossHeadM,
		CapacityKW:  r.CapacityKW,
		EnergyMWh:   r.EnergyMWh,
		CapitalCost: r.CapitalCost,
		NPV:         r.NPV,
	}
	if !math.IsNaN(r.IRR) {
		s.IRR = &r.IRR
	}
	return s
}

func near(a, b float64) bool {
	if math.IsNaN(a) && math.IsNaN(b) {
		return true
	}
	return math.Abs(a-b) <= tolerance*max(1, math.Abs(a))
}

func same(a, b *tables.SchemeDesign) bool {
	sameMachines := a.Turbine == b.Turbine && a.Units == b.Units
	sameSize := near(a.GrossHeadM, b.GrossHeadM) && near(a.CapacityKW, b.CapacityKW) && near(a.EnergyMWh, b.EnergyMWh)
	sameMoney := near(a.CapitalCost, b.CapitalCost) && near(a.NPV, b.NPV) && near(a.IRR, b.IRR)
	return sameMachines && sameSize && sameMoney
}

// ReadAppraised reads the manifest of a folder whose schemes table is whole.
func ReadAppraised(dir string) (*runfolder.Manifest, error) {
	m, err := runfolder.ReadManifest(dir)
	if err != nil {
		return nil, err
	}
	schemes, listed := m.Output(tables.Schemes.File())
	if !listed {
		return nil, fmt.Errorf("%s: has no schemes to compare; give the folder of a whole run or of scenarios", dir)
	}
	return m, schemes.Check(dir)
}

// Schemes compares the schemes tables of two folders, scenario by scenario.
func Schemes(ctx context.Context, dirA, dirB string) ([]Scenario, error) {
	var names []string // in the order of A, and then of B
	read := func(dir string) (map[string][]tables.SchemeDesign, error) {
		byScenario := map[string][]tables.SchemeDesign{}
		err := tables.SchemeDesigns.Scan(ctx, dir, func(r *tables.SchemeDesign) error {
			if byScenario[r.Scenario] == nil && !slices.Contains(names, r.Scenario) {
				names = append(names, r.Scenario)
			}
			byScenario[r.Scenario] = append(byScenario[r.Scenario], *r)
			return nil
		})
		return byScenario, err
	}
	a, err := read(dirA)
	if err != nil {
		return nil, err
	}
	b, err := read(dirB)
	if err != nil {
		return nil, err
	}
	scenarios := []Scenario{}
	for _, name := range names {
		scenarios = append(scenarios, scenario(name, a[name], b[name]))
	}
	return scenarios, nil
}

func scenario(name string, a, b []tables.SchemeDesign) Scenario {
	s := Scenario{Name: name, Gained: []SchemeChange{}, Lost: []SchemeChange{}, Changed: []SchemeChange{}}
	before := make(map[string]*tables.SchemeDesign, len(a))
	for i := range a {
		before[a[i].SiteID] = &a[i]
	}
	for i := range b {
		now := &b[i]
		was := before[now.SiteID]
		switch {
		case was == nil:
			s.Gained = append(s.Gained, SchemeChange{SiteID: now.SiteID, B: figuresOf(now)})
		case same(was, now):
			s.Unchanged++
		default:
			s.Changed = append(s.Changed, SchemeChange{SiteID: now.SiteID, A: figuresOf(was), B: figuresOf(now)})
		}
		delete(before, now.SiteID)
	}
	for id, was := range before {
		s.Lost = append(s.Lost, SchemeChange{SiteID: id, A: figuresOf(was)})
	}
	for _, list := range [][]SchemeChange{s.Gained, s.Lost, s.Changed} {
		slices.SortFunc(list, func(x, y SchemeChange) int {
			return cmp.Or(cmp.Compare(y.npvMoved(), x.npvMoved()), cmp.Compare(x.SiteID, y.SiteID))
		})
	}
	for _, rate := range curveRates {
		s.Curve = append(s.Curve, CurveShift{IRR: rate, CapacityAMW: capacityMW(a, rate), CapacityBMW: capacityMW(b, rate)})
	}
	return s
}

// npvMoved counts a scheme that is absent as worth nothing.
func (c SchemeChange) npvMoved() float64 {
	absent := &Scheme{}
	was := cmp.Or(c.A, absent)
	now := cmp.Or(c.B, absent)
	return math.Abs(now.NPV - was.NPV)
}

func capacityMW(rows []tables.SchemeDesign, rate float64) (mw float64) {
	for i := range rows {
		if rows[i].IRR >= rate {
			mw += rows[i].CapacityKW / 1e3
		}
	}
	return mw
}
