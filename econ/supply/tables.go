package supply

import "math"

// Entry is one scheme, with what the result tables need of it.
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
	items   []runningStats
	total   Total
}

// runningStats is a running mean and variance, by Welford's method, and a range.
type runningStats struct {
	mean     float64
	squares  float64 // the sum of squared deviations from the mean
	min, max float64
}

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
			t.items = append(t.items, runningStats{min: math.Inf(1), max: math.Inf(-1)})
		}
		s := &t.items[i]
		share := c / cost
		change := share - s.mean
		s.mean += change / float64(t.total.Schemes)
		s.squares += change * (share - s.mean)
		s.min = min(s.min, share)
		s.max = max(s.max, share)
	}
}

// ByClass returns a row for each class that has schemes, by head and then capacity.
func (t *Tables) ByClass() []ClassRow {
	var rows []ClassRow
	for class, sums := range t.cells {
		if n := float64(sums.Schemes); n > 0 {
			rows = append(rows, ClassRow{
				Class:               t.classes.name(class),
				Schemes:             sums.Schemes,
				CapacityKW:          sums.CapacityKW,
				MeanCostPerKW:       sums.MeanCostPerKW / n,
				MeanIRR:             sums.MeanIRR / n,
				ExistingCivilsShare: sums.ExistingCivilsShare / n,
			})
		}
	}
	return rows
}

// ByItem returns a row for each cost item, or none if there are no schemes.
func (t *Tables) ByItem() []ShareRow {
	rows := make([]ShareRow, len(t.items))
	for i, s := range t.items {
		deviation := math.Sqrt(s.squares / float64(t.total.Schemes-1))
		rows[i] = ShareRow{
			MeanShare: s.mean,
			MaxShare:  s.max,
			MinShare:  s.min,
			SDShare:   deviation,
			CostPerKW: s.mean * t.total.CapitalCost / t.total.CapacityKW,
		}
	}
	return rows
}
