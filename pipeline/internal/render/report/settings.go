package report

import (
	"bytes"
	"cmp"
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

// listSettings lists the settings as a manifest records them. Files keep only their base names.
func listSettings(s *configs.Survey, files map[string]string) (settings, error) {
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
	all.add("", tree, paths)
	return all, nil
}

// add lists a value of decoded JSON, and all that lies under it. A text that is
// one of the paths keeps only its base name.
func (all settings) add(name string, value any, paths map[string]bool) {
	switch v := value.(type) {
	case nil:
	case map[string]any:
		for key, inner := range v {
			all.add(strings.TrimPrefix(name+"."+key, "."), inner, paths)
		}
	case []any:
		if !slices.ContainsFunc(v, isSection) {
			all.add(name, commaSeparated(v), paths)
			return
		}
		for i, inner := range v {
			all.add(fmt.Sprintf("%s.%d", name, i+1), inner, paths)
		}
	default:
		text := fmt.Sprint(v)
		isUnset := text == "" || text == "0" || text == "false"
		if paths[text] {
			all[name] = filepath.Base(text)
		} else if !isUnset {
			all[name] = clipped(text, longestNote)
		}
	}
}

func isSection(value any) bool {
	_, ok := value.(map[string]any)
	return ok
}

func commaSeparated(list []any) string {
	bracketed := fmt.Sprint(list)
	return strings.ReplaceAll(bracketed[1:len(bracketed)-1], " ", ", ")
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
		rest, inSection := strings.CutPrefix(name, section+".")
		key, _, _ := strings.Cut(rest, ".")
		if inSection && !slices.Contains(skip, key) {
			names = append(names, key)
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
		price += fmt.Sprintf(", which pays on average %s%s a MWh in the first year", currencyPrefix(s.Money.Currency), formatNumber(earnedPerMWh))
	}
	running := percent(s.Charges.OperationShare) + " of the investment a year"
	if len(all.parts("charges", "currency", "price_year", "operation_share", "power_factor")) > 0 {
		running += ", with the other charges in the settings"
	}
	building := label(s.Costs.Model) + " cost model"
	if s.Costs.Calibrated() {
		building += ", calibrated on " + clipped(cmp.Or(s.Costs.Calibration.FittedOn, "built schemes"), longestName)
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
		{Name: "Preset", Value: s.Preset},
		{Name: "Electricity price", Value: price},
		{Name: "Discount rate", Value: percent(s.Finance.DiscountRate) + " a year, real"},
		{Name: "Life of a scheme", Value: all["finance.life_years"] + " years"},
		{Name: "Running costs", Value: running},
		{Name: "Building costs", Value: building},
		{Name: "River flows", Value: flows + ", where a site gives none"},
		{Name: "Water left in the river", Value: reserve(all)},
		{Name: "Each design seeks", Value: objective},
		{Name: "Size of a scheme", Value: fmt.Sprintf("%s to %s kW, and at least %s kW where there is no demand on site",
			formatNumber(s.Screening.MinCapacityKW), formatNumber(s.Screening.MaxCapacityKW), formatNumber(s.Screening.MinRemoteCapacityKW))},
		{Name: "Least head", Value: fmt.Sprintf("%s m, or %s m where there is no weir", formatNumber(s.Screening.MinHeadM), formatNumber(s.Screening.MinVirginHeadM))},
	}
}

func reserve(all settings) string {
	const section = "reserved_flow"
	rule := all[section+".rule"]
	text := "The rule “" + rule + "”"
	switch rule {
	case "uk":
		text = "The flow that is exceeded 95% of the time (Q95)"
	case "great_britain":
		text = "The licence rule of each nation, or a typical British one outside the licence zones"
	}
	for _, part := range all.parts(section, "rule", "annual_minimum_exceedance", "summer_months", "named_rules", "take_share_stated") {
		value := all[section+"."+part]
		takesAll := part == "take_share" && value == "1"
		if !takesAll {
			text += strings.TrimRight("; "+strings.ReplaceAll(part, "_", " ")+" "+value, " ")
		}
	}
	return text
}
