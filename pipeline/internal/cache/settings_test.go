package cache

import (
	"maps"
	"math/rand/v2"
	"reflect"
	"slices"
	"strings"
	"testing"

	"github.com/headrace/headrace/configs"
	"github.com/headrace/headrace/pipeline/internal/runfolder"
	"github.com/headrace/headrace/pipeline/internal/survey/env"
	"github.com/headrace/headrace/pipeline/internal/survey/env/envtest"
)

// leaves returns the settings under v that hold no others, by their dotted names.
func leaves(name string, v reflect.Value) map[string]reflect.Value {
	if v.Kind() != reflect.Struct {
		return map[string]reflect.Value{name: v}
	}
	all := map[string]reflect.Value{}
	for field, value := range v.Fields() {
		key, _, _ := strings.Cut(field.Tag.Get("yaml"), ",")
		if field.IsExported() && key != "-" {
			maps.Copy(all, leaves(strings.Trim(name+"."+key, "."), value))
		}
	}
	return all
}

// alter gives a setting another value, and leaves alone what it pointed to.
func alter(v reflect.Value, rng *rand.Rand) {
	switch v.Kind() {
	case reflect.Bool:
		v.SetBool(!v.Bool())
	case reflect.String:
		v.SetString(v.String() + "x")
	case reflect.Int, reflect.Int64:
		v.SetInt(v.Int() + 1 + rng.Int64N(9))
	case reflect.Uint64:
		v.SetUint(v.Uint() + 1)
	case reflect.Float64:
		v.SetFloat(v.Float() + 0.1 + rng.Float64())
	case reflect.Array:
		alter(v.Index(rng.IntN(v.Len())), rng)
	case reflect.Slice:
		v.Set(reflect.Append(v, reflect.Zero(v.Type().Elem())))
	case reflect.Pointer:
		if v.IsNil() {
			v.Set(reflect.New(v.Type().Elem()))
		} else {
			v.SetZero()
		}
	case reflect.Map:
		other := reflect.MakeMap(v.Type())
		key := reflect.New(v.Type().Key()).Elem()
		alter(key, rng)
		other.SetMapIndex(key, reflect.Zero(v.Type().Elem()))
		v.Set(other)
	}
}

func keyIDs(t *testing.T, e env.Env, inputs ...runfolder.File) map[string]ID {
	k := envtest.Must(NewKeys(e, inputs))(t)
	ids := map[string]ID{}
	for _, key := range []Key{k.Routing(), k.Search(), k.Describe(), k.Flows(), k.Design()} {
		ids[key.Stage] = key.ID()
	}
	return ids
}

// settingsOfKeys follows the diagram of stages: each key covers its own stage and
// those that it builds on. Gauges are traced on the terrain.
func settingsOfKeys(gauged bool) map[string][]string {
	route := configs.SettingsOf(configs.StageRoute)
	describe := configs.SettingsOf(configs.StageDescribe)
	flows := slices.Concat(describe, configs.SettingsOf(configs.StageFlows))
	if gauged {
		flows = slices.Concat(flows, route)
	}
	design := slices.Concat(flows, configs.SettingsOf(configs.StageScreen, configs.StageDesign))
	search := slices.Concat(design, route, configs.SettingsOf(configs.StageSearch))
	return map[string][]string{"routing": route, "describe": describe, "flows": flows, "design": design, "search": search}
}

func TestKeysChangeWithExactlyTheSettingsOfTheirStages(t *testing.T) {
	rng := rand.New(rand.NewPCG(7, 8))
	for _, text := range []string{"", "inputs: {gauges: gauges.csv}"} {
		e := envtest.Env(t, text, nil)
		covered := settingsOfKeys(e.Survey.Inputs.Gauges.Given())
		before := keyIDs(t, e)
		settings := leaves("", reflect.ValueOf(e.Survey).Elem())
		if len(settings) < len(covered["search"]) {
			t.Fatalf("only %d settings were found", len(settings))
		}
		for _, name := range slices.Sorted(maps.Keys(settings)) {
			// An input counts by its content, which is the next test's subject.
			if strings.HasPrefix(name, "inputs.") && strings.HasSuffix(name, ".path") {
				continue
			}
			// Most settings lie deep in the costs and the design, and a sample of those will do.
			if strings.Count(name, ".") > 1 && !strings.HasSuffix(name, ".credit") && rng.IntN(10) > 0 {
				continue
			}
			value := settings[name]
			saved := reflect.ValueOf(value.Interface())
			alter(value, rng)
			after := keyIDs(t, e)
			value.Set(saved)

			isCredit := strings.HasPrefix(name, "inputs.") && strings.HasSuffix(name, ".credit")
			covers := func(section string) bool { return strings.HasPrefix(name+".", section+".") }
			for stage, id := range after {
				want := !isCredit && slices.ContainsFunc(covered[stage], covers)
				if changed := id != before[stage]; changed != want {
					t.Errorf("%s changes the key of %s: %v, want %v", name, stage, changed, want)
				}
			}
		}
	}
}

func TestKeysFollowAnInputsContentAndNotItsPlace(t *testing.T) {
	ids := func(path, digest string) map[string]ID {
		e := envtest.Env(t, "inputs: {rainfall: "+path+"}", nil)
		return keyIDs(t, e, runfolder.File{Setting: "inputs.rainfall", Path: e.Survey.Inputs.Rainfall.Path, SHA256: digest})
	}
	before := ids("rain.tif", "1")
	if !maps.Equal(before, ids("moved/renamed.tif", "1")) {
		t.Error("moving a GeoTIFF changed a key")
	}
	for stage, id := range ids("rain.tif", "2") {
		if changed := id != before[stage]; changed != (stage != "routing") {
			t.Errorf("new rainfall changes the key of %s: %v", stage, changed)
		}
	}
	if maps.Equal(ids("N52W004.hgt", "1"), ids("N53W004.hgt", "1")) {
		t.Error("renaming an SRTM tile, whose name is its position, changed no key")
	}
}
