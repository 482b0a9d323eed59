package configs

import (
	"slices"
	"strings"
)

// A Stage is the first part of a survey that reads a setting. Whatever builds on
// that stage's results depends on the setting too.
type Stage int

// The stages that settings are read by.
const (
	StageRoute    Stage = iota // flow routing on the terrain model, and snapping to its rivers
	StageList                  // the tables of listed sites
	StageSearch                // the search of the rivers, and the constraint layers
	StageDescribe              // catchment statistics
	StageFlows                 // duration curves
	StageScreen                // the limits on head and capacity
	StageDesign                // the options of each site, with their energy and cost
	StageAppraise              // which schemes are viable
	StagePublish               // the tables that sum those up, and the files
)

// settingUse says which stage reads a setting, and all that lies under it.
type settingUse struct {
	setting string
	stage   Stage
	// inScenario is set if a scenario may change it: it is a matter of money, or
	// needs no more than the duration curves that a run has stored.
	inScenario bool
}

// settingUses is the one table of which setting affects which stage. The keys of
// the cache, the limits of a scenario and the choice to design again all come
// from it. Of two rows that cover a setting, the longer name counts.
var settingUses = []settingUse{
	{setting: "inputs.dem", stage: StageRoute},
	{setting: "terrain", stage: StageRoute},

	{setting: "inputs.sites", stage: StageList},
	{setting: "inputs.catchments", stage: StageList},
	{setting: "inputs.weirs", stage: StageList},

	{setting: "discover", stage: StageSearch},
	{setting: "discovery", stage: StageSearch},
	{setting: "discovery.min_spacing_m", stage: StageSearch, inScenario: true},
	{setting: "inputs.exclusions", stage: StageSearch},
	{setting: "inputs.penalties", stage: StageSearch},
	{setting: "inputs.lakes", stage: StageSearch},
	{setting: "inputs.plants", stage: StageSearch},
	{setting: "inputs.grid_lines", stage: StageSearch},
	{setting: "inputs.roads", stage: StageSearch},
	{setting: "inputs.demand", stage: StageSearch},
	{setting: "inputs.regions", stage: StageSearch},
	{setting: "inputs.licence_zones", stage: StageSearch},

	{setting: "inputs.rainfall", stage: StageDescribe},
	{setting: "inputs.rain_gauges", stage: StageDescribe},
	{setting: "inputs.evaporation", stage: StageDescribe},
	{setting: "inputs.runoff", stage: StageDescribe},
	{setting: "inputs.soil", stage: StageDescribe},
	{setting: "inputs.geology", stage: StageDescribe},
	{setting: "inputs.bfi", stage: StageDescribe},
	{setting: "inputs.temperature", stage: StageDescribe},
	{setting: "inputs.min_temperature", stage: StageDescribe},
	{setting: "inputs.max_temperature", stage: StageDescribe},
	{setting: "inputs.wind", stage: StageDescribe},
	{setting: "inputs.vapour_pressure", stage: StageDescribe},
	{setting: "inputs.humidity", stage: StageDescribe},
	{setting: "inputs.radiation", stage: StageDescribe},
	{setting: "inputs.sunshine", stage: StageDescribe},
	{setting: "derived_evaporation", stage: StageDescribe},
	{setting: "hydrology", stage: StageDescribe}, // the method decides which grids a site needs
	{setting: "screening.min_data_share", stage: StageDescribe},

	{setting: "inputs.gauges", stage: StageFlows},
	{setting: "inputs.gauge_catchments", stage: StageFlows},
	{setting: "inputs.flows", stage: StageFlows},
	{setting: "simulation", stage: StageFlows},
	{setting: "reserved_flow", stage: StageFlows, inScenario: true}, // a rule may need the catchment's area

	{setting: "screening", stage: StageScreen, inScenario: true},

	{setting: "climate", stage: StageDesign, inScenario: true},
	{setting: "design", stage: StageDesign, inScenario: true},
	{setting: "assumed_layout", stage: StageDesign, inScenario: true},
	{setting: "costs", stage: StageDesign, inScenario: true},

	{setting: "currency", stage: StageAppraise},
	{setting: "price_year", stage: StageAppraise},
	{setting: "price_index", stage: StageAppraise, inScenario: true},
	{setting: "exchange_rates", stage: StageAppraise, inScenario: true},
	{setting: "objective", stage: StageAppraise, inScenario: true},
	{setting: "tariff", stage: StageAppraise, inScenario: true},
	{setting: "charges", stage: StageAppraise, inScenario: true},
	{setting: "finance", stage: StageAppraise, inScenario: true},

	{setting: "selection", stage: StagePublish, inScenario: true},
	{setting: "analysis", stage: StagePublish, inScenario: true},
	{setting: "deployment", stage: StagePublish, inScenario: true},
	{setting: "uncertainty", stage: StagePublish, inScenario: true},
	{setting: "output", stage: StagePublish},
	{setting: "output.exports", stage: StagePublish, inScenario: true},
	{setting: "output.export_max_rows", stage: StagePublish, inScenario: true},
	{setting: "scenarios", stage: StagePublish},
	{setting: "inputs.built_schemes", stage: StagePublish}, // only calibrate reads it
	{setting: "include", stage: StagePublish},              // its values are in the other settings
	{setting: "calibration", stage: StagePublish},
	{setting: "gates", stage: StagePublish},
	{setting: "title", stage: StagePublish},
	{setting: "preset", stage: StagePublish}, // its values are in the other settings
	{setting: "version", stage: StagePublish},

	// Every stage places its inputs by this, so it is listed for each that reads files.
	{setting: "crs", stage: StageRoute},
	{setting: "crs", stage: StageDescribe},
}

// SettingsOf returns the names of the settings that the stages read, such as
// "design" or "inputs.rainfall".
func SettingsOf(stages ...Stage) []string {
	var names []string
	for _, use := range settingUses {
		if slices.Contains(stages, use.stage) {
			names = append(names, use.setting)
		}
	}
	return names
}

// useOf returns the row that covers a setting such as "tariff.bands[0].to_kw",
// or the zero row if there is none.
func useOf(setting string) settingUse {
	var longest settingUse
	for _, use := range settingUses {
		if covers(use.setting, setting) && len(use.setting) > len(longest.setting) {
			longest = use
		}
	}
	return longest
}

// covers reports whether setting is section itself, or lies under it.
func covers(section, setting string) bool {
	rest, ok := strings.CutPrefix(setting, section)
	return ok && (rest == "" || rest[0] == '.' || rest[0] == '[')
}

// isDivided reports whether the settings under a top-level key differ in their use.
func isDivided(key string) bool {
	return key != "inputs" && slices.ContainsFunc(settingUses, func(use settingUse) bool {
		return strings.HasPrefix(use.setting, key+".")
	})
}
