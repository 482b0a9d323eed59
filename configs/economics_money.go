package configs

import (
	"errors"
	"maps"
	"reflect"
	"slices"
	"strings"
	"sync"

	"github.com/headrace/headrace/configs/internal/settings"
	"github.com/headrace/headrace/econ/cost"
	"github.com/headrace/headrace/econ/money"
)

func (s *Survey) costBasis() money.Basis {
	return money.Basis{Currency: s.Costs.Currency, PriceYear: s.Costs.PriceYear}
}

// readPresets holds a *Survey by the name of its preset, and is never changed.
var readPresets sync.Map

// checkPresetMoney refuses to relabel the amounts of the preset as other money.
func (s *Survey) checkPresetMoney() error {
	preset, ok := readPresets.Load(s.Preset)
	if !ok {
		read, err := Preset(s.Preset)
		if err != nil {
			return err
		}
		preset, _ = readPresets.LoadOrStore(s.Preset, read)
	}
	p := preset.(*Survey)
	return errors.Join(s.checkCostMoney(p), s.checkChargeMoney(p, func(key, _ string) bool {
		return s.places["charges."+key] != p.places["charges."+key]
	}))
}

// checkCostMoney refuses costs that name other money than those of parent, and
// yet use an index or a price of parent as it stands.
func (s *Survey) checkCostMoney(parent *Survey) error {
	was := parent.costBasis().Within(s.Money.Basis())
	is := s.costBasis().Within(s.Money.Basis())
	if was == is {
		return nil
	}
	old := &parent.Costs
	book := &s.Costs
	uses := func(models ...string) bool { return book.Compare || slices.Contains(models, book.Model) }
	same := func(a, b cost.UnitCost) bool {
		kept := func(x, y float64) bool { return x == y && x != 0 }
		return kept(a.Fixed, b.Fixed) || kept(a.PerKW, b.PerKW) || kept(a.PerM3S, b.PerM3S) || kept(a.PerUnit, b.PerUnit) || kept(a.PerM, b.PerM)
	}
	jones := uses("jones", "aggidis")
	kept := map[string]bool{
		"jones.index":            jones && book.Jones.Index == old.Jones.Index,
		"aggidis.index":          (uses("aggidis") || jones && book.Jones.AggidisFloor > 0) && book.Aggidis.Index == old.Aggidis.Index,
		"retscreen.index":        uses("retscreen") && book.RETScreen.Index == old.RETScreen.Index,
		"ornl.index":             uses("ornl") && book.ORNL.Index == old.ORNL.Index,
		"modern.grid_connection": jones && same(book.Modern.GridConnection, old.Modern.GridConnection),
		"modern.consenting":      jones && same(book.Modern.Consenting, old.Modern.Consenting),
		"modern.fish_screening":  jones && same(book.Modern.FishScreening, old.Modern.FishScreening),
	}
	for name, price := range book.UnitCosts {
		kept["unit_costs."+name] = same(price, old.UnitCosts[name])
	}
	maps.DeleteFunc(kept, func(_ string, kept bool) bool { return !kept })
	if len(kept) == 0 {
		return nil
	}
	return s.Errorf("costs", "these are in %s, but inherit amounts in %s; give %s in that money too, or leave costs in %s, from which they are converted to the money of the run",
		is, was, strings.Join(slices.Sorted(maps.Keys(kept)), ", "), was)
}

// checkChargeMoney refuses charges that name other money than they inherit
// amounts in, which would relabel those amounts unseen.
func (s *Survey) checkChargeMoney(parent *Survey, written func(key, region string) bool) error {
	was := parent.Charges.Within(s.Money.Basis())
	is := s.Charges.Within(s.Money.Basis())
	if was == is {
		return nil
	}
	var kept []string
	for _, f := range settings.Fields(reflect.TypeOf(s.Charges)) {
		v := f.Of(reflect.ValueOf(parent.Charges))
		switch {
		case v.Kind() == reflect.Map:
			for _, region := range v.MapKeys() {
				if !written(f.Name, region.String()) {
					kept = append(kept, f.Name+"."+region.String())
				}
			}
		case strings.Contains(f.Name, "_per_") && !v.IsZero() && !written(f.Name, ""):
			kept = append(kept, f.Name)
		}
	}
	if len(kept) == 0 {
		return nil
	}
	slices.Sort(kept)
	return s.Errorf("charges", "these are in %s, but inherit amounts in %s; give %s here too", is, was, strings.Join(kept, ", "))
}
