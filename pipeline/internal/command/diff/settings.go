package diff

import (
	"encoding/json"
	"fmt"
	"maps"
	"path/filepath"
	"slices"
	"strings"

	"github.com/headrace/headrace/pipeline/internal/runfolder"
)

// Change is a setting or an input that differs. An absent side is empty.
type Change struct {
	Name string `json:"name"`
	A    string `json:"a"`
	B    string `json:"b"`
}

// Settings lists the settings that differ between two results. Where inputs
// are kept is no difference: [Inputs] compares their content.
func Settings(a, b *runfolder.Manifest) []Change {
	return changes(flatSettings(a), flatSettings(b))
}

// Inputs lists the input files that differ, with the start of each one's SHA-256.
func Inputs(a, b *runfolder.Manifest) []Change {
	hasSeveralFiles := map[string]bool{}
	for _, m := range []*runfolder.Manifest{a, b} {
		for i := 1; i < len(m.Inputs); i++ {
			if m.Inputs[i].Setting == m.Inputs[i-1].Setting {
				hasSeveralFiles[m.Inputs[i].Setting] = true
			}
		}
	}
	digests := func(m *runfolder.Manifest) map[string]string {
		byName := map[string]string{}
		for _, f := range m.Inputs {
			name := f.Setting
			if hasSeveralFiles[name] {
				name += " (" + filepath.Base(f.Path) + ")"
			}
			byName[name] = strings.TrimSpace(fmt.Sprintf("%s %.12s", byName[name], f.SHA256))
		}
		return byName
	}
	return changes(digests(a), digests(b))
}

func changes(a, b map[string]string) []Change {
	all := maps.Clone(a)
	maps.Copy(all, b)
	list := []Change{}
	for _, name := range slices.Sorted(maps.Keys(all)) {
		if a[name] != b[name] {
			list = append(list, Change{Name: name, A: a[name], B: b[name]})
		}
	}
	return list
}

func flatSettings(m *runfolder.Manifest) map[string]string {
	var root any
	_ = json.Unmarshal(m.Settings, &root) // a result may have no settings
	flat := map[string]string{}
	flatten(flat, "", root)
	for _, f := range m.Inputs {
		delete(flat, f.Setting)
		delete(flat, f.Setting+".path")
	}
	return flat
}

// flatten adds each value by its dotted name.
func flatten(flat map[string]string, name string, value any) {
	switch value := value.(type) {
	case map[string]any:
		for key, item := range value {
			flatten(flat, strings.TrimPrefix(name+"."+key, "."), item)
		}
	case []any:
		for i, item := range value {
			flatten(flat, fmt.Sprintf("%s[%d]", name, i), item)
		}
	case nil:
	default:
		flat[name] = fmt.Sprint(value)
	}
}
