package report

import (
	"context"

	"github.com/headrace/headrace/pipeline/internal/rows"
)

type funnelStage struct {
	Scenario string  `col:"scenario" json:"-"`
	Region   string  `col:"region" json:"-"`
	Stage    string  `col:"stage" json:"stage"`
	KW       float64 `col:"capacity_kw" json:"kw"`
	MWh      float64 `col:"energy_mwh" json:"mwh"`
}

// addFunnels gives each scenario its stages of potential. A search publishes them
// for its base scenario, and the stages that no price changes hold for the others.
// A survey of given sites knows only what passed screening and what pays.
func addFunnels(ctx context.Context, dir string, scenarios []*scenario) error {
	published, err := rows.Optional[funnelStage](ctx, dir, "funnel")
	for _, s := range scenarios {
		complete := false
		for _, r := range published {
			physical := r.Stage == "gross" || r.Stage == "technical"
			if r.Region == "" && (physical || r.Scenario == s.Name) {
				s.Funnel = append(s.Funnel, r)
				complete = complete || !physical
			}
		}
		paying := funnelStage{Stage: "paying", KW: s.Sums.KW[s.Hurdle], MWh: s.Sums.MWh[s.Hurdle]}
		if s.Funnel == nil {
			s.Funnel = []funnelStage{{Stage: "listed", KW: s.last.Total[0], MWh: s.last.Total[1]}}
		}
		if !complete {
			s.Funnel = append(s.Funnel, paying)
		}
	}
	return err
}
