package cost_test

import (
	"reflect"
	"slices"
	"strings"
	"testing"

	"github.com/headrace/headrace/econ/cost"
)

// A quotation of a different power of two for each component shows any that is
// dropped, counted twice or put in another's column.
func TestEveryComponentReachesItsColumnAndTheTotal(t *testing.T) {
	w, o := trebartha()
	quoted := map[string]float64{}
	var total float64
	for i, name := range cost.Components() {
		amount := float64(int(1) << i)
		w.Quotes = append(w.Quotes, cost.Item{Component: name, Amount: amount})
		quoted[name] = amount
		total += amount
	}
	for _, name := range []string{"jones", "aggidis", "retscreen", "ornl"} {
		b := model("gb-2025", "costs: {model: "+name+"}").Estimate(w, o)
		near(t, name+": the total of the quotations", b.Total(), total, 0)
		for field, value := range reflect.ValueOf(b).Fields() {
			column := field.Tag.Get("col")
			near(t, name+": the column "+column, value.Float(), quoted[strings.TrimPrefix(column, "cost_")], 0)
		}
		if items := b.Items(); !slices.Equal(items, w.Quotes) {
			t.Errorf("%s: the items are %v, want %v", name, items, w.Quotes)
		}
		near(t, name+": three times the total", b.Scaled(3).Total(), 3*total, 0)
	}
}

// Worked by hand.
func TestEveryTermOfAUnitCost(t *testing.T) {
	w, o := trebartha()
	o.Units = 2
	b := model("uk-1987", `costs: {unit_costs: {powerhouse: {fixed: 1, per_kw: 10, per_m3s: 100, per_unit: 10000},
		leat: {per_m: 2}, pipeline: {per_m: 2}, transmission: {per_m: 2}}}`).Estimate(w, o)
	near(t, "a price by scheme, kW, m³/s and unit", b.Powerhouse, 1+2560+52+20000, 1e-12)
	near(t, "800 m of leat", b.Leat, 1600, 0)
	near(t, "450 m of pipe", b.Pipeline, 900, 0)
	near(t, "500 m of line", b.Transmission, 1000, 0)
}

func TestPenaltyBearsFeesAndContingency(t *testing.T) {
	for _, name := range []string{"jones", "retscreen"} {
		m := model("gb-2025", "costs: {model: "+name+"}")
		w, o := trebartha()
		w.PenaltyFactor = 1.5
		penalised := m.Estimate(w, o)

		// The same sum, as more works.
		w.PenaltyFactor = 0
		w.Quotes = []cost.Item{{Component: "additional_works", Amount: penalised.Penalty}}
		near(t, name+": the total with a penalty", penalised.Total(), m.Estimate(w, o).Total(), 1e-9)
	}
}

func TestCompareIsEachModelAlone(t *testing.T) {
	w, o := trebartha()
	total := func(name string) float64 { return model("generic", "costs: {model: "+name+"}").Estimate(w, o).Total() }
	c := model("gb-2025", "").Compare(w, o)
	near(t, "Jones", c.Jones, total("jones"), 0)
	near(t, "RETScreen", c.RETScreen, total("retscreen"), 0)
	near(t, "Aggidis", c.Aggidis, total("aggidis"), 0)
	near(t, "ORNL", c.ORNL, total("ornl"), 0)
	near(t, "the spread", c.Spread, max(c.Jones, c.RETScreen, c.Aggidis, c.ORNL)/min(c.Jones, c.RETScreen, c.Aggidis, c.ORNL), 0)
}

func TestBookRefusals(t *testing.T) {
	for want, spoil := range map[string]func(*cost.Book){
		"three capitals":         func(b *cost.Book) { b.Currency = "gbp" },
		"is not one of jones":    func(b *cost.Book) { b.Model = "other" },
		"has no length":          func(b *cost.Book) { b.UnitCosts = map[string]cost.UnitCost{"intake": {PerM: 1}} },
		"only grid_connection":   func(b *cost.Book) { b.Modern.Consenting.PerM = 1 },
		"remove per_m":           func(b *cost.Book) { b.Modern.FishScreening.PerM = 1 },
		"francis.bands is empty": func(b *cost.Book) { b.Jones.Francis.Bands = nil },
		"from_kw of band 2":      func(b *cost.Book) { b.Jones.Impulse.Bands = []cost.Band{{FromKW: 9}, {FromKW: 5}} },
		"pipes.grp is empty":     func(b *cost.Book) { b.Jones.Pipes.GRP = nil },
		"pipes.concrete: pair 2": func(b *cost.Book) { b.Jones.Pipes.Concrete = [][2]float64{{2, 1}, {1, 1}} },
	} {
		b := settings("uk-1987", "").Costs
		spoil(&b)
		if _, err := cost.NewModel(b); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %q", err, want)
		}
	}
}
