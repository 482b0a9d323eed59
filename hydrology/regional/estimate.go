package regional

import (
	"errors"
	"fmt"
	"math"

	"github.com/headrace/headrace/hydrology/flow"
)

// Catchment is what is known of the land above a site. NaN marks what is not.
type Catchment struct {
	AreaKM2, SAARMM, PETMM float64
	Soil                   [5]float64
	Chalk, Clay, Gravel    float64

	BFI, MeanFlowM3S, Q95M3S float64
}

// Unknown returns a catchment of which nothing is known.
func Unknown() Catchment {
	n := math.NaN()
	return Catchment{n, n, n, [5]float64{n, n, n, n, n}, n, n, n, n, n, n}
}

// Estimate holds the flows of a site.
type Estimate struct {
	Regime                   flow.Regime
	MeanFlowM3S, Q95M3S, BFI float64
	Method                   string
}

// Estimator estimates flows. It is safe for concurrent use.
type Estimator struct{ settings Settings }

// NewEstimator returns an estimator.
func NewEstimator(s Settings) (*Estimator, error) { return &Estimator{s}, nil }

func known(v float64) bool { return !math.IsNaN(v) }

func orZero(v float64) float64 {
	if known(v) {
		return v
	}
	return 0
}

// Estimate returns the flows of a catchment, or what is lacking.
func (e *Estimator) Estimate(c *Catchment) (Estimate, error) {
	j := &e.settings.Jones
	out := Estimate{MeanFlowM3S: c.MeanFlowM3S, Q95M3S: c.Q95M3S, BFI: c.BFI, Method: "jones"}
	if !known(out.MeanFlowM3S) {
		if !known(c.AreaKM2 + c.SAARMM + c.PETMM) {
			return out, errors.New("the mean flow needs area, rainfall and evaporation; give them, or mean_flow_m3s")
		}
		out.MeanFlowM3S = flow.MeanFlow(j.RunoffMM(c.SAARMM, c.PETMM), c.AreaKM2)
	}
	if out.Q95M3S > out.MeanFlowM3S {
		return out, fmt.Errorf("q95_m3s of %g is above the mean flow of %.4g; Q95 is the low flow", out.Q95M3S, out.MeanFlowM3S)
	}
	if !known(out.BFI) && known(c.Soil[0]) {
		out.BFI = j.BFI(c.Soil, orZero(c.Chalk), orZero(c.Clay))
	}
	ratio := out.Q95M3S / out.MeanFlowM3S
	switch {
	case known(ratio):
	case e.settings.NorthernIreland && known(c.Gravel):
		ratio = j.GravelQ95Ratio(c.Gravel)
	case e.settings.NorthernIreland:
		return out, errors.New("the rule for Northern Ireland needs inputs.geology; give it, or q95_m3s")
	case known(out.BFI):
		ratio = j.Q95Ratio(out.BFI)
	default:
		return out, errors.New("the duration curve needs soil, bfi or q95_m3s; give one")
	}
	if !known(out.BFI) {
		out.BFI = j.BFIFromQ95Ratio(ratio)
	}
	if !known(out.Q95M3S) {
		out.Q95M3S = ratio * out.MeanFlowM3S
	}
	out.Regime = flow.FromQ95(out.MeanFlowM3S, out.Q95M3S, out.BFI)
	return out, nil
}
