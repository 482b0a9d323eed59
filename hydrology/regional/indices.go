package regional

import (
	"math"

	"github.com/headrace/headrace/hydrology/flow"
)

// The targets: what is predicted for a catchment.
const (
	targetRunoff = iota
	targetBFI
	targetQ95
	targetQ50
	targetSeason1
	targetSeason2
	targetCount

	indexCount = targetSeason1
)

// indices are a river's runoff, BFI, Q95 and median on scales that make their
// errors roughly alike from river to river. NaN marks one that is not known.
type indices [indexCount]float64

// Offsets keep the logarithms finite for a river that runs dry.
const (
	runoffOffsetMM = 20
	q95Offset      = 0.02
)

// The index of BFI is a logit between these bounds, which lie outside 0 to 1 so
// that it stays finite.
const (
	bfiFloor   = -0.05
	bfiCeiling = 1.1
)

func runoffIndex(runoffMM float64) float64 { return math.Log(runoffMM + runoffOffsetMM) }
func bfiIndex(bfi float64) float64         { return math.Log((bfi - bfiFloor) / (bfiCeiling - bfi)) }
func q95Index(ratio float64) float64       { return math.Log(ratio + q95Offset) }

func (v *indices) runoffMM() float64 { return max(0, math.Exp(v[targetRunoff])-runoffOffsetMM) }
func (v *indices) q95Ratio() float64 { return clamp(math.Exp(v[targetQ95])-q95Offset, 0, 1) }

func (v *indices) bfi() float64 {
	odds := math.Exp(v[targetBFI])
	return clamp((bfiCeiling*odds+bfiFloor)/(1+odds), 0, 1)
}

// curve returns the duration curve with the given mean.
func (v *indices) curve(family *flow.Family, meanM3S float64) flow.Curve {
	return family.Curve(v.shape(meanM3S))
}

func (v *indices) shape(meanM3S float64) flow.Shape {
	s := flow.Shape{MeanM3S: meanM3S, Q95M3S: meanM3S * v.q95Ratio()}
	if known(v[targetQ50]) {
		s.Q50M3S = meanM3S * max(0.01, v[targetQ50])
	}
	return s
}
