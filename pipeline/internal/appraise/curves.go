package appraise

import (
	"github.com/apache/arrow/go/v15/arrow"

	"github.com/headrace/headrace/data/batch"
	"github.com/headrace/headrace/econ/supply"
)

// curveRow is one point of Jones's Figure 5.9.
type curveRow struct {
	Scenario    string  `col:"scenario" doc:"Name of the scenario."`
	Rank        int     `col:"rank" doc:"Rank of the scheme that this row adds."`
	IRR         float64 `col:"irr" doc:"Its IRR; null where it has none."`
	CapacityKW  float64 `col:"cumulative_capacity_kw" doc:"Capacity of this scheme and all that rank above it, kW."`
	EnergyMWh   float64 `col:"cumulative_energy_mwh" doc:"Their output in a mean year, MWh."`
	CapitalCost float64 `col:"cumulative_capital_cost" doc:"Their capital cost."`
}

func (r *run) writeCurve(s *Scenario, picks []pick, merits []supply.Merit, order []int, added Columns) error {
	irr := make([]float64, len(order))
	for k, i := range order {
		irr[k] = merits[i].IRR
	}
	band := added.Curve(irr)
	var total supply.Total
	for from := 0; from < len(order); from += windowRows {
		rows := make([]curveRow, min(windowRows, len(order)-from))
		for k := range rows {
			o := &picks[order[from+k]].option
			total.Add(o.CapacityKW, o.EnergyMWh, o.CapitalCost*s.Model.CapitalFactor())
			rows[k] = curveRow{
				Scenario:    s.Name,
				Rank:        total.Schemes,
				IRR:         irr[from+k],
				CapacityKW:  total.CapacityKW,
				EnergyMWh:   total.EnergyMWh,
				CapitalCost: total.CapitalCost,
			}
		}
		var beside arrow.Record
		if band != nil {
			beside = band.NewSlice(int64(from), int64(from+len(rows)))
		}
		if err := r.out.curves.Write(batch.Beside(batch.Encode(rows), beside)); err != nil {
			return err
		}
	}
	return nil
}
