package network

import "math"

// clearance describes the built schemes as seen from one node.
type clearance struct {
	depleted    int32   // the depleted nodes from here to the sea
	intakeM     float64 // the nearest intake below
	powerhouseM float64 // the nearest powerhouse above
}

// clearancesFrom returns the clearance of each node, or nil if nothing is built.
func (t *Tree) clearancesFrom(built []int) []clearance {
	if len(built) == 0 {
		return nil
	}
	clearances := make([]clearance, len(t.nodes))
	for v := range clearances {
		clearances[v] = clearance{depleted: 0, intakeM: math.Inf(-1), powerhouseM: math.Inf(1)}
	}
	for _, i := range built {
		top := t.top[i]
		foot := t.foot[i]
		if top < 0 {
			continue
		}
		clearances[top].intakeM = t.nodes[top].intakeM
		clearances[foot].powerhouseM = t.nodes[foot].powerhouseM
		for v := top; v != t.nodes[foot].down; v = t.nodes[v].down {
			clearances[v].depleted = 1
		}
	}
	for v := range clearances {
		if down := t.nodes[v].down; down >= 0 {
			clearances[v].depleted += clearances[down].depleted
			clearances[v].intakeM = max(clearances[v].intakeM, clearances[down].intakeM)
		}
	}
	for v := len(clearances) - 1; v >= 0; v-- {
		if down := t.nodes[v].down; down >= 0 {
			clearances[down].powerhouseM = min(clearances[down].powerhouseM, clearances[v].powerhouseM)
		}
	}
	return clearances
}

// fits reports whether a reach shares no river with a built scheme, and keeps
// the spacing from those above and below it.
func (t *Tree) fits(clearances []clearance, top, foot int32) bool {
	depleted := clearances[top].depleted
	if down := t.nodes[foot].down; down >= 0 {
		depleted -= clearances[down].depleted
	}
	return depleted == 0 &&
		clearances[top].powerhouseM >= t.nodes[top].intakeM+t.spacingM &&
		t.nodes[foot].powerhouseM >= clearances[foot].intakeM+t.spacingM
}
