package discover

import (
	"context"
	"maps"
	"slices"

	"github.com/headrace/headrace/econ/network"
	"github.com/headrace/headrace/pipeline/internal/site"
)

// A pair is a layout with its value at one energy price.
type pair struct {
	top, foot int32
	value     float32
	excluded  bool
}

// An assignment is the layout that an intake has been given.
type assignment struct {
	layout
	values [maxPrices]float32
}

// chooseLayouts returns the layouts that are in the best set at any energy
// price, in the order of their intakes.
func (b *basin) chooseLayouts(ctx context.Context) ([]layout, error) {
	anyExcluded := b.listPairs()
	assigned := map[int32]assignment{}
	// The funnel also needs the best sets as they would be without exclusions.
	for _, obeyExclusions := range []bool{true, false} {
		for price := range b.pairs {
			if ctx.Err() != nil {
				return nil, ctx.Err()
			}
			if obeyExclusions || anyExcluded {
				if err := b.assignBest(assigned, price, obeyExclusions); err != nil {
					return nil, err
				}
			}
		}
	}
	layouts := make([]layout, 0, len(assigned))
	for _, top := range slices.Sorted(maps.Keys(assigned)) {
		layouts = append(layouts, assigned[top].layout)
	}
	return layouts, nil
}

// listPairs values every layout. A layout that is worth no more than a shorter
// one from its intake only takes more river, so leaving it out loses nothing.
func (b *basin) listPairs() (anyExcluded bool) {
	prices := len(b.env.Survey.Search.WorthMultiples)
	b.pairs = slices.Grow(b.pairs[:0], prices)[:prices]
	for k := range b.pairs {
		b.pairs[k] = b.pairs[k][:0]
	}
	var v interpolator
	var best [maxPrices]float32
	visit := func(l *layout) {
		for k, value := range b.value(&v, l) {
			if value > best[k] {
				best[k] = value
				anyExcluded = anyExcluded || l.excluded != ""
				b.pairs[k] = append(b.pairs[k], pair{top: l.top, foot: l.foot, value: value, excluded: l.excluded != ""})
			}
		}
	}
	for _, top := range b.searched {
		clear(best[:])
		b.walk(top, visit)
	}
	return anyExcluded
}

// value returns a layout's value at each price, or nothing if none is positive.
func (b *basin) value(v *interpolator, l *layout) []float32 {
	t := b.remote
	a := b.accessAt(b.stations[l.foot].down)
	if a.OnSiteDemand {
		t = b.withDemand
	}
	assumed := &b.env.Survey.AssumedLayout
	// The table is made with the assumed lengths.
	moreLineM := site.Or(a.TransmissionM, assumed.TransmissionM) - assumed.TransmissionM
	moreRoadM := site.Or(a.AccessRoadM, assumed.AccessRoadM) - assumed.AccessRoadM
	extraCost := t.perLineM*moreLineM + t.perRoadM*moreRoadM
	return v.values(t, float64(b.stations[l.top].waterM3S), l, float32(extraCost))
}

// assignBest solves the selection at one price. An intake that is assigned offers
// only the layout that it has.
func (b *basin) assignBest(assigned map[int32]assignment, price int, obeyExclusions bool) error {
	var reaches []network.Reach
	var values []float64
	offer := func(p pair) {
		barred := obeyExclusions && p.excluded
		if p.value > 0 && !barred {
			reaches = append(reaches, b.reach(p.top, p.foot))
			values = append(values, float64(p.value))
		}
	}
	taken := make([]bool, len(b.stations))
	for _, top := range slices.Sorted(maps.Keys(assigned)) {
		c := assigned[top]
		taken[top] = true
		offer(pair{top: top, foot: c.foot, value: c.values[price], excluded: c.excluded != ""})
	}
	alreadyAssigned := len(reaches)
	reaches = slices.Grow(reaches, len(b.pairs[price]))
	values = slices.Grow(values, len(b.pairs[price]))
	for _, p := range b.pairs[price] {
		if !taken[p.top] {
			offer(p)
		}
	}
	tree, err := network.NewTree(reaches, b.env.Survey.Search.MinSpacingM)
	if err != nil {
		return err
	}
	var v interpolator
	for _, i := range tree.Select(values, nil) {
		if i < alreadyAssigned {
			continue
		}
		b.walk(reaches[i].Top, func(l *layout) {
			if l.foot == reaches[i].Foot {
				c := assignment{layout: *l}
				copy(c.values[:], b.value(&v, l))
				assigned[l.top] = c
			}
		})
	}
	return nil
}
