package plant

import (
	"math"
	"slices"
)

// The band method of Jones (1988, §2.4.2), with bands at fixed shares of the
// design flow and output straight within each. Energy is then a sum of
// products of two lists: a profile, which depends only on the machines, and
// the time spent in each band, which depends only on the water.

// band is the output of a plant from one edge to the next, as a share of its
// capacity. With x the share of design flow, gross is x times the relative
// efficiency, and loss is x² times that.
type band struct {
	gross, grossSlope float64
	loss, lossSlope   float64
}

// profile has a band for each edge. The last is the plant at design flow.
type profile []band

// bandTime is the share of the year spent in a band, and the integral over that
// time of the distance from the band's lower edge.
type bandTime struct {
	time, moment float64
}

// yield is a profile summed over a year.
type yield struct {
	gross, loss float64
}

// A band is no wider than maxBandWidth of the design flow, nor than maxBandGrowth
// of its own lower edge. TestYieldAgreesWithBruteForce holds the error that follows.
const (
	maxBandWidth  = 0.09
	maxBandGrowth = 0.5
)

// bandEdges returns the shares of design flow at which output jumps or bends,
// with enough between them for straight lines to follow it.
func bandEdges(machines []machine, units int) []float64 {
	breaks := []float64{0}
	for n := 1.0; n <= float64(units); n++ {
		for k := 1.0; k <= n; k++ {
			breaks = append(breaks, k/n)
		}
		for i := range machines {
			if machines[i].Enabled {
				breaks = append(breaks, machines[i].CutOff/n)
			}
		}
	}
	slices.Sort(breaks)
	breaks = slices.CompactFunc(breaks, func(a, b float64) bool { return math.Abs(a-b) < 1e-9 })
	edges := breaks[:2:2]
	for i := 2; i < len(breaks); i++ {
		lo := breaks[i-1]
		hi := breaks[i]
		steps := math.Ceil((hi - lo) / min(maxBandWidth, maxBandGrowth*lo))
		for k := 1.0; k < steps; k++ {
			edges = append(edges, lo+(hi-lo)*k/steps)
		}
		edges = append(edges, hi)
	}
	return edges
}

func newProfile(s partFlowCurve, units int, edges []float64) profile {
	p := make(profile, len(edges))
	for j := range len(edges) - 1 {
		lo := edges[j]
		hi := edges[j+1]
		running := s.running((lo+hi)/2, units)
		if running == 0 {
			continue
		}
		load := float64(units) / running
		grossLo := lo * s.at(lo*load)
		grossHi := hi * s.at(hi*load)
		lossLo := grossLo * lo * lo
		lossHi := grossHi * hi * hi
		p[j] = band{
			gross:      grossLo,
			grossSlope: (grossHi - grossLo) / (hi - lo),
			loss:       lossLo,
			lossSlope:  (lossHi - lossLo) / (hi - lo),
		}
	}
	p[len(p)-1] = band{gross: 1, loss: 1}
	return p
}

func (p profile) sum(bandTimes []bandTime) yield {
	var y yield
	bandTimes = bandTimes[:len(p)]
	for j := range p {
		b := &p[j]
		d := &bandTimes[j]
		y.gross += b.gross*d.time + b.grossSlope*d.moment
		y.loss += b.loss*d.time + b.lossSlope*d.moment
	}
	return y
}

// loadFactor returns the mean output as a share of capacity.
func (y yield) loadFactor(o *Option) float64 {
	return y.gross + (y.gross-y.loss)*o.HeadLossM/o.NetHeadM
}

// edgeTolerance lets a steady flow that equals an edge, but for rounding, count as
// having reached it.
const edgeTolerance = 1 + 1e-12

// findBand returns the band that holds x, searching from band j.
func findBand(edges []float64, j int, x float64) int {
	for x < edges[j] {
		j--
	}
	for j+1 < len(edges) && x >= edges[j+1] {
		j++
	}
	return j
}

// addBandTimes adds the time of each interval to the bands of a design flow.
func addBandTimes(intervals []flowInterval, designFlowM3S float64, edges []float64, bandTimes []bandTime) {
	top := len(edges) - 1
	j := 0
	scale := edgeTolerance / designFlowM3S
	for i := range intervals {
		s := &intervals[i]
		lo := s.lo * scale
		hi := s.hi * scale
		if lo >= 1 {
			bandTimes[top].time += s.time
			continue
		}
		j = findBand(edges, j, lo)
		timeLeft := s.time
		for ; j < top && hi > edges[j+1]; j++ {
			t := (edges[j+1] - lo) * s.density * designFlowM3S
			bandTimes[j].time += t
			bandTimes[j].moment += t * ((lo+edges[j+1])/2 - edges[j])
			timeLeft -= t
			lo = edges[j+1]
		}
		bandTimes[j].time += timeLeft
		bandTimes[j].moment += timeLeft * ((lo+hi)/2 - edges[j])
	}
}

// monthly returns the mean output of the year that falls in each month, as a
// share of capacity.
func (p profile) monthly(intervals []flowInterval, o *Option, edges []float64) (months [12]float64) {
	top := len(edges) - 1
	j := 0
	scale := edgeTolerance / o.DesignFlowM3S
	lossRatio := o.HeadLossM / o.NetHeadM
	output := func(j int, x float64) float64 {
		b := &p[j]
		offset := x - edges[j]
		gross := b.gross + b.grossSlope*offset
		return gross + (gross-b.loss-b.lossSlope*offset)*lossRatio
	}
	for i := range intervals {
		s := &intervals[i]
		mean := 1.0
		lo := s.lo * scale
		hi := s.hi * scale
		if lo < 1 {
			j = findBand(edges, j, lo)
			timeLeft := s.time
			sum := 0.0
			for ; j < top && hi > edges[j+1]; j++ {
				t := (edges[j+1] - lo) * s.density * o.DesignFlowM3S
				sum += t * output(j, (lo+edges[j+1])/2)
				timeLeft -= t
				lo = edges[j+1]
			}
			mean = (sum + timeLeft*output(j, (lo+hi)/2)) / s.time
		}
		s.addTo(&months, mean)
	}
	return months
}
