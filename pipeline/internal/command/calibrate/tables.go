package calibrate

import (
	"cmp"
	"fmt"
	"slices"

	"github.com/headrace/headrace/data/batch"
	"github.com/headrace/headrace/hydrology/flow"
	"github.com/headrace/headrace/hydrology/gauge"
	"github.com/headrace/headrace/pipeline/internal/runfolder/tables"
	"github.com/headrace/headrace/pipeline/internal/stage/flows"
)

func (s *study) gaugeRows() []tables.GaugeRow {
	rows := make([]tables.GaugeRow, len(s.all))
	for i := range s.all {
		g := &s.all[i]
		row := batch.Blank[tables.GaugeRow]()
		row.ID = g.ID
		row.Name = g.Site.Name
		row.Reason = g.Fault
		row.Note = g.Note
		row.Source = g.Source
		row.AreaKM2 = g.AreaKM2
		row.SAARMM = g.SAARMM
		row.Days = g.Summary.Days
		row.FlaggedDays = g.FlaggedDays
		row.Observed = [4]float64{g.MeanFlowM3S, observedQ50(&g.Gauge), g.Q95M3S, g.BFI}
		row.Mass = describeBreak(gauge.MassCurve(g.Years))
		row.DoubleMass = describeBreak(gauge.DoubleMass(g.Years, s.neighbours(g)))
		rows[i] = row
	}
	for i, at := range s.from {
		row := &rows[at]
		r := &s.heldOut[modelAlone][i]
		influence := s.diagnosis.Influence[i]
		row.Used = true
		row.Group = s.used[i].Group
		row.Fold = s.fold[i] + 1
		row.Weight = influence.Weight
		row.Influence = influence.Cause
		if r.ok {
			row.HeldOut = [4]float64{r.MeanFlowM3S, r.Regime.Annual.Q50(), r.Q95M3S, r.BFI}
			row.Energy = [3]float64{r.estimateMWh, r.p90MWh, r.p10MWh}
			row.TrueMWh = r.trueMWh
			row.CurveMWh = r.curveMWh
		}
	}
	return rows
}

// neighbours returns the years of the five nearest records within 100 km.
func (s *study) neighbours(g *flows.Gauge) (years [][]gauge.Year) {
	type near struct {
		km    float64
		years []gauge.Year
	}
	var all []near
	for i := range s.all {
		if other := &s.all[i]; other != g && len(other.Years) > 0 {
			if km := g.Centre().DistanceKM(other.Centre()); km < 100 {
				all = append(all, near{km: km, years: other.Years})
			}
		}
	}
	slices.SortStableFunc(all, func(a, b near) int { return cmp.Compare(a.km, b.km) })
	for _, n := range all[:min(5, len(all))] {
		years = append(years, n.years)
	}
	return years
}

func describeBreak(b gauge.Break, tested bool) string {
	if !tested || !b.Significant {
		return ""
	}
	return fmt.Sprintf("from %d, %+.0f%%", b.Year, 100*(b.Ratio-1))
}

func (s *study) formRows() (rows []tables.FormScore) {
	for _, t := range s.diagnosis.Trials {
		rows = append(rows, tables.FormScore{Variant: t.Variant, Form: t.Form, Score: t.Score, Chosen: t.Chosen})
	}
	return rows
}

func (s *study) writeTables(gauges []tables.GaugeRow, accuracy []tables.AccuracyRow) error {
	var curves []tables.GaugeCurvePoint
	for i := range s.all {
		g := &s.all[i]
		if g.Record == nil {
			continue
		}
		var rows [flow.Knots]tables.GaugeCurvePoint
		for m := range 12 {
			for k, q := range g.Record.Month(m) {
				rows[k].ID = g.ID
				rows[k].Exceedance = flow.Exceedances[k]
				rows[k].Annual = g.Record.Annual[k]
				rows[k].Monthly[m] = q
			}
		}
		curves = append(curves, rows[:]...)
	}

	return cmp.Or(
		tables.Gauges.Write(s.out, gauges),
		tables.GaugeCurves.Write(s.out, curves),
		tables.Forms.Write(s.out, s.formRows()),
		tables.Accuracy.Write(s.out, accuracy),
	)
}
