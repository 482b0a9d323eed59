package appraise

import (
	"github.com/headrace/headrace/econ/network"
	"github.com/headrace/headrace/pipeline/internal/runfolder/tables"
	"github.com/headrace/headrace/pipeline/internal/site"
)

// viableSite is a site whose best design pays at the hurdle rate, whether or not
// it may be built.
type viableSite struct {
	tables.Potential
	reach    network.Reach
	npv      float64
	excluded bool
}

func newViableSite(at *site.Site, best *site.Option, npv float64) viableSite {
	return viableSite{
		Potential: tables.Potential{Region: at.Region, Schemes: 1, CapacityKW: best.CapacityKW, EnergyMWh: best.EnergyMWh},
		reach:     at.Reach(),
		npv:       npv,
		excluded:  at.Excluded != "",
	}
}

// economicPotential returns the schemes of the funnel's last two stages: the best
// set of all the viable sites, and the best set of those that no constraint rules out.
func economicPotential(s *Scenario, batches []offers) (potentials []tables.Potential, err error) {
	var sites []viableSite
	var reaches []network.Reach
	for _, o := range batches {
		for _, v := range o.viable {
			sites = append(sites, v)
			reaches = append(reaches, v.reach)
		}
	}
	tree, err := network.NewTree(reaches, s.Settings.Search.MinSpacingM)
	if err != nil {
		return nil, err
	}
	npv := make([]float64, len(sites))
	for _, stage := range []string{tables.Economic, tables.Unconstrained} {
		for i, v := range sites {
			npv[i] = v.npv
			if v.excluded && stage == tables.Unconstrained {
				npv[i] = 0
			}
		}
		for _, i := range tree.Select(npv, nil) {
			p := sites[i].Potential
			p.Stage = stage
			potentials = append(potentials, p)
		}
	}
	return potentials, nil
}
