package network

import (
	"fmt"
	"math"
)

// A Tree holds candidate reaches ready for selection. It is safe for concurrent
// use.
type Tree struct {
	spacingM float64
	// nodes are the segments at which some reach starts or ends, depth first.
	nodes []node
	// byFoot lists the placed reaches, grouped by the node at their foot.
	byFoot []placed
	// top and foot give the nodes of each reach, or -1 in basin 0.
	top, foot []int32
}

type node struct {
	down     int32 // the node below, or -1
	end      int32 // the first node after this one that is not upstream of it
	from, to int32 // its range of byFoot
	// Distances from the mouth, or NaN where no reach starts or ends here.
	intakeM, powerhouseM float64
}

// placed is the index of a reach, and the node at its top.
type placed struct{ reach, top int32 }

// maxSegments bounds the memory that a damaged table of reaches can ask for.
const maxSegments = 1 << 28

// NewTree links the reaches. No intake is chosen less than spacingM along the
// river below a chosen powerhouse.
func NewTree(reaches []Reach, spacingM float64) (*Tree, error) {
	if !(spacingM >= 0) {
		return nil, fmt.Errorf("the spacing between schemes is %g m; it must be 0 or more", spacingM)
	}
	t := &Tree{spacingM: spacingM, top: make([]int32, len(reaches)), foot: make([]int32, len(reaches))}
	// Link the reaches of each basin into a list, in their order. A link is the
	// index of a reach plus 1, and 0 ends a list. The head of the current basin's
	// list stays out of the map, since neighbouring reaches mostly share a basin.
	first := map[int64]int32{}
	next := make([]int32, len(reaches))
	var basins []int64
	var basin int64
	var head int32
	for i := len(reaches) - 1; i >= 0; i-- {
		r := &reaches[i]
		t.top[i] = -1
		t.foot[i] = -1
		if r.Basin == 0 {
			continue
		}
		if !r.runsDownstream() {
			return nil, fmt.Errorf("reach %d does not run downstream: %+v", i, *r)
		}
		if r.Basin != basin {
			first[basin] = head
			basin = r.Basin
			head = first[basin]
			if head == 0 {
				basins = append(basins, basin)
			}
		}
		next[i] = head
		head = int32(i) + 1
	}
	first[basin] = head
	var members, scratch []int32
	for _, basin := range basins {
		members = members[:0]
		for i := first[basin]; i > 0; i = next[i-1] {
			members = append(members, i-1)
		}
		var err error
		scratch, err = t.addBasin(reaches, members, scratch)
		if err != nil {
			return nil, fmt.Errorf("the reaches of basin %d are not on one river network: %w", basin, err)
		}
	}
	t.groupByFoot()
	return t, nil
}

// addBasin makes nodes for the reaches of one basin. segment is working
// memory, returned for reuse: it holds first the end of each segment that is
// used, and then its node.
func (t *Tree) addBasin(reaches []Reach, members, segment []int32) ([]int32, error) {
	var last int32
	for _, i := range members {
		last = max(last, reaches[i].Top)
	}
	segment = append(segment[:0], make([]int32, last+1)...)
	type extent struct{ first, end int32 }
	for _, i := range members {
		r := &reaches[i]
		for _, s := range [2]extent{{first: r.Top, end: r.TopEnd}, {first: r.Foot, end: r.FootEnd}} {
			if end := segment[s.first]; end != 0 && end != s.end {
				return nil, fmt.Errorf("segment %d has two extents", s.first)
			}
			segment[s.first] = s.end
		}
	}
	// open is the stack of branches that hold the current segment.
	type branch struct{ node, end int32 }
	open := []branch{{node: -1, end: math.MaxInt32}}
	closeTo := func(s int32) {
		for open[len(open)-1].end <= s {
			t.nodes[open[len(open)-1].node].end = int32(len(t.nodes))
			open = open[:len(open)-1]
		}
	}
	for s, end := range segment {
		if end == 0 {
			continue
		}
		closeTo(int32(s))
		below := open[len(open)-1]
		if end > below.end {
			return nil, fmt.Errorf("segment %d reaches past the branch that holds it", s)
		}
		segment[s] = int32(len(t.nodes))
		open = append(open, branch{node: segment[s], end: end})
		t.nodes = append(t.nodes, node{down: below.node, intakeM: math.NaN(), powerhouseM: math.NaN()})
	}
	closeTo(maxSegments)
	for _, i := range members {
		r := &reaches[i]
		t.top[i] = segment[r.Top]
		t.foot[i] = segment[r.Foot]
		t.nodes[t.top[i]].intakeM = r.IntakeM
		t.nodes[t.foot[i]].powerhouseM = r.PowerhouseM
	}
	return segment, nil
}

// groupByFoot fills byFoot by a counting sort.
func (t *Tree) groupByFoot() {
	for _, foot := range t.foot {
		if foot >= 0 {
			t.nodes[foot].to++
		}
	}
	var n int32
	for i := range t.nodes {
		v := &t.nodes[i]
		count := v.to
		v.from = n
		v.to = n
		n += count
	}
	t.byFoot = make([]placed, n)
	for i, foot := range t.foot {
		if foot >= 0 {
			t.byFoot[t.nodes[foot].to] = placed{reach: int32(i), top: t.top[i]}
			t.nodes[foot].to++
		}
	}
}
