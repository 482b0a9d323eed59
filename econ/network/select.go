package network

import "slices"

// state is the dynamic programme's result for the river at and above one node.
type state struct {
	best   float64 // the value of the best set there
	above  float64 // the same with this segment left free
	choice int32   // the reach that ends here in the best set, or -1

	// For reaches that start here: what they forgo upstream of node reached, which
	// moves down the river with the programme so that no path is walked twice.
	reached int32
	forgone float64
}

// Select returns, in ascending order, the reaches of greatest total value that
// conflict neither with each other nor with those already built. There is one
// value for each reach, and a reach whose value is not above zero is never
// chosen. Of equal sets, one is chosen that depends only on its own basin.
func (t *Tree) Select(values []float64, built []int) []int {
	clearances := t.clearancesFrom(built)
	states := make([]state, len(t.nodes))
	for v := int32(len(t.nodes)) - 1; v >= 0; v-- {
		n := &t.nodes[v]
		s := &states[v]
		s.best = s.above
		s.choice = -1
		s.reached = -1
		for _, p := range t.byFoot[n.from:n.to] {
			value := values[p.reach]
			if !(value > 0) {
				continue
			}
			if clearances != nil && !t.fits(clearances, p.top, v) {
				continue
			}
			if total := s.above + value - t.forgone(states, p.top, v); total > s.best {
				s.best = total
				s.choice = p.reach
			}
		}
		if n.down >= 0 {
			states[n.down].above += s.best
		}
	}
	chosen := t.backtrack(states)
	// Reaches in basin 0 conflict with none, so each one of value is chosen.
	inBasins := len(chosen)
	for i, top := range t.top {
		if top < 0 && values[i] > 0 {
			chosen = append(chosen, i)
		}
	}
	if len(chosen) > inBasins && len(built) > 0 {
		isBuilt := make([]bool, len(t.top))
		for _, i := range built {
			isBuilt[i] = true
		}
		chosen = slices.DeleteFunc(chosen, func(i int) bool { return isBuilt[i] })
	}
	slices.Sort(chosen)
	return chosen
}

// forgone returns the value lost above foot by depleting the river from top.
func (t *Tree) forgone(states []state, top, foot int32) float64 {
	s := &states[top]
	if s.reached < 0 {
		s.reached = top
		t.visitTooNear(top, func(v int32) { s.forgone += states[v].best - states[v].above })
	}
	for ; s.reached != foot; s.reached = t.nodes[s.reached].down {
		s.forgone += states[s.reached].best - states[s.reached].above
	}
	return s.forgone
}

// visitTooNear visits the nodes above an intake at which no reach may end.
func (t *Tree) visitTooNear(top int32, visit func(v int32)) {
	if t.spacingM == 0 {
		return
	}
	clearM := t.nodes[top].intakeM + t.spacingM
	for v := top + 1; v < t.nodes[top].end; {
		n := &t.nodes[v]
		if n.powerhouseM < clearM {
			visit(v)
		}
		if n.powerhouseM >= clearM || n.intakeM >= clearM {
			v = n.end // Everything upstream is further still.
		} else {
			v++
		}
	}
}

// backtrack follows the choices from the sea upstream, dropping those that a
// reach below has ruled out.
func (t *Tree) backtrack(states []state) (chosen []int) {
	drop := func(v int32) { states[v].choice = -1 }
	for foot := range states {
		reach := states[foot].choice
		if reach < 0 {
			continue
		}
		chosen = append(chosen, int(reach))
		t.visitTooNear(t.top[reach], drop)
		for v := t.top[reach]; int(v) != foot; v = t.nodes[v].down {
			drop(v)
		}
	}
	return chosen
}

// Fill selects in rounds, each adding the best set that fits beside the earlier
// ones, and returns the round in which each reach was chosen, or -1. The values
// function writes the value of every reach for a round: usually its net present
// value at the discount rate, and then at falling hurdle rates.
func (t *Tree) Fill(rounds int, values func(round int, dst []float64)) []int {
	chosenIn := slices.Repeat([]int{-1}, len(t.top))
	dst := make([]float64, len(t.top))
	var built []int
	for round := range rounds {
		values(round, dst)
		added := t.Select(dst, built)
		for _, i := range added {
			chosenIn[i] = round
		}
		built = append(built, added...)
	}
	return chosenIn
}
