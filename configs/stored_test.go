package configs

import (
	"encoding/json"
	"os"
	"path/filepath"
	"strings"
	"testing"
)

// addedSettings calls visit with each setting of now that was has no key for.
func addedSettings(path string, was, now map[string]any, visit func(setting string, value any)) {
	for key, value := range now {
		setting := strings.TrimPrefix(path+"."+key, ".")
		old, existed := was[key]
		section, isSection := value.(map[string]any)
		oldSection, _ := old.(map[string]any)
		switch {
		case isSection:
			addedSettings(setting, oldSection, section, visit)
		case !existed:
			visit(setting, value)
		}
	}
}

func decodeObject(t *testing.T, text []byte) (object map[string]any) {
	t.Helper()
	if err := json.Unmarshal(text, &object); err != nil {
		t.Fatal(err)
	}
	return object
}

// A preset's value for a new cost or charge must not reach a run that was made
// without it.
func TestAStoredRunTakesNoNewSettingFromItsPreset(t *testing.T) {
	manifests, _ := filepath.Glob("../pipeline/testdata/formats/*/whole/run/manifest.json")
	if len(manifests) == 0 {
		t.Fatal("there is no stored run")
	}
	for _, manifest := range manifests {
		text, err := os.ReadFile(manifest)
		if err != nil {
			t.Fatal(err)
		}
		stored := decodeObject(t, text)["settings"].(map[string]any)
		for _, preset := range presetNames {
			stored["preset"] = preset
			text, _ := json.Marshal(stored)
			s, err := FromJSON(manifest, text)
			if err != nil {
				t.Fatal(err)
			}
			addedSettings("", stored, decodeObject(t, []byte(asJSON(t, s))), func(setting string, value any) {
				blank := value == nil || value == 0.0 || value == "" || value == false
				if !blank && !strings.HasPrefix(s.places.Of(setting).File, "preset "+storedFolder) {
					t.Errorf("%s takes %s: %v from preset %s; give the value that changes nothing in presets/%s", manifest, setting, value, preset, storedFolder)
				}
			})
		}
	}
}
