package plant

import (
	"math"

	"github.com/headrace/headrace/hydrology/waterway"
)

// maxBores is the most friction shares that the rules may hold.
const maxBores = 12

// conduit is a sized pipeline, or the lack of one.
type conduit struct {
	pipes     int
	diameterM float64
	lossM     float64 // at design flow
}

// The logarithm of a bore is nearly a plane over those of flow and gradient, so
// a coarse table stands in for Colebrook-White to 0.02%.
const (
	chartStep                    = 0.5
	chartFlows, chartGradients   = 32, 28
	chartLeastFlow, chartLeastGr = -8.0, -12.0 // natural logarithms
)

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
			q, gradient := math.Exp(chartLeastFlow+chartStep*float64(i)), math.Exp(chartLeastGr+chartStep*float64(j))
			c.logBore[i][j] = math.Log(waterway.BoreFor(q, gradient, c.RoughnessMM).DiameterM)
		}
	}
	return c
}

// boreM reads the chart, and runs its edge cells on beyond it.
func (c *pipeChart) boreM(logFlow, logGradient float64) float64 {
	x, y := (logFlow-chartLeastFlow)/chartStep, (logGradient-chartLeastGr)/chartStep
	i, j := min(max(int(x), 0), chartFlows-2), min(max(int(y), 0), chartGradients-2)
	x, y = x-float64(i), y-float64(j)
	a, b := &c.logBore[i], &c.logBore[i+1]
	lo, hi := a[j]+(a[j+1]-a[j])*y, b[j]+(b[j+1]-b[j])*y
	return math.Exp(lo + (hi-lo)*x)
}

// duty is what a pipeline must do.
type duty struct {
	flowM3S, logFlow float64
	headM, lengthM   float64
	logFall          float64 // of headM / lengthM
}

func newDuty(flowM3S, headM, lengthM float64) duty {
	return duty{flowM3S, math.Log(flowM3S), headM, lengthM, math.Log(headM / lengthM)}
}

// size returns the least pipeline that loses no more than a share of the head
// to friction, no more than that again in velocity heads at its fittings, and keeps
// to the limits on velocity and bore.
func (c *pipeChart) size(u *duty, share, logShare float64) conduit {
	if u.lengthM == 0 {
		return conduit{lossM: c.openShare * u.headM}
	}
	pipes, logGradient := 1.0, u.logFall+logShare
	bore := c.boreM(u.logFlow, logGradient)
	velocityMS := c.MaxVelocityMS
	if limit := 2 * gravity * share * u.headM; c.FittingsK*velocityMS*velocityMS > limit {
		// A short pipe at a low head loses more at its ends than along its length.
		velocityMS = math.Sqrt(limit / c.FittingsK)
	}
	fast := u.flowM3S / (velocityMS * math.Pi / 4) // square of the bore at the greatest velocity
	if bore > c.MaxDiameterM || fast > c.MaxDiameterM*c.MaxDiameterM {
		widest := waterway.Bore{DiameterM: c.MaxDiameterM, RoughnessMM: c.RoughnessMM}
		most := min(widest.FlowM3S(share*u.headM/u.lengthM), velocityMS*widest.AreaM2())
		pipes = min(math.Ceil(u.flowM3S/max(most, 0)), 1e6)
		bore, fast = min(c.boreM(u.logFlow-math.Log(pipes), logGradient), c.MaxDiameterM), fast/pipes
	}
	if bore < c.MinDiameterM || bore*bore < fast {
		return c.fixed(u, int(pipes), max(c.MinDiameterM, math.Sqrt(fast)))
	}
	return conduit{int(pipes), bore, share*u.headM + c.fittingsM(u, pipes, bore)}
}

// fixed returns the pipeline of a given bore.
func (c *pipeChart) fixed(u *duty, pipes int, diameterM float64) conduit {
	bore := waterway.Bore{DiameterM: diameterM, RoughnessMM: c.RoughnessMM}
	friction := bore.Gradient(u.flowM3S/float64(pipes)) * u.lengthM
	return conduit{pipes, diameterM, friction + c.fittingsM(u, float64(pipes), diameterM)}
}

func (c *pipeChart) fittingsM(u *duty, pipes, diameterM float64) float64 {
	v := u.flowM3S / (pipes * math.Pi / 4 * diameterM * diameterM)
	return c.FittingsShare*u.headM + c.FittingsK*v*v/(2*gravity)
}

// sizeAll appends the distinct pipelines of the rules' friction shares, or the
// one that the site fixes.
func (c *pipeChart) sizeAll(s *Site, u *duty, dst []conduit) []conduit {
	for i, share := range c.FrictionShares {
		if s.HeadLossM > 0 && i > 0 {
			break
		}
		p := c.lay(s, u, share, c.logShares[i])
		if p.lossM <= maxLossShare*u.headM && (len(dst) == 0 || p != dst[len(dst)-1]) {
			dst = append(dst, p)
		}
	}
	return dst
}

// lay is size, but for what the site fixes.
func (c *pipeChart) lay(s *Site, u *duty, share, logShare float64) (p conduit) {
	switch {
	case s.PipeDiameterM > 0 && u.lengthM > 0:
		p = c.fixed(u, 1, s.PipeDiameterM)
	case s.HeadLossM > 0:
		// Four fifths of a given loss are taken to be friction, as in RETScreen's
		// Rose Blanche sheet.
		share = 0.8 * s.HeadLossM / u.headM
		p = c.size(u, share, math.Log(share))
	default:
		return c.size(u, share, logShare)
	}
	if s.HeadLossM > 0 {
		p.lossM = s.HeadLossM
	}
	return p
}

// maxLossShare is the loss at which a pipe gives its greatest power: beyond a
// third of the head, more flow gives less.
const maxLossShare = 1.0 / 3
