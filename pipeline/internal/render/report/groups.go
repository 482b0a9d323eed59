package report

import (
	"context"
	"encoding/json"
	"maps"
	"slices"

	"github.com/headrace/headrace/pipeline/internal/runfolder/tables"
)

// group totals a set of schemes by how many of the slider's rates they earn, so
// that the page can give exact sums at any rate without holding every scheme.
type group struct {
	name    string
	byLevel map[int]groupTotal
}

type groupTotal struct {
	schemes, kw, mwh, cost float64
}

func newGroup(name string) *group { return &group{name: name, byLevel: map[int]groupTotal{}} }

func (g *group) add(level int, r *tables.SchemeTotal) {
	if level == 0 {
		return
	}
	total := g.byLevel[level]
	total.schemes++
	total.kw += r.CapacityKW
	total.mwh += r.EnergyMWh
	total.cost += r.CapitalCost
	g.byLevel[level] = total
}

// MarshalJSON writes the Group of web/data.js.
func (g *group) MarshalJSON() ([]byte, error) {
	const digits = 7
	var cells [][]float64
	for _, level := range slices.Sorted(maps.Keys(g.byLevel)) {
		t := g.byLevel[level]
		cells = append(cells, []float64{float64(level), t.schemes, rounded(t.kw, digits), rounded(t.mwh, digits), rounded(t.cost, digits)})
	}
	return json.Marshal(map[string]any{"name": clipped(g.name, longestName), "cells": cells})
}

var (
	sizeEdgesKW = []float64{50, 100, 250, 500, 1000}
	sizeNames   = []string{"Under 50 kW", "50 to 100 kW", "100 to 250 kW", "250 to 500 kW", "500 kW to 1 MW", "1 MW and over"}
)

// readGroups totals every scheme of the scenarios in index by region and by size.
// Regions past the limit, in the order of their best scheme, share one row.
func readGroups(ctx context.Context, dir string, details []*detail, index map[string]int, rates []float64, mostRegions int) error {
	const noRegion, otherRegions = "In no region", "All other regions"
	regions := make([]map[string]*group, len(details))
	for i, d := range details {
		regions[i] = map[string]*group{}
		for _, name := range sizeNames {
			d.Sizes = append(d.Sizes, newGroup(name))
		}
	}
	err := tables.SchemeTotals.Scan(ctx, dir, func(r *tables.SchemeTotal) error {
		i, ok := index[r.Scenario]
		if !ok {
			return tables.ErrEnough
		}
		d := details[i]
		ratesEarned := level(r.IRR, rates)
		d.revenue += r.GrossRevenue
		d.energyMWh += r.EnergyMWh
		d.Sizes[level(r.CapacityKW, sizeEdgesKW)].add(ratesEarned, r)
		name := r.Region
		if name == "" {
			name = noRegion
		} else if regions[i][name] == nil && len(d.Regions) >= mostRegions {
			name = otherRegions
		}
		if regions[i][name] == nil {
			regions[i][name] = newGroup(name)
			d.Regions = append(d.Regions, regions[i][name])
		}
		regions[i][name].add(ratesEarned, r)
		return nil
	})
	for _, d := range details {
		if len(d.Regions) == 1 && d.Regions[0].name == noRegion {
			d.Regions = nil
		}
	}
	return err
}
