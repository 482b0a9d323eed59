package supply

import (
	"fmt"
	"math"
	"sort"
)

// Classes divide sites by head and capacity. A value on an edge belongs to the
// class above it.
type Classes struct {
	HeadEdgesM      []float64 // rising
	CapacityEdgesKW []float64 // rising
}

func (c Classes) count() int { return (len(c.HeadEdgesM) + 1) * (len(c.CapacityEdgesKW) + 1) }

func (c Classes) of(headM, capacityKW float64) int {
	class := func(edges []float64, x float64) int {
		return sort.Search(len(edges), func(i int) bool { return x < edges[i] })
	}
	return class(c.HeadEdgesM, headM)*(len(c.CapacityEdgesKW)+1) + class(c.CapacityEdgesKW, capacityKW)
}

func (c Classes) name(class int) Class {
	n := len(c.CapacityEdgesKW) + 1
	return Class{label(c.HeadEdgesM, class/n, "m"), label(c.CapacityEdgesKW, class%n, "kW")}
}

// label spells out its words and unit, since a spreadsheet reads "5-10" as a date.
func label(edges []float64, i int, unit string) string {
	switch {
	case len(edges) == 0:
		return "all"
	case i == 0:
		return fmt.Sprintf("under %g %s", edges[0], unit)
	case i == len(edges):
		return fmt.Sprintf("%g %s and over", edges[i-1], unit)
	}
	return fmt.Sprintf("%g to %g %s", edges[i-1], edges[i], unit)
}

// Class names one of the Classes.
type Class struct {
	Head     string `col:"head_class" doc:"Range of gross head."`
	Capacity string `col:"capacity_class" doc:"Range of capacity."`
}

// Entry is one scheme, as the result tables see it.
type Entry struct {
	HeadM, CapacityKW float64
	IRR               float64
	ExistingCivils    bool
	ItemCosts         []float64 // the capital cost by item; every entry has the same items
}

// ClassRow is one cell of Jones's Tables 7.1, 7.3 and 7.5.
type ClassRow struct {
	Class
	Schemes             int     `col:"schemes" doc:"Number of schemes."`
	CapacityKW          float64 `col:"capacity_kw" doc:"Their total capacity, kW."`
	MeanCostPerKW       float64 `col:"mean_cost_per_kw" doc:"Mean of their capital costs for each kW."`
	MeanIRR             float64 `col:"mean_irr" doc:"Mean of their IRRs."`
	ExistingCivilsShare float64 `col:"existing_civils_share" doc:"Share of them that have existing civil works."`
}

// ShareRow is one column of Jones's Tables 7.2, 7.4 and 7.6.
type ShareRow struct {
	MeanShare float64 `col:"mean_share" doc:"Mean over the schemes of the item's share of capital cost."`
	MaxShare  float64 `col:"max_share" doc:"Its largest share."`
	MinShare  float64 `col:"min_share" doc:"Its smallest share."`
	SDShare   float64 `col:"sd_share" doc:"Sample standard deviation of its share; null for one scheme."`
	CostPerKW float64 `col:"cost_per_kw" doc:"Mean share times total cost over total capacity, as Jones gives it."`
}

// Tables gather schemes into the result tables of Jones (1988), §7.1.1.
type Tables struct {
	classes Classes
	cells   []ClassRow // sums, until they are read
	items   []spread
	total   Total
}

// spread is a running mean and variance, by Welford's method.
type spread struct{ mean, squares, min, max float64 }

// NewTables returns empty tables.
func NewTables(c Classes) *Tables {
	return &Tables{classes: c, cells: make([]ClassRow, c.count())}
}

// Add counts one scheme.
func (t *Tables) Add(e Entry) {
	cost := 0.0
	for _, c := range e.ItemCosts {
		cost += c
	}
	t.total.Add(e.CapacityKW, 0, cost)
	cell := &t.cells[t.classes.of(e.HeadM, e.CapacityKW)]
	cell.Schemes++
	cell.CapacityKW += e.CapacityKW
	cell.MeanCostPerKW += cost / e.CapacityKW
	cell.MeanIRR += e.IRR
	if e.ExistingCivils {
		cell.ExistingCivilsShare++
	}
	for i, c := range e.ItemCosts {
		if i == len(t.items) {
			t.items = append(t.items, spread{min: math.Inf(1), max: math.Inf(-1)})
		}
		s, share := &t.items[i], c/cost
		change := share - s.mean
		s.mean += change / float64(t.total.Schemes)
		s.squares += change * (share - s.mean)
		s.min, s.max = min(s.min, share), max(s.max, share)
	}
}

// ByClass returns a row for each class that has schemes, by head and then capacity.
func (t *Tables) ByClass() []ClassRow {
	var rows []ClassRow
	for class, sums := range t.cells {
		if n := float64(sums.Schemes); n > 0 {
			rows = append(rows, ClassRow{t.classes.name(class), sums.Schemes, sums.CapacityKW, sums.MeanCostPerKW / n, sums.MeanIRR / n, sums.ExistingCivilsShare / n})
		}
	}
	return rows
}

// ByItem returns a row for each cost item, or none if there are no schemes.
func (t *Tables) ByItem() []ShareRow {
	rows := make([]ShareRow, len(t.items))
	for i, s := range t.items {
		deviation := math.Sqrt(s.squares / float64(t.total.Schemes-1))
		rows[i] = ShareRow{s.mean, s.max, s.min, deviation, s.mean * t.total.CapitalCost / t.total.CapacityKW}
	}
	return rows
}
