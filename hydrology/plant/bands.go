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

// dwell is the share of the year spent in a band, and the integral over that
// time of the distance from the band's lower edge.
type dwell struct {
	time, moment float64
}

// yield is a profile summed over a year.
type yield struct {
	gross, loss float64
}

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
		lo, hi := breaks[i-1], breaks[i]
		steps := math.Ceil((hi - lo) / min(0.09, 0.5*lo))
		for k := 1.0; k < steps; k++ {
			edges = append(edges, lo+(hi-lo)*k/steps)
		}
		edges = append(edges, hi)
	}
	return edges
}

func newProfile(s shape, units int, edges []float64) profile {
	p := make(profile, len(edges))
	for j := range len(edges) - 1 {
		lo, hi := edges[j], edges[j+1]
		running := s.running((lo+hi)/2, units)
		if running == 0 {
			continue
		}
		load := float64(units) / running
		a, b := lo*s.at(lo*load), hi*s.at(hi*load)
		p[j] = band{a, (b - a) / (hi - lo), a * lo * lo, (b*hi*hi - a*lo*lo) / (hi - lo)}
	}
	p[len(p)-1] = band{gross: 1, loss: 1}
	return p
}

func (p profile) sum(dwells []dwell) yield {
	var y yield
	dwells = dwells[:len(p)]
	for j := range p {
		b, d := &p[j], &dwells[j]
		y.gross += b.gross*d.time + b.grossSlope*d.moment
		y.loss += b.loss*d.time + b.lossSlope*d.moment
	}
	return y
}

// loadFactor returns the mean output as a share of capacity.
func (y yield) loadFactor(o *Option) float64 {
	return y.gross + (y.gross-y.loss)*o.HeadLossM/o.NetHeadM
}

// atEdge lets a steady flow that equals an edge, but for rounding, count as
// having reached it.
const atEdge = 1 + 1e-12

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

// spread adds the time of each spell to the bands of a design flow.
func spread(spells []spell, designFlowM3S float64, edges []float64, dwells []dwell) {
	top, j := len(edges)-1, 0
	scale := atEdge / designFlowM3S
	for i := range spells {
		s := &spells[i]
		lo, hi := s.lo*scale, s.hi*scale
		if lo >= 1 {
			dwells[top].time += s.time
			continue
		}
		j = findBand(edges, j, lo)
		left := s.time
		for ; j < top && hi > edges[j+1]; j++ {
			t := (edges[j+1] - lo) * s.density * designFlowM3S
			dwells[j].time += t
			dwells[j].moment += t * ((lo+edges[j+1])/2 - edges[j])
			left, lo = left-t, edges[j+1]
		}
		dwells[j].time += left
		dwells[j].moment += left * ((lo+hi)/2 - edges[j])
	}
}

// monthly returns the mean output of the year that falls in each month, as a
// share of capacity.
func (p profile) monthly(spells []spell, o *Option, edges []float64) (months [12]float64) {
	top, j := len(edges)-1, 0
	scale, lossRatio := atEdge/o.DesignFlowM3S, o.HeadLossM/o.NetHeadM
	output := func(j int, x float64) float64 {
		b, along := &p[j], x-edges[j]
		gross := b.gross + b.grossSlope*along
		return gross + (gross-b.loss-b.lossSlope*along)*lossRatio
	}
	for i := range spells {
		s := &spells[i]
		mean := 1.0
		if lo, hi := s.lo*scale, s.hi*scale; lo < 1 {
			j = findBand(edges, j, lo)
			left, sum := s.time, 0.0
			for ; j < top && hi > edges[j+1]; j++ {
				t := (edges[j+1] - lo) * s.density * o.DesignFlowM3S
				sum += t * output(j, (lo+edges[j+1])/2)
				left, lo = left-t, edges[j+1]
			}
			mean = (sum + left*output(j, (lo+hi)/2)) / s.time
		}
		s.addTo(&months, mean)
	}
	return months
}
