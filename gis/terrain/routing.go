package terrain

import (
	"context"
	"fmt"
	"slices"
	"strings"

	"github.com/paulmach/orb"

	"github.com/headrace/headrace/gis/crs"
)

// A Node is a river cell. Nodes are numbered from each river's mouth upstream,
// depth first and main stem first, so the river above node n is the nodes from
// n up to End(n), and node n+1, if it is among them, is on the main stem.
type Node = int32

// A Routing says where the water goes. It is safe for concurrent use.
type Routing struct {
	// Notices tell what was repaired or left out.
	Notices []string

	*lattice
	cells     []cell
	down, end []Node
	values    [nodeValues][]float32
	overview  overview
}

// The values kept for each node. Those from area on are sums over its catchment.
const (
	groundCM = iota
	waterCM
	spillCM
	distanceM
	onLevel
	areaM2
	sumHeight
	sumHeightSquared
	sumSlope
	sumLevel
	sumGentle
	sumCurvature
	sumRipple
	sumX
	sumY
	sumEdge
	nodeValues
)

// Route reads the tiles and routes water over them. It refuses a mosaic that
// is too large for the limits before it reads anything.
func (m *Mosaic) Route(ctx context.Context, s Settings, limits Limits) (*Routing, error) {
	if err := m.CheckMemory(s, limits); err != nil {
		return nil, err
	}
	pool := newWorkerPool(ctx, limits)
	l, empty, err := m.load(pool, s)
	if err != nil {
		return nil, err
	}
	r := &Routing{lattice: l}
	switch {
	case len(empty) == len(m.tiles):
		return nil, fmt.Errorf("%s: no land above terrain.sea_level_m (%g m), only sea or missing data; check the tiles and their nodata value", listNames(empty), s.SeaLevelM)
	case len(empty) > 0:
		r.Notices = append(r.Notices, listNames(empty)+": no land, only sea or missing data")
	}
	for _, step := range []func() error{
		func() error { return m.checkSeams(pool, l) },
		func() error { return l.floodSea(pool, s.SeaLevelM) },
		func() error {
			notices, err := l.fillVoids(pool, s.MaxVoidKM2)
			r.Notices = append(r.Notices, notices...)
			return err
		},
		func() error { return l.descend(pool) },
		func() error { return l.drainFlats(pool) },
		func() error { return l.drainHollows(pool) },
		func() error { return l.markRivers(pool, s.RiverKM2) },
		func() error { return r.orderRivers(pool) },
		func() error { return r.measure(pool, s.SeaLevelM) },
		func() error { return r.makeOverview(pool) },
	} {
		if err := step(); err != nil {
			return nil, err
		}
	}
	for _, b := range l.blocks {
		b.height = nil
	}
	return r, nil
}

func listNames(names []string) string {
	const shown = 5
	if len(names) > shown {
		return fmt.Sprintf("%s and %d more tiles", strings.Join(names[:shown], ", "), len(names)-shown)
	}
	return strings.Join(names, ", ")
}

// CRS returns the system of the terrain model, and of every point and polygon
// that goes in or comes out.
func (r *Routing) CRS() crs.CRS { return r.crs }

// CellSize returns the width and height of a cell, in the units of the CRS.
func (r *Routing) CellSize() (width, height float64) { return r.CellWidth, r.CellHeight }

// Nodes returns the number of river cells.
func (r *Routing) Nodes() int { return len(r.cells) }

// Down returns the node below n, or -1 at a river's mouth.
func (r *Routing) Down(n Node) Node { return r.down[n] }

// End returns the first node after n that is not upstream of it.
func (r *Routing) End(n Node) Node { return r.end[n] }

// Point returns the centre of n.
func (r *Routing) Point(n Node) orb.Point { return r.centre(r.cells[n]) }

// AreaKM2 returns the area that drains through n, its own cell included.
func (r *Routing) AreaKM2(n Node) float64 { return float64(r.values[areaM2][n]) / 1e6 }

// DistanceM returns the distance along the river from its mouth to n.
func (r *Routing) DistanceM(n Node) float64 { return float64(r.values[distanceM][n]) }

// StepM returns the distance from n to the node below it, or 0 at a mouth.
func (r *Routing) StepM(n Node) float64 {
	c := r.cells[n]
	if d := r.flow(c).dir(); d != outlet {
		return r.rowSize(r.block(c), c.row()).stepM(d)
	}
	return 0
}

// A Profile gives the heights at a river cell.
type Profile struct {
	// GroundM is the height in the terrain model.
	GroundM float64
	// WaterM is the lowest ground on the main stem down to here. It is below
	// GroundM where the model shows a bridge or misses a gorge. Such a pit as
	// Interpolated marks counts as full.
	WaterM float64
	// SpillM is the highest ground from here to the sea. It is above GroundM
	// in a hollow.
	SpillM float64
	// Level is true on dead level ground, which is how a lake appears.
	Level bool
	// Interpolated is true where the model had a void, or a pit so sudden and
	// deep that it is taken for one.
	Interpolated bool
}

// Profile returns the heights at n.
func (r *Routing) Profile(n Node) Profile {
	metres := func(k int) float64 { return float64(int32(r.values[k][n])) / cmPerM }
	return Profile{
		GroundM:      metres(groundCM),
		WaterM:       metres(waterCM),
		SpillM:       metres(spillCM),
		Level:        r.values[onLevel][n] != 0,
		Interpolated: *r.flow(r.cells[n])&isFilled != 0,
	}
}

// nodeAt returns the node of a cell, or -1 if it has none.
func (r *Routing) nodeAt(c cell) Node {
	b := r.block(c)
	if k, found := slices.BinarySearch(b.rivers, c.local()); found {
		return b.nodes[k]
	}
	return -1
}
