package regional

import (
	"math"

	"github.com/headrace/headrace/hydrology/flow"
)

// What is predicted for a catchment.
const (
	tRunoff = iota
	tBFI
	tQ95
	tQ50
	tSeason1
	tSeason2
	targetCount

	indexCount = tSeason1
)

// indices are a river's runoff, BFI, Q95 and median on scales that make their
// errors roughly alike from river to river. NaN marks one that is not known.
type indices [indexCount]float64

// Offsets keep the logarithms finite for a river that runs dry.
const (
	runoffOffsetMM = 20
	q95Offset      = 0.02
)

func runoffIndex(runoffMM float64) float64 { return math.Log(runoffMM + runoffOffsetMM) }
func bfiIndex(bfi float64) float64         { return math.Log((bfi + 0.05) / (1.1 - bfi)) }
func q95Index(ratio float64) float64       { return math.Log(ratio + q95Offset) }

func (v *indices) runoffMM() float64 { return max(0, math.Exp(v[tRunoff])-runoffOffsetMM) }
func (v *indices) q95Ratio() float64 { return clamp(math.Exp(v[tQ95])-q95Offset, 0, 1) }

func (v *indices) bfi() float64 {
	odds := math.Exp(v[tBFI])
	return clamp((1.1*odds-0.05)/(1+odds), 0, 1)
}

// curve returns the duration curve with the given mean.
func (v *indices) curve(family *flow.Family, meanM3S float64) flow.Curve {
	return family.Curve(v.shape(meanM3S))
}

func (v *indices) shape(meanM3S float64) flow.Shape {
	s := flow.Shape{MeanM3S: meanM3S, Q95M3S: meanM3S * v.q95Ratio()}
	if known(v[tQ50]) {
		s.Q50M3S = meanM3S * max(0.01, v[tQ50])
	}
	return s
}
