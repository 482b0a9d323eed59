package uncertainty

import (
	"hash/fnv"
	"math"
	"math/rand/v2"

	"github.com/headrace/headrace/configs"
	"github.com/headrace/headrace/pipeline/internal/site"
)

// streams is how many distinct runs of deviates there are to choose from. Two
// sites share one by a chance too small to add to their correlation.
const streams = 1 << 16

// The second part of a stream's key.
const (
	costError = iota
	flowError
	fieldKeys // and up, for the columns of the lattice
)

// draws gives any site its deviates, from its id and position alone, so that
// they do not change with the other schemes or with the scenario.
type draws struct {
	configs.Uncertainty
	// Each run of Draws values in normals is one stream. The two past the last
	// that a key can pick are common to all sites.
	normals []float64
	// first and count choose the draws that deviates gives.
	first, count int
}

func newDraws(u configs.Uncertainty) draws {
	d := draws{Uncertainty: u, normals: make([]float64, streams+3*u.Draws), count: u.Draws}
	rng := rand.New(rand.NewPCG(uint64(u.Seed), 0))
	for i := range d.normals {
		d.normals[i] = rng.NormFloat64()
	}
	return d
}

// stream returns the deviates of a key of two parts, mixed with the constants of
// SplitMix64 (Steele, Lea and Flood 2014).
func (d *draws) stream(a, b uint64) []float64 {
	h := (a*0x9e3779b97f4a7c15 ^ b) * 0xbf58476d1ce4e5b9
	h = (h ^ h>>31) * 0x94d049bb133111eb
	start := (h >> 32) % streams
	return d.normals[start:][d.first:][:d.count]
}

// common returns the deviates that all sites share, of one of the two errors.
func (d *draws) common(which int) []float64 {
	return d.normals[streams+(1+which)*d.Draws:][d.first:][:d.count]
}

// deviates writes a site's standard normal errors of flow and of cost.
func (d *draws) deviates(id string, lonLat [2]float64, flow, cost []float64) {
	h := fnv.New64a()
	h.Write([]byte(id))
	clear(flow)
	clear(cost)
	addScaled(cost, d.common(costError), math.Sqrt(d.CostCommonShare))
	addScaled(cost, d.stream(h.Sum64(), costError), math.Sqrt(1-d.CostCommonShare))
	addScaled(flow, d.common(flowError), math.Sqrt(d.FlowCommonShare))
	own := 1 - d.FlowCommonShare
	if site.Known(lonLat[0]) {
		own -= d.FlowNearShare
		d.addField(flow, lonLat)
	}
	addScaled(flow, d.stream(h.Sum64(), flowError), math.Sqrt(max(0, own)))
}

// addField adds a smooth random field: independent values at the corners of a
// lattice, blended and brought back to the variance of one.
func (d *draws) addField(to []float64, lonLat [2]float64) {
	const kmPerDegree = 111.2
	var corners [4][]float64
	var weights [4]float64
	var squares float64
	y := (lonLat[1] + 90) * kmPerDegree / d.FlowRangeKM
	for i := range corners {
		row := math.Floor(y) + float64(i/2)
		latitude := row*d.FlowRangeKM/kmPerDegree - 90
		x := (lonLat[0] + 360) * kmPerDegree * math.Abs(math.Cos(latitude*math.Pi/180)) / d.FlowRangeKM
		col := math.Floor(x) + float64(i%2)
		corners[i] = d.stream(uint64(row), fieldKeys+uint64(col))
		weights[i] = (1 - math.Abs(y-row)) * (1 - math.Abs(x-col))
		squares += weights[i] * weights[i]
	}
	for i := range weights {
		weights[i] *= math.Sqrt(d.FlowNearShare / squares)
	}
	sw := corners[0][:len(to)]
	se := corners[1][:len(to)]
	nw := corners[2][:len(to)]
	ne := corners[3][:len(to)]
	for i, v := range to {
		to[i] = v + weights[0]*sw[i] + weights[1]*se[i] + weights[2]*nw[i] + weights[3]*ne[i]
	}
}

func addScaled(to, values []float64, factor float64) {
	for i, v := range values[:len(to)] {
		to[i] += factor * v
	}
}
