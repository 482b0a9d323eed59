package appraise

import (
	"github.com/headrace/headrace/data/batch"
	"github.com/headrace/headrace/econ/supply"
	"github.com/headrace/headrace/pipeline/internal/runfolder"
	"github.com/headrace/headrace/pipeline/internal/runfolder/tables"
)

// summaryRates are the returns that Jones (1988, §5.4) takes public and private
// investors to need.
var summaryRates = []float64{0.05, 0.10}

var noBand = batch.Blank[tables.CurveBand]()

// writeCurve writes the scenario's cumulative totals against IRR, and adds its
// totals to the result.
func (a *appraisal) writeCurve(r *ranking) error {
	irr := make([]float64, len(r.order))
	for k, i := range r.order {
		irr[k] = r.merits[i].IRR
	}
	var bands []tables.CurveBand
	if r.assessor != nil {
		bands = r.assessor.Bands(irr)
	}
	totals := runfolder.Scenario{Name: r.Name}
	for _, rate := range summaryRates {
		totals.Hurdles = append(totals.Hurdles, runfolder.Hurdle{Rate: rate})
	}
	var sum supply.Total
	for from := 0; from < len(r.order); from += windowRows {
		points := make([]tables.CurvePoint, min(windowRows, len(r.order)-from))
		for k := range points {
			o := &r.picks[r.order[from+k]].option
			sum.Add(o.CapacityKW, o.EnergyMWh, o.CapitalCost*r.Model.CapitalFactor())
			points[k] = tables.CurvePoint{
				Ranked:      tables.Ranked{Scenario: r.Name, Rank: sum.Schemes},
				IRR:         irr[from+k],
				CapacityKW:  sum.CapacityKW,
				EnergyMWh:   sum.EnergyMWh,
				CapitalCost: sum.CapitalCost,
				CurveBand:   noBand,
			}
			if bands != nil {
				points[k].CurveBand = bands[from+k]
			}
			extend(&totals, &points[k])
		}
		if err := a.curves.Write(tables.Encode(points)); err != nil {
			return err
		}
	}
	a.Totals = append(a.Totals, totals)
	return nil
}

// extend brings a scenario's totals down to the next point of its curve.
func extend(totals *runfolder.Scenario, p *tables.CurvePoint) {
	totals.Total = runfolder.Total{
		Schemes:     p.Rank,
		CapacityMW:  p.CapacityKW / 1e3,
		EnergyGWh:   p.EnergyMWh / 1e3,
		CapitalCost: p.CapitalCost,
	}
	for h := range totals.Hurdles {
		if p.IRR >= totals.Hurdles[h].Rate {
			totals.Hurdles[h].Total = totals.Total
		}
	}
}
