package calibrate

import (
	"cmp"
	"fmt"
	"slices"

	"github.com/headrace/headrace/data/batch"
	"github.com/headrace/headrace/hydrology/flow"
	"github.com/headrace/headrace/hydrology/gauge"
	"github.com/headrace/headrace/pipeline/internal/flows"
)

// GaugeRow is one row of a calibration's gauges table.
type GaugeRow struct {
	ID     string `col:"site_id" doc:"The gauge's id."`
	Name   string `col:"name" doc:"The gauge's name."`
	Used   bool   `col:"used" doc:"Whether the gauge was fitted and scored."`
	Reason string `col:"reason" doc:"Why it was not."`
	Note   string `col:"note" doc:"What else is amiss with its catchment or record."`
	Source string `col:"source" doc:"Where its flows came from: record, short record or table."`
	Group  string `col:"group" doc:"The gauges that it was held out with."`
	Fold   int    `col:"fold,omitzero" doc:"Its fold, from 1."`

	AreaKM2     float64 `col:"area_km2" doc:"Catchment area, in km²."`
	SAARMM      float64 `col:"saar_mm" doc:"Mean annual rainfall, in mm."`
	Days        int     `col:"days,omitzero" doc:"Days of the record that have a flow."`
	FlaggedDays int     `col:"flagged_days" doc:"Days that carry a quality code. They are used like the rest."`

	Observed [4]float64 `col:"observed_mean_flow_m3s,observed_q50_m3s,observed_q95_m3s,observed_bfi" doc:"As observed."`
	HeldOut  [4]float64 `col:"mean_flow_m3s,q50_m3s,q95_m3s,bfi" doc:"As estimated with the gauge's fold held out."`
	Energy   [3]float64 `col:"energy_mwh,energy_mwh_p90,energy_mwh_p10" doc:"Held-out energy of the standard scheme, on the river scaled to an estimated mean of 1 m³/s."`
	TrueMWh  float64    `col:"simulated_energy_mwh" doc:"The same scheme's energy by daily simulation on the record."`
	CurveMWh float64    `col:"curve_energy_mwh" doc:"Its energy from the record's duration curve."`

	Weight     float64 `col:"weight" doc:"The gauge's least weight in the fit; about 1 for most."`
	Influence  string  `col:"influence" doc:"The likely cause of a weight under a half."`
	Mass       string  `col:"mass_curve_break" doc:"A break in the gauge's cumulative flow that chance is unlikely to explain."`
	DoubleMass string  `col:"double_mass_break" doc:"Such a break against its nearest neighbours."`
}

// CurveRow is one point of a gauge's observed duration curves.
type CurveRow struct {
	ID         string      `col:"site_id" doc:"The gauge's id."`
	Exceedance float64     `col:"exceedance" doc:"Share of the time."`
	Annual     float64     `col:"flow_m3s" doc:"Flow exceeded for that share of the year, in m³/s."`
	Monthly    [12]float64 `col:"month_#_m3s" doc:"Flow exceeded for that share of month #, in m³/s."`
}

// FormRow is the score of one form of model.
type FormRow struct {
	Variant string  `col:"variant" doc:"The set of layers."`
	Form    string  `col:"form" doc:"The form of model."`
	Score   float64 `col:"score" doc:"Geometric mean error of runoff and Q95 with each group held out, in standard deviations."`
	Chosen  bool    `col:"chosen" doc:"Whether the model takes this form."`
}

func (s *study) gaugeRows() []GaugeRow {
	rows := make([]GaugeRow, len(s.all))
	for i := range s.all {
		g := &s.all[i]
		row := batch.Blank[GaugeRow]()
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
		r := &s.held[modelAlone][i]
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

func (s *study) formRows() (rows []FormRow) {
	for _, t := range s.diagnosis.Trials {
		rows = append(rows, FormRow{Variant: t.Variant, Form: t.Form, Score: t.Score, Chosen: t.Chosen})
	}
	return rows
}

func (s *study) writeTables(gauges []GaugeRow, accuracy []flows.AccuracyRow) error {
	var curves []CurveRow
	for i := range s.all {
		g := &s.all[i]
		if g.Record == nil {
			continue
		}
		var rows [flow.Knots]CurveRow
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
	j := s.job
	return cmp.Or(
		j.WriteTable("gauges", batch.Encode(gauges)),
		j.WriteTable("gauge_curves", batch.Encode(curves)),
		j.WriteTable("forms", batch.Encode(s.formRows())),
		j.WriteTable(flows.AccuracyTable, batch.Encode(accuracy)),
	)
}
