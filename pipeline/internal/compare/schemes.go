// Package compare finds what differs between two result folders.
package compare

import (
	"cmp"
	"math"
	"path/filepath"
	"slices"

	"github.com/apache/arrow/go/v15/arrow"

	"github.com/headrace/headrace/data/batch"
	"github.com/headrace/headrace/data/output"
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

var curveRates = []float64{0, 0.025, 0.05, 0.075, 0.10, 0.15, 0.20}

// tolerance is the relative difference that rounding on another processor may make.
const tolerance = 1e-9

type row struct {
	SiteID      string  `col:"site_id"`
	Scenario    string  `col:"scenario"`
	Turbine     string  `col:"turbine"`
	Units       int     `col:"units"`
	GrossHeadM  float64 `col:"gross_head_m"`
	CapacityKW  float64 `col:"capacity_kw"`
	EnergyMWh   float64 `col:"energy_mwh"`
	CapitalCost float64 `col:"capital_cost"`
	NPV         float64 `col:"npv"`
	IRR         float64 `col:"irr"`
}

func (r *row) scheme() *Scheme {
	s := &Scheme{
		Turbine:     r.Turbine,
		Units:       r.Units,
		GrossHeadM:  r.GrossHeadM,
		CapacityKW:  r.CapacityKW,
		EnergyMWh:   r.EnergyMWh,
		CapitalCost: r.CapitalCost,
		NPV:         r.NPV,
		IRR:         nil,
	}
	if !math.IsNaN(r.IRR) {
		s.IRR = &r.IRR
	}
	return s
}

func (r *row) same(o *row) bool {
	near := func(a, b float64) bool {
		return math.Abs(a-b) <= tolerance*max(1, math.Abs(a)) || math.IsNaN(a) && math.IsNaN(b)
	}
	return r.Turbine == o.Turbine && r.Units == o.Units && near(r.GrossHeadM, o.GrossHeadM) && near(r.CapacityKW, o.CapacityKW) &&
		near(r.EnergyMWh, o.EnergyMWh) && near(r.CapitalCost, o.CapitalCost) && near(r.NPV, o.NPV) && near(r.IRR, o.IRR)
}

// Schemes compares the schemes tables of two folders, scenario by scenario.
func Schemes(dirA, dirB string) ([]Scenario, error) {
	var names, columns []string
	for _, f := range batch.Schema[row]().Fields() {
		columns = append(columns, f.Name)
	}
	sides := map[string]*[2][]row{}
	for side, dir := range []string{dirA, dirB} {
		_, err := output.ScanParquet(filepath.Join(dir, "schemes.parquet"), columns, func(rec arrow.Record) error {
			rows, err := batch.Decode[row](rec)
			for _, r := range rows {
				if sides[r.Scenario] == nil {
					sides[r.Scenario] = new([2][]row)
					names = append(names, r.Scenario)
				}
				sides[r.Scenario][side] = append(sides[r.Scenario][side], r)
			}
			return err
		})
		if err != nil {
			return nil, err
		}
	}
	scenarios := []Scenario{}
	for _, name := range names {
		scenarios = append(scenarios, scenario(name, sides[name][0], sides[name][1]))
	}
	return scenarios, nil
}

func scenario(name string, a, b []row) Scenario {
	s := Scenario{Name: name, Gained: []SchemeChange{}, Lost: []SchemeChange{}, Changed: []SchemeChange{}}
	before := make(map[string]*row, len(a))
	for i := range a {
		before[a[i].SiteID] = &a[i]
	}
	for i := range b {
		switch now, was := &b[i], before[b[i].SiteID]; {
		case was == nil:
			s.Gained = append(s.Gained, SchemeChange{SiteID: now.SiteID, A: nil, B: now.scheme()})
		case was.same(now):
			s.Unchanged++
		default:
			s.Changed = append(s.Changed, SchemeChange{SiteID: now.SiteID, A: was.scheme(), B: now.scheme()})
		}
		delete(before, b[i].SiteID)
	}
	for id, was := range before {
		s.Lost = append(s.Lost, SchemeChange{SiteID: id, A: was.scheme(), B: nil})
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

func (c SchemeChange) npvMoved() float64 {
	return math.Abs(cmp.Or(c.B, &Scheme{}).NPV - cmp.Or(c.A, &Scheme{}).NPV)
}

func capacityMW(rows []row, rate float64) (mw float64) {
	for i := range rows {
		if rows[i].IRR >= rate {
			mw += rows[i].CapacityKW / 1e3
		}
	}
	return mw
}
