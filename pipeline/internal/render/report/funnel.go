package report

import (
	"context"

	"github.com/headrace/headrace/pipeline/internal/runfolder/tables"
)

// funnelStage is a stage of the Scenario.funnel of web/data.js.
type funnelStage struct {
	Stage string  `json:"stage"`
	KW    float64 `json:"kw"`
	MWh   float64 `json:"mwh"`
}

// addFunnels gives each scenario its stages of potential. A search publishes them
// for its base scenario, and the stages that no price changes hold for the others.
// A survey of given sites knows only what passed screening and what pays.
func addFunnels(ctx context.Context, dir string, scenarios []*scenario) error {
	published, err := tables.Funnel.ReadIfPresent(ctx, dir)
	for _, s := range scenarios {
		complete := false
		var dams []funnelStage // They are outside the funnel, so they come last.
		for _, r := range published {
			physical := r.Physical()
			applies := physical || r.Scenario == s.Name
			if r.Region != "" || !applies {
				continue
			}
			stage := funnelStage{Stage: r.Stage, KW: r.CapacityKW, MWh: r.EnergyMWh}
			if r.Stage == tables.ExistingDams {
				dams = append(dams, stage)
			} else {
				s.Funnel = append(s.Funnel, stage)
			}
			complete = complete || !physical
		}
		paying := funnelStage{Stage: "paying", KW: s.Sums.KW[s.Hurdle], MWh: s.Sums.MWh[s.Hurdle]}
		if s.Funnel == nil {
			s.Funnel = []funnelStage{{Stage: "listed", KW: s.last.CapacityKW, MWh: s.last.EnergyMWh}}
		}
		if !complete {
			s.Funnel = append(s.Funnel, paying)
		}
		s.Funnel = append(s.Funnel, dams...)
	}
	return err
}
