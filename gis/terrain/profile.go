package terrain

import "fmt"

// A river that drops this far in one step, into a closed hollow at least as
// deep, has met a quarry or a void that was written as a height.
const shaftCM = 25 * cmPerM

// Water this far below the ground is too far to be explained by a bridge.
const sunkCM = 25 * cmPerM

// levelRivers derives the rivers' levels and distances from their ground.
func (r *Routing) levelRivers() {
	ground := r.values[groundCM]
	water := r.values[waterCM]
	spill := r.values[spillCM]
	distance := r.values[distanceM]
	for n, to := range r.down {
		spill[n] = ground[n]
		if to >= 0 {
			spill[n] = max(ground[n], spill[to])
			distance[n] += distance[to]
		}
	}
	var shafts, shaftAt, sunkAt int
	var sunkM float64
	inShaft := false
	for n := len(ground) - 1; n >= 0; n-- {
		isSource := int(r.end[n]) == n+1
		deep := spill[n]-ground[n] > shaftCM
		inShaft = inShaft && !isSource && spill[n] > ground[n]
		if deep && !inShaft && (isSource || ground[n+1]-ground[n] > shaftCM) {
			inShaft = true
			shafts++
			shaftAt = n
		}
		// The floor of a shaft must not set the level of all the river below it.
		water[n] = ground[n]
		if inShaft {
			water[n] = spill[n]
			*r.flow(r.cells[n]) |= isFilled
		}
		if !isSource && water[n+1] < water[n] {
			water[n] = water[n+1]
		}
		if to := r.down[n]; to >= 0 && ground[n]-water[n] > sunkCM {
			sunkM += float64(distance[n] - distance[to])
			sunkAt = n
		}
	}
	place := func(n int) string { return r.describe(r.position(r.cells[n])) }
	if shafts > 0 {
		r.Notices = append(r.Notices, fmt.Sprintf("at %d places, such as %s, a river starts in or falls straight into a pit over %d m deep; each is taken for a quarry or an undeclared void, and no head is measured in it",
			shafts, place(shaftAt), shaftCM/cmPerM))
	}
	if sunkM >= 1000 {
		r.Notices = append(r.Notices, fmt.Sprintf("%.1f km of river, as at %s, runs over %d m above a hollow upstream of it; heads there are measured from the floor of the hollow, and may be too small",
			sunkM/1000, place(sunkAt), sunkCM/cmPerM))
	}
}
