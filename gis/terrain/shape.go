package terrain

import (
	"math"

	"github.com/paulmach/orb"
)

// A Shape describes the ground of a catchment. Means and shares are by area.
type Shape struct {
	MeanHeightM float64
	// ReliefM is the standard deviation of height.
	ReliefM float64
	// MeanSlope is the mean gradient, in metres a metre.
	MeanSlope float64
	// LevelShare is the share that is dead level, as lakes are.
	LevelShare float64
	// GentleShare is the share with a gradient under 0.02.
	GentleShare float64
	// Texture compares the ground's roughness from cell to cell with its
	// curvature: the mean magnitude of the mixed fourth difference of height
	// over that of the Laplacian. It depends on the size of the cells.
	Texture  float64
	Centroid orb.Point
	// Cut is true if the catchment reaches the edge of the terrain model, so
	// that the real one may be larger.
	Cut bool
}

const gentleSlope = 0.02

// Where the model has no data for the sea, ground this near sea level beside
// missing data is the coast, not a cut.
const coastM = 5

// Shape describes the catchment of n.
func (r *Routing) Shape(n Node) Shape {
	mean := func(k int) float64 { return float64(r.values[k][n]) / float64(r.values[areaM2][n]) }
	height := mean(sumHeight)
	return Shape{
		MeanHeightM: height,
		ReliefM:     math.Sqrt(max(0, mean(sumHeightSquared)-height*height)),
		MeanSlope:   mean(sumSlope),
		LevelShare:  mean(sumLevel),
		GentleShare: mean(sumGentle),
		Texture:     float64(r.values[sumRipple][n]) / max(1, float64(r.values[sumCurvature][n])),
		Centroid:    orb.Point{mean(sumX), mean(sumY)},
		Cut:         r.values[sumEdge][n] > 0,
	}
}

// measure takes from the heights all that is kept of them.
func (r *Routing) measure(pool workerPool, seaLevelM float64) error {
	for k := range areaM2 {
		r.values[k] = makeLarge[float32](len(r.cells))
	}
	coast := int32((seaLevelM + coastM) * cmPerM)
	err := sumCatchments(pool, r, r.values[areaM2:], func(h *halo, b *block, k *accumulator) error {
		h.load(r.lattice, b)
		river := 0
		for row := range side {
			s := r.rowSize(b, row)
			r.measureRow(h, b, row, s, coast, k)
			for ; river < len(b.rivers) && int(b.rivers[river]) < (row+1)*side; river++ {
				r.measureNode(h, b, river, s)
			}
		}
		return nil
	})
	if err != nil {
		return err
	}
	r.levelRivers()
	return nil
}

func (r *Routing) measureRow(h *halo, b *block, row int, s size, coast int32, k *accumulator) {
	north, here, south := h.rows(row)
	start := r.point(float64(b.col)+0.5, float64(b.row+row)+0.5)
	perCol := 0.5 / cmPerM / s.widthM
	perRow := 0.5 / cmPerM / s.heightM
	for col := range side {
		slot := k.slot(row*side + col)
		if slot == nil {
			continue
		}
		sums := (*[nodeValues - areaM2]float64)(slot)
		z := here[col+1]
		e := here[col+2]
		w := here[col]
		so := south[col+1]
		n := north[col+1]
		ne := north[col+2]
		nw := north[col]
		se := south[col+2]
		sw := south[col]
		if max(e, w, so, n, ne, nw, se, sw) >= sea {
			e = landOr(e, z)
			w = landOr(w, z)
			so = landOr(so, z)
			n = landOr(n, z)
			ne = landOr(ne, z)
			nw = landOr(nw, z)
			se = landOr(se, z)
			sw = landOr(sw, z)
		}
		curvature := e + w + so + n - 4*z
		sums[sumCurvature-areaM2] += s.areaM2 * math.Abs(float64(curvature))
		sums[sumRipple-areaM2] += s.areaM2 * math.Abs(float64(ne+nw+se+sw-4*z-2*curvature))
		dx := float64(e-w) * perCol
		dy := float64(so-n) * perRow
		slope := math.Sqrt(dx*dx + dy*dy)
		heightM := float64(z) * (1.0 / cmPerM)
		sums[0] += s.areaM2
		sums[sumHeight-areaM2] += s.areaM2 * heightM
		sums[sumHeightSquared-areaM2] += s.areaM2 * heightM * heightM
		sums[sumSlope-areaM2] += s.areaM2 * slope
		sums[sumX-areaM2] += s.areaM2 * (start[0] + float64(col)*r.CellWidth)
		sums[sumY-areaM2] += s.areaM2 * start[1]
		if slope < gentleSlope {
			sums[sumGentle-areaM2] += s.areaM2
			if slope == 0 && h.level(col, row) {
				sums[sumLevel-areaM2] += s.areaM2
			}
		}
		if f := b.flow[row*side+col]; f&atEdge != 0 && f.dir() != outlet && z > coast {
			sums[sumEdge-areaM2]++
		}
	}
}

func landOr(z, instead int32) int32 {
	if z >= sea {
		return instead
	}
	return z
}

// level reports whether a cell and its eight neighbours are of one height.
func (h *halo) level(col, row int) bool {
	north, here, south := h.rows(row)
	z := here[col+1]
	want := [3]int32{z, z, z}
	return [3]int32(here[col:]) == want && [3]int32(north[col:]) == want && [3]int32(south[col:]) == want
}

func (r *Routing) measureNode(h *halo, b *block, river int, s size) {
	at := b.rivers[river]
	n := b.nodes[river]
	r.values[groundCM][n] = float32(b.height[at])
	if d := b.flow[at].dir(); d != outlet {
		r.values[distanceM][n] = float32(s.stepM(d))
	}
	if h.level(int(at%side), int(at/side)) {
		r.values[onLevel][n] = 1
	}
}
