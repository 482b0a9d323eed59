// Package flows is the flows stage: it gives each site its duration curves.
package flows

import (
	"context"

	"github.com/headrace/headrace/hydrology/regional"
	"github.com/headrace/headrace/pipeline/internal/job"
	"github.com/headrace/headrace/pipeline/internal/site"
)

// Stage works on batches of sites. It is safe for concurrent use.
type Stage struct{ estimator *regional.Estimator }

// New opens and checks what the stage reads.
func New(j *job.Job) (*Stage, error) {
	e, err := regional.NewEstimator(j.Survey.Hydrology)
	return &Stage{e}, err
}

// Prepare does the work that all sites share.
func (st *Stage) Prepare(ctx context.Context) error { return nil }

// Run works on the live sites of a batch.
func (st *Stage) Run(sites []site.Site) error {
	for i := range sites {
		s := &sites[i]
		if !s.Live() || s.FlowSchedule != "" {
			continue
		}
		e, err := st.estimator.Estimate(&regional.Catchment{
			AreaKM2: s.AreaKM2, SAARMM: s.SAARMM, PETMM: s.PETMM, Soil: s.Soil,
			Chalk: s.ChalkShare, Clay: s.ClayShare, Gravel: s.GravelShare,
			BFI: s.BFI, MeanFlowM3S: s.MeanFlowM3S, Q95M3S: s.Q95M3S,
		})
		if err != nil {
			s.Fail("flows cannot be estimated", "%v", err)
			continue
		}
		s.Curve, s.Seasons = e.Regime.Annual, e.Regime.Seasons
		s.BFI, s.MeanFlowM3S, s.Q95M3S, s.Q50M3S, s.Q10M3S = e.BFI, e.MeanFlowM3S, e.Q95M3S, s.Curve.Q50(), s.Curve.Q10()
		if e.MeanFlowM3S == 0 {
			s.Reject("no runoff", "evaporation takes all %.0f mm of the rainfall", s.SAARMM)
		}
	}
	return nil
}
