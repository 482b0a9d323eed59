package discover

import (
	"context"
	"maps"
	"slices"

	"github.com/headrace/headrace/econ/network"
	"github.com/headrace/headrace/pipeline/internal/site"
)

// A pair is a layout with its value at one worth of energy.
type pair struct {
	top, foot int32
	value     float32
	excluded  bool
}

// A claim is the layout that an intake has been given.
type claim struct {
	layout
	values [maxWorths]float32
}

// chooseLayouts returns the layouts that are in the best set at any worth of
// energy, in the order of their intakes.
func (b *basin) chooseLayouts(ctx context.Context) ([]layout, error) {
	anyExcluded := b.listPairs()
	claims := map[int32]claim{}
	// The funnel also needs the best sets as they would be without exclusions.
	for _, keepOut := range []bool{true, false} {
		for worth := range b.pairs {
			if ctx.Err() != nil {
				return nil, ctx.Err()
			}
			if keepOut || anyExcluded {
				if err := b.claimBest(claims, worth, keepOut); err != nil {
					return nil, err
				}
			}
		}
	}
	layouts := make([]layout, 0, len(claims))
	for _, top := range slices.Sorted(maps.Keys(claims)) {
		layouts = append(layouts, claims[top].layout)
	}
	return layouts, nil
}

// listPairs values every layout. A layout that is worth no more than a shorter
// one from its intake only takes more river, so leaving it out loses nothing.
func (b *basin) listPairs() (anyExcluded bool) {
	worths := len(b.job.Survey.Search.WorthMultiples)
	b.pairs = slices.Grow(b.pairs[:0], worths)[:worths]
	for k := range b.pairs {
		b.pairs[k] = b.pairs[k][:0]
	}
	var v valuer
	var best [maxWorths]float32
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

// value returns a layout's value at each worth, or nothing if none is positive.
func (b *basin) value(v *valuer, l *layout) []float32 {
	t := b.remote
	a := b.accessAt(b.stations[l.foot].down)
	if a.OnSiteDemand {
		t = b.supplied
	}
	assumed := &b.job.Survey.AssumedLayout
	extra := t.perLineM*(site.Or(a.TransmissionM, assumed.TransmissionM)-assumed.TransmissionM) +
		t.perRoadM*(site.Or(a.AccessRoadM, assumed.AccessRoadM)-assumed.AccessRoadM)
	return v.values(t, float64(b.stations[l.top].waterM3S), l, float32(extra))
}

// claimBest solves the selection at one worth. An intake that is claimed offers
// only the layout that it has.
func (b *basin) claimBest(claims map[int32]claim, worth int, keepOut bool) error {
	var reaches []network.Reach
	var values []float64
	offer := func(p pair) {
		if p.value > 0 && !(keepOut && p.excluded) {
			reaches = append(reaches, b.reach(p.top, p.foot))
			values = append(values, float64(p.value))
		}
	}
	claimed := make([]bool, len(b.stations))
	for _, top := range slices.Sorted(maps.Keys(claims)) {
		c := claims[top]
		claimed[top] = true
		offer(pair{top: top, foot: c.foot, value: c.values[worth], excluded: c.excluded != ""})
	}
	old := len(reaches)
	reaches = slices.Grow(reaches, len(b.pairs[worth]))
	values = slices.Grow(values, len(b.pairs[worth]))
	for _, p := range b.pairs[worth] {
		if !claimed[p.top] {
			offer(p)
		}
	}
	tree, err := network.NewTree(reaches, b.job.Survey.Search.MinSpacingM)
	if err != nil {
		return err
	}
	var v valuer
	for _, i := range tree.Select(values, nil) {
		if i < old {
			continue
		}
		b.walk(reaches[i].Top, func(l *layout) {
			if l.foot == reaches[i].Foot {
				c := claim{layout: *l}
				copy(c.values[:], b.value(&v, l))
				claims[l.top] = c
			}
		})
	}
	return nil
}
