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
		row.Observed = [...]float64{
			tables.GaugeMeanFlow: g.MeanFlowM3S,
			tables.GaugeQ50:      observedQ50(&g.Gauge),
			tables.GaugeQ95:      g.Q95M3S,
			tables.GaugeBFI:      g.BFI,
		}
		row.Mass = describeBreak(gauge.MassCurve(g.Years))
		row.DoubleMass = describeBreak(gauge.DoubleMass(g.Years, s.neighbours(g)))
		rows[i] = row
	}
	for i, at := range s.indexInAll {
		row := &rows[at]
		r := &s.heldOut[modelAlone][i]
		influence := s.diagnosis.Influence[i]
		row.Used = true
		row.Group = s.used[i].Group
		row.Fold = s.fold[i] + 1
		row.Weight = influence.Weight
		row.Influence = influence.Cause
		if r.ok {
			row.HeldOut = [...]float64{
				tables.GaugeMeanFlow: r.MeanFlowM3S,
				tables.GaugeQ50:      r.Regime.Annual.Q50(),
				tables.GaugeQ95:      r.Q95M3S,
				tables.GaugeBFI:      r.BFI,
			}
			row.Energy = [...]float64{
				tables.GaugeEnergy:    r.estimateMWh,
				tables.GaugeEnergyP90: r.p90MWh,
				tables.GaugeEnergyP10: r.p10MWh,
			}
			row.TrueMWh = r.trueMWh
			row.CurveMWh = r.curveMWh
		}
	}
	return rows
}

// neighbours returns the water years of the nearest records, for a double mass curve.
func (s *study) neighbours(g *flows.Gauge) (years [][]gauge.Year) {
	const mostNeighbours, farthestKM = 5, 100
	type neighbour struct {
		km    float64
		years []gauge.Year
	}
	var all []neighbour
	for i := range s.all {
		other := &s.all[i]
		if other == g || len(other.Years) == 0 {
			continue
		}
		if km := g.Centre().DistanceKM(other.Centre()); km < farthestKM {
			all = append(all, neighbour{km: km, years: other.Years})
		}
	}
	slices.SortStableFunc(all, func(a, b neighbour) int { return cmp.Compare(a.km, b.km) })
	for _, n := range all[:min(mostNeighbours, len(all))] {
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

// curveRows returns the observed duration curves of every gauge with a record.
func (s *study) curveRows() (curves []tables.GaugeCurvePoint) {
	for i := range s.all {
		g := &s.all[i]
		if g.Record == nil {
			continue
		}
		var rows [flow.Knots]tables.GaugeCurvePoint
		for k := range rows {
			rows[k] = tables.GaugeCurvePoint{ID: g.ID, Exceedance: flow.Exceedances[k], Annual: g.Record.Annual[k]}
		}
		for month := range 12 {
			for k, flowM3S := range g.Record.Month(month) {
				rows[k].Monthly[month] = flowM3S
			}
		}
		curves = append(curves, rows[:]...)
	}
	return curves
}

func (s *study) writeTables(gauges []tables.GaugeRow, accuracy []tables.AccuracyRow) error {
	return cmp.Or(
		tables.Gauges.Write(s.out, gauges),
		tables.GaugeCurves.Write(s.out, s.curveRows()),
		tables.Forms.Write(s.out, s.formRows()),
		tables.Accuracy.Write(s.out, accuracy),
	)
}
