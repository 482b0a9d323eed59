package appraise

import (
	"github.com/headrace/headrace/econ/cost"
	"github.com/headrace/headrace/econ/supply"
)

// classRow is a cell of Jones's Tables 7.1, 7.3 and 7.5.
type classRow struct {
	Scenario string `col:"scenario" doc:"Name of the scenario."`
	Group    string `col:"group" doc:"Which viable schemes: all, pipeline or no_pipeline."`
	supply.ClassRow
}

// shareRow is a column of Jones's Tables 7.2, 7.4 and 7.6.
type shareRow struct {
	Scenario string `col:"scenario" doc:"Name of the scenario."`
	Group    string `col:"group" doc:"Which viable schemes: all, pipeline or no_pipeline."`
	Item     string `col:"item" doc:"One of the eight cost items of Jones's Table 7.2."`
	supply.ShareRow
}

var (
	groupNames = [...]string{"all", "pipeline", "no_pipeline"}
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

func (t resultTables) add(s *Scheme) {
	items := itemCosts(&s.Breakdown)
	e := supply.Entry{
		HeadM:          s.GrossHeadM,
		CapacityKW:     s.Money.CapacityKW,
		IRR:            s.IRR,
		ExistingCivils: s.ExistingCivils,
		ItemCosts:      items[:],
	}
	t[0].Add(e)
	if s.PipeDiameterM > 0 {
		t[1].Add(e)
	} else {
		t[2].Add(e)
	}
}

func (t resultTables) appendRows(scenario string, classes []classRow, shares []shareRow) ([]classRow, []shareRow) {
	for g, group := range groupNames {
		for _, row := range t[g].ByClass() {
			classes = append(classes, classRow{Scenario: scenario, Group: group, ClassRow: row})
		}
		for i, row := range t[g].ByItem() {
			shares = append(shares, shareRow{Scenario: scenario, Group: group, Item: itemNames[i], ShareRow: row})
		}
	}
	return classes, shares
}
