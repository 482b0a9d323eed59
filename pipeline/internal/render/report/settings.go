package report

import (
	"bytes"
	"encoding/json"
	"fmt"
	"maps"
	"math"
	"path/filepath"
	"slices"
	"strings"

	"github.com/headrace/headrace/configs"
)

// settings holds the text of each setting that is not blank, zero or false, by its dotted name.
type settings map[string]string

// flatten lists the settings as a manifest records them. Files keep only their base names.
func flatten(s *configs.Survey, files map[string]string) (settings, error) {
	text, err := json.Marshal(s)
	if err != nil {
		return nil, err
	}
	var tree map[string]any
	decoder := json.NewDecoder(bytes.NewReader(text))
	decoder.UseNumber()
	if err := decoder.Decode(&tree); err != nil {
		return nil, err
	}
	paths := map[string]bool{}
	for _, path := range files {
		paths[path] = true
	}
	all := settings{}
	var walk func(name string, value any)
	walk = func(name string, value any) {
		switch v := value.(type) {
		case nil:
		case map[string]any:
			for key, inner := range v {
				walk(strings.TrimPrefix(name+"."+key, "."), inner)
			}
		case []any:
			if !slices.ContainsFunc(v, func(item any) bool {
				_, ok := item.(map[string]any)
				return ok
			}) {
				walk(name, strings.ReplaceAll(strings.TrimSuffix(strings.TrimPrefix(fmt.Sprint(v), "["), "]"), " ", ", "))
				return
			}
			for i, inner := range v {
				walk(fmt.Sprintf("%s.%d", name, i+1), inner)
			}
		default:
			if text := fmt.Sprint(v); paths[text] {
				all[name] = filepath.Base(text)
			} else if text != "" && text != "0" && text != "false" {
				all[name] = clipped(text, longestNote)
			}
		}
	}
	walk("", tree)
	return all, nil
}

func (all settings) facts() (list []fact) {
	const most = 1500
	for _, name := range slices.Sorted(maps.Keys(all)) {
		if len(list) == most {
			return append(list, fact{Name: "…", Value: "manifest.json has the rest."})
		}
		list = append(list, fact{Name: clipped(name, longestName), Value: all[name]})
	}
	return list
}

// parts names the settings directly under a section that are in use, other than those in skip.
func (all settings) parts(section string, skip ...string) (names []string) {
	for _, name := range slices.Sorted(maps.Keys(all)) {
		if rest, ok := strings.CutPrefix(name, section+"."); ok {
			if key, _, _ := strings.Cut(rest, "."); !slices.Contains(skip, key) {
				names = append(names, key)
			}
		}
	}
	return slices.Compact(names)
}

// assumptions words the settings that move the answer most. earnedPerMWh is the
// first scenario's average price, or NaN where it has no schemes.
func assumptions(s *configs.Survey, all settings, earnedPerMWh float64) []fact {
	price := "A tariff of several parts"
	if slices.Equal(all.parts("tariff", "currency", "price_year"), []string{"price_per_mwh"}) {
		price = fmt.Sprintf("%s%s a MWh, in %s prices", currencyPrefix(s.Tariff.Currency), all["tariff.price_per_mwh"], all["tariff.price_year"])
	} else if !math.IsNaN(earnedPerMWh) {
		price += fmt.Sprintf(", which pays on average %s%s a MWh in the first year", currencyPrefix(s.Money.Currency), figure(earnedPerMWh))
	}
	running := percent(s.Charges.OperationShare) + " of the investment a year"
	if len(all.parts("charges", "currency", "price_year", "operation_share", "power_factor")) > 0 {
		running += ", with the other charges in the settings"
	}
	flows := label(all["hydrology.method"]) + " method"
	if model := all["hydrology.model"]; model != "" {
		flows = "The fitted model in " + model
	}
	if all["inputs.gauges.path"] != "" {
		flows += ", corrected by gauges"
	}
	objective := map[string]string{"irr": "The highest rate of return", "npv": "The greatest net present value"}[all["objective"]]
	return []fact{
		{"Preset", s.Preset},
		{"Electricity price", price},
		{"Discount rate", percent(s.Finance.DiscountRate) + " a year, real"},
		{"Life of a scheme", all["finance.life_years"] + " years"},
		{"Running costs", running},
		{"Building costs", label(all["costs.model"]) + " cost model"},
		{"River flows", flows + ", where a site gives none"},
		{"Water left in the river", reserve(all)},
		{"Each design seeks", objective},
		{"Size of a scheme", fmt.Sprintf("%s to %s kW, and at least %s kW where there is no demand on site",
			figure(s.Screening.MinCapacityKW), figure(s.Screening.MaxCapacityKW), figure(s.Screening.MinRemoteCapacityKW))},
		{"Least head", fmt.Sprintf("%s m, or %s m where there is no weir", figure(s.Screening.MinHeadM), figure(s.Screening.MinVirginHeadM))},
	}
}

func reserve(all settings) string {
	const section = "reserved_flow"
	rule := all[section+".rule"]
	text := "The rule “" + rule + "”"
	if rule == "uk" {
		text = "The flow that is exceeded 95% of the time (Q95)"
	}
	for _, part := range all.parts(section, "rule", "annual_minimum_exceedance", "summer_months") {
		if value := all[section+"."+part]; part != "take_share" || value != "1" {
			text += strings.TrimRight("; "+strings.ReplaceAll(part, "_", " ")+" "+value, " ")
		}
	}
	return text
}
