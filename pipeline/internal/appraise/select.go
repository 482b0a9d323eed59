package appraise

import (
	"github.com/headrace/headrace/econ/network"
	"github.com/headrace/headrace/econ/supply"
)

// envelopeRow is the best set of schemes for one hurdle rate.
type envelopeRow struct {
	Scenario    string  `col:"scenario" doc:"Name of the scenario."`
	HurdleRate  float64 `col:"hurdle_rate" doc:"Rate at which the designs and the set of schemes were chosen afresh."`
	Schemes     int     `col:"schemes" doc:"Number of schemes in the set."`
	CapacityKW  float64 `col:"capacity_kw" doc:"Their capacity, kW."`
	EnergyMWh   float64 `col:"energy_mwh" doc:"Their output in a mean year, MWh."`
	CapitalCost float64 `col:"capital_cost" doc:"Their capital cost."`
	NPV         float64 `col:"npv" doc:"Their net present value at the hurdle rate."`
}

// selectFrom keeps every site from a table. Of those that share a river it
// keeps the set of greatest NPV, and then fills the free reaches.
func selectFrom(s *Scenario, batches []offers) (*selection, error) {
	sel := &selection{by: s}
	if !s.Settings.Discover {
		n := 0
		for _, o := range batches {
			n += len(o.picks)
		}
		sel.picks = make([]pick, 0, n)
		for b := range batches {
			sel.picks = append(sel.picks, batches[b].picks...)
			batches[b].picks = nil
		}
		return sel, nil
	}

	type offer struct {
		npv   []float64
		best  []int32
		picks []pick
	}
	var sites []offer
	var reaches []network.Reach
	for _, o := range batches {
		reaches = append(reaches, o.reaches...)
		for i, first := range o.first {
			sites = append(sites, offer{npv: o.npv[i*len(s.rates):], best: o.best[i*len(s.rates):], picks: o.picks[first:]})
		}
	}
	tree, err := network.NewTree(reaches, s.Settings.Search.MinSpacingM)
	if err != nil {
		return nil, err
	}
	values := func(rate int, npv []float64) {
		for i := range sites {
			npv[i] = sites[i].npv[rate]
		}
	}
	for i, round := range tree.Fill(s.rounds, values) {
		if reaches[i].Basin == 0 {
			round = 0
		}
		if round >= 0 {
			sel.picks = append(sel.picks, sites[i].picks[sites[i].best[round]])
		}
	}
	npv := make([]float64, len(sites))
	for rate := s.rounds; rate < len(s.rates); rate++ {
		values(rate, npv)
		var total supply.Total
		sum := 0.0
		for _, i := range tree.Select(npv, nil) {
			o := &sites[i].picks[sites[i].best[rate]].option
			total.Add(o.CapacityKW, o.EnergyMWh, o.CapitalCost*s.Model.CapitalFactor())
			sum += npv[i]
		}
		hurdle := s.Settings.Selection.EnvelopeRates[rate-s.rounds]
		sel.envelope = append(sel.envelope, envelopeRow{
			Scenario:    s.Name,
			HurdleRate:  hurdle,
			Schemes:     total.Schemes,
			CapacityKW:  total.CapacityKW,
			EnergyMWh:   total.EnergyMWh,
			CapitalCost: total.CapitalCost,
			NPV:         sum,
		})
	}
	return sel, nil
}
