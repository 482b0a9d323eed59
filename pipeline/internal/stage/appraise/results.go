package appraise

import (
	"github.com/headrace/headrace/econ/cost"
	"github.com/headrace/headrace/econ/supply"
	"github.com/headrace/headrace/pipeline/internal/runfolder/tables"
)

// The groups of viable schemes that are tabulated.
const (
	allSchemes = iota
	withPipeline
	withoutPipeline
)

var (
	groupNames = [...]string{allSchemes: "all", withPipeline: "pipeline", withoutPipeline: "no_pipeline"}
	itemNames  = [...]string{"weirs_and_access", "intakes", "leats", "powerhouses", "pipelines", "turbo_generators", "electrical", "engineering"}
)

// itemCosts groups the components as the key of Jones's Table 7.2 does. His key
// has no item for contingencies, and his fees alone come to about the share
// that he gives the last item, so they are spread over all the items.
func itemCosts(b *cost.Breakdown) [len(itemNames)]float64 {
	items := [...]float64{
		b.Diversion + b.AccessRoad + b.AdditionalWorks + b.Other + b.Penalty,
		b.Intake + b.ScreenCleaning + b.HeaderTank + b.FishScreening,
		b.Leat,
		b.Powerhouse,
		b.Pipeline,
		b.TurboGenerator + b.Installation,
		b.Protection + b.Control + b.Transformer + b.Transmission + b.GridConnection,
		b.Engineering + b.Consenting,
	}
	total := b.Total()
	for i := range items {
		items[i] *= total / (total - b.Contingency)
	}
	return items
}

// resultTables has the tables of each group.
type resultTables [len(groupNames)]*supply.Tables

func newResultTables(c supply.Classes) (t resultTables) {
	for g := range t {
		t[g] = supply.NewTables(c)
	}
	return t
}

func (t resultTables) add(s *tables.Scheme, capacityKW float64) {
	items := itemCosts(&s.Breakdown)
	e := supply.Entry{
		HeadM:          s.GrossHeadM,
		CapacityKW:     capacityKW,
		IRR:            s.IRR,
		ExistingCivils: s.ExistingCivils,
		ItemCosts:      items[:],
	}
	t[allSchemes].Add(e)
	if s.PipeDiameterM > 0 {
		t[withPipeline].Add(e)
	} else {
		t[withoutPipeline].Add(e)
	}
}

func (t resultTables) appendRows(scenario string, classes []tables.SizeClass, shares []tables.CostShare) ([]tables.SizeClass, []tables.CostShare) {
	for g, group := range groupNames {
		for _, row := range t[g].ByClass() {
			classes = append(classes, tables.SizeClass{Scenario: scenario, Group: group, ClassRow: row})
		}
		for i, row := range t[g].ByItem() {
			shares = append(shares, tables.CostShare{Scenario: scenario, Group: group, Item: itemNames[i], ShareRow: row})
		}
	}
	return classes, shares
}
