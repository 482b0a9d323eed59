package plant

import (
	"math"

	"github.com/headrace/headrace/hydrology/physics"
	"github.com/headrace/headrace/hydrology/waterway"
)

// maxBores is the most friction shares that the rules may hold.
const maxBores = 12

// pipeline is a sized pipeline, or the lack of one.
type pipeline struct {
	pipes     int
	diameterM float64
	lossM     float64 // at design flow
}

// The logarithm of a bore is nearly a plane over those of flow and gradient, so
// a coarse table stands in for Colebrook-White to 0.02%.
const (
	chartStep          = 0.5 // in natural logarithms, as are the least values
	chartFlows         = 32
	chartGradients     = 28
	chartLeastFlow     = -8.0
	chartLeastGradient = -12.0
)

// pipeChart sizes pipelines by the rules, from a table of bores.
type pipeChart struct {
	PipeRules
	openShare float64
	logShares []float64
	logBore   [chartFlows][chartGradients]float64
}

func newPipeChart(r *Rules) *pipeChart {
	c := &pipeChart{PipeRules: r.Pipe, openShare: r.Losses.OpenIntakeShare}
	for _, share := range c.FrictionShares {
		c.logShares = append(c.logShares, math.Log(share))
	}
	for i := range c.logBore {
		for j := range c.logBore[i] {
			q := math.Exp(chartLeastFlow + chartStep*float64(i))
			gradient := math.Exp(chartLeastGradient + chartStep*float64(j))
			c.logBore[i][j] = math.Log(waterway.BoreFor(q, gradient, c.RoughnessMM).DiameterM)
		}
	}
	return c
}

// boreM interpolates bilinearly in the chart, and extrapolates beyond it.
func (c *pipeChart) boreM(logFlow, logGradient float64) float64 {
	x := (logFlow - chartLeastFlow) / chartStep
	y := (logGradient - chartLeastGradient) / chartStep
	i := min(max(int(x), 0), chartFlows-2)
	j := min(max(int(y), 0), chartGradients-2)
	x -= float64(i)
	y -= float64(j)
	a := &c.logBore[i]
	b := &c.logBore[i+1]
	lo := a[j] + (a[j+1]-a[j])*y
	hi := b[j] + (b[j+1]-b[j])*y
	return math.Exp(lo + (hi-lo)*x)
}

// pipeDuty is what a pipeline must do.
type pipeDuty struct {
	flowM3S, logFlow float64
	headM, lengthM   float64
	logSlope         float64 // of headM / lengthM
}

func newPipeDuty(flowM3S, headM, lengthM float64) pipeDuty {
	return pipeDuty{
		flowM3S:  flowM3S,
		logFlow:  math.Log(flowM3S),
		headM:    headM,
		lengthM:  lengthM,
		logSlope: math.Log(headM / lengthM),
	}
}

// size returns the least pipeline that loses no more than a share of the head
// to friction, no more than that again in velocity heads at its fittings, and keeps
// to the limits on velocity and bore.
func (c *pipeChart) size(u *pipeDuty, share, logShare float64) pipeline {
	if u.lengthM == 0 {
		return pipeline{lossM: c.openShare * u.headM}
	}
	pipes := 1.0
	logGradient := u.logSlope + logShare
	bore := c.boreM(u.logFlow, logGradient)
	velocityMS := c.MaxVelocityMS
	if limit := 2 * physics.Gravity * share * u.headM; c.FittingsK*velocityMS*velocityMS > limit {
		// A short pipe at a low head loses more at its ends than along its length.
		velocityMS = math.Sqrt(limit / c.FittingsK)
	}
	minBoreSquared := u.flowM3S / (velocityMS * math.Pi / 4) // at the greatest velocity
	if bore > c.MaxDiameterM || minBoreSquared > c.MaxDiameterM*c.MaxDiameterM {
		widest := waterway.Bore{DiameterM: c.MaxDiameterM, RoughnessMM: c.RoughnessMM}
		maxPipeM3S := min(widest.FlowM3S(share*u.headM/u.lengthM), velocityMS*widest.AreaM2())
		pipes = min(math.Ceil(u.flowM3S/max(maxPipeM3S, 0)), 1e6)
		bore = min(c.boreM(u.logFlow-math.Log(pipes), logGradient), c.MaxDiameterM)
		minBoreSquared = minBoreSquared / pipes
	}
	if bore < c.MinDiameterM || bore*bore < minBoreSquared {
		return c.fixed(u, int(pipes), max(c.MinDiameterM, math.Sqrt(minBoreSquared)))
	}
	return pipeline{pipes: int(pipes), diameterM: bore, lossM: share*u.headM + c.fittingsM(u, pipes, bore)}
}

// fixed returns the pipeline of a given bore.
func (c *pipeChart) fixed(u *pipeDuty, pipes int, diameterM float64) pipeline {
	bore := waterway.Bore{DiameterM: diameterM, RoughnessMM: c.RoughnessMM}
	friction := bore.Gradient(u.flowM3S/float64(pipes)) * u.lengthM
	return pipeline{
		pipes:     pipes,
		diameterM: diameterM,
		lossM:     friction + c.fittingsM(u, float64(pipes), diameterM),
	}
}

// fittingsM returns the head lost at the intake, bends and valves.
func (c *pipeChart) fittingsM(u *pipeDuty, pipes, diameterM float64) float64 {
	v := u.flowM3S / (pipes * math.Pi / 4 * diameterM * diameterM)
	return c.FittingsShare*u.headM + c.FittingsK*v*v/(2*physics.Gravity)
}

// sizeAll appends the distinct pipelines of the rules' friction shares, or the
// one that the site fixes.
func (c *pipeChart) sizeAll(s *Site, u *pipeDuty, dst []pipeline) []pipeline {
	for i, share := range c.FrictionShares {
		if s.HeadLossM > 0 && i > 0 {
			break
		}
		p := c.sizeForSite(s, u, share, c.logShares[i])
		repeated := len(dst) > 0 && p == dst[len(dst)-1]
		if p.lossM <= maxLossShare*u.headM && !repeated {
			dst = append(dst, p)
		}
	}
	return dst
}

// sizeForSite is like size, but keeps any bore or head loss that the site fixes.
func (c *pipeChart) sizeForSite(s *Site, u *pipeDuty, share, logShare float64) (p pipeline) {
	switch {
	case s.PipeDiameterM > 0 && u.lengthM > 0:
		p = c.fixed(u, 1, s.PipeDiameterM)
	case s.HeadLossM > 0:
		share = frictionShareOfLoss * s.HeadLossM / u.headM
		p = c.size(u, share, math.Log(share))
	default:
		return c.size(u, share, logShare)
	}
	if s.HeadLossM > 0 {
		p.lossM = s.HeadLossM
	}
	return p
}

// frictionShareOfLoss is the part of a given head loss that is taken to be
// friction, as in RETScreen's Rose Blanche sheet.
const frictionShareOfLoss = 0.8

// maxLossShare is the loss at which a pipe gives its greatest power: beyond a
// third of the head, more flow gives less.
const maxLossShare = 1.0 / 3
