package configs

import (
	"reflect"
	"slices"
	"strings"
	"testing"

	"github.com/headrace/headrace/configs/internal/settings"
)

// settingNames returns the top-level settings, with each input and each key of a
// divided section as one of its own.
func settingNames() (names []string) {
	for _, section := range settings.Fields(reflect.TypeFor[Survey]()) {
		if section.Name != "inputs" && !isDivided(section.Name) {
			names = append(names, section.Name)
			continue
		}
		for _, f := range settings.Fields(section.Type) {
			names = append(names, section.Name+"."+f.Name)
		}
	}
	return names
}

// A setting without a row would be in no key of the cache, and leave stale results.
func TestEverySettingHasAStage(t *testing.T) {
	for _, name := range settingNames() {
		if useOf(name).setting == "" {
			t.Errorf("%s has no row in settingUses", name)
		}
	}
}

func TestEveryRowNamesASetting(t *testing.T) {
	names := settingNames()
	for _, use := range settingUses {
		if !slices.ContainsFunc(names, func(name string) bool { return covers(use.setting, name) }) {
			t.Errorf("settingUses lists %s, which is no setting", use.setting)
		}
	}
}

// A scenario starts from stored flows, so it must not change what they came from.
func TestScenariosChangeNothingBeforeTheStoredFlows(t *testing.T) {
	for _, name := range SettingsOf(StageRoute, StageList, StageDescribe) {
		if useOf(name).inScenario {
			t.Errorf("a scenario may change %s", name)
		}
	}
	for setting, want := range map[string]bool{
		"screening.min_head_m":     true,
		"screening.min_data_share": false,
		"discovery.min_spacing_m":  true,
		"discovery.max_reach_m":    false,
		"tariff.bands[0].to_kw":    true,
		"inputs.gauges":            false,
	} {
		err := checkChangeable(settings.Place{}, setting)
		if (err == nil) != want || (err != nil && !strings.Contains(err.Error(), "rerun headrace run")) {
			t.Errorf("%s: got %v", setting, err)
		}
	}
}
