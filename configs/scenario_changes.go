package configs

import (
	"errors"
	"reflect"
	"slices"
	"strings"

	"github.com/headrace/headrace/configs/internal/settings"
	"github.com/headrace/headrace/econ/tariff"
)

// checkChangeable refuses a setting that is real but lies before the stored
// flows. One that does not exist is left for the decoder to name.
func checkChangeable(place settings.Place, setting string) error {
	if useOf(setting).inScenario {
		return nil
	}
	t := reflect.TypeFor[Survey]()
	for i, key := range strings.Split(setting, ".") {
		if t.Kind() != reflect.Struct || i > 1 {
			break
		}
		fields := settings.Fields(t)
		at := slices.IndexFunc(fields, func(f settings.Field) bool { return f.Name == key })
		if at < 0 {
			return nil
		}
		t = fields[at].Type
	}
	switch setting {
	case "currency", "price_year":
		return place.Errorf(setting, "all scenarios are reported in the money of the run; to say what money an amount is in, put %s inside tariff or charges", setting)
	case "scenarios":
		return place.Errorf(setting, "scenarios do not nest; list each at the top, and use extends")
	}
	return place.Errorf(setting, "a scenario cannot change this, since it starts from the sites and flows that the run stored; change it in the survey file and rerun headrace run")
}

// withChanges lays the settings of a scenario over s.
func (s *Survey) withChanges(changes *settings.Node) (*Survey, error) {
	c := s.clone()
	if changes == nil {
		return c, nil
	}
	var faults []error
	rest := &settings.Node{Kind: settings.Map, Place: changes.Place, Dir: changes.Dir}
	for i, key := range changes.Keys {
		n := changes.Items[i]
		if isDivided(key) {
			for j, inner := range n.Keys {
				faults = append(faults, checkChangeable(n.Items[j].Place, key+"."+inner))
			}
		} else {
			faults = append(faults, checkChangeable(n.Place, key))
		}
		if key == "tariff" && keepsExportPrice(n) {
			faults = append(faults, settings.Decode(changes.Only(key), &struct {
				Tariff *tariff.Tariff `yaml:"tariff"`
			}{&c.Tariff}, c.places))
			continue
		}
		rest.Keys = append(rest.Keys, key)
		rest.Items = append(rest.Items, n)
	}
	if err := errors.Join(faults...); err != nil {
		return nil, err
	}
	if err := settings.Decode(rest, c, c.places); err != nil {
		return nil, err
	}
	if err := c.checkAfter(changes.Keys...); err != nil {
		return nil, err
	}
	written := changes.Get("charges")
	return c, errors.Join(c.checkCostMoney(s), c.checkChargeMoney(s, func(key, region string) bool {
		return written.Get(key) != nil && (region == "" || written.Get(key).Get(region) != nil)
	}))
}

// checkAfter checks s after a change to some top-level keys. A long sweep
// mostly changes economics alone, which is a small part of the whole.
func (s *Survey) checkAfter(keys ...string) error {
	economic := settings.Fields(reflect.TypeFor[Economics]())
	for _, key := range keys {
		if !slices.ContainsFunc(economic, func(f settings.Field) bool { return f.Name == key }) {
			return settings.Check(s, s.places)
		}
	}
	return settings.Check(&s.Economics, s.places)
}

// keepsExportPrice reports whether a tariff only adds to the one before, as a
// premium or a grant alone does. One that states a price replaces it whole.
func keepsExportPrice(n *settings.Node) bool {
	priced := []string{"currency", "price_year", "price_per_mwh", "monthly_per_mwh", "periods", "tiers", "bands", "path", "path_file"}
	return n.Kind == settings.Map && !slices.ContainsFunc(n.Keys, func(key string) bool { return slices.Contains(priced, key) })
}

// keepGuarantee stops support that is added to an inherited, guaranteed price
// from passing that price off as the market's, and hiding its public cost.
func (s *Survey) keepGuarantee(parent, base *Survey, written *settings.Node) {
	inherits := written == nil || keepsExportPrice(written)
	if inherits && s.Tariff.PriceIs == "" && !parent.Tariff.PriceIsMarket() && !reflect.DeepEqual(parent.Tariff.Price, base.Tariff.Price) {
		s.Tariff.PriceIs = "guaranteed"
	}
}

// Differs reports whether any of the named top-level settings is not as in other.
func (s *Survey) Differs(other *Survey, keys ...string) bool {
	a := reflect.ValueOf(s).Elem()
	b := reflect.ValueOf(other).Elem()
	return slices.ContainsFunc(settings.Fields(a.Type()), func(f settings.Field) bool {
		return slices.Contains(keys, f.Name) && !reflect.DeepEqual(f.Of(a).Interface(), f.Of(b).Interface())
	})
}
