package configs

import (
	"errors"
	"fmt"
	"maps"
	"reflect"
	"slices"
	"strconv"
	"strings"

	"github.com/headrace/headrace/configs/internal/settings"
)

// Case is a scenario with its settings resolved. A sweep gives several.
type Case struct {
	Name        string
	Description string
	Settings    *Survey
	Holds       string             // the case whose schemes and designs it keeps; empty if it chooses its own
	Sweep       string             // the scenario that it is a step of, if any
	Swept       map[string]float64 // the value of each setting in that step
	Target      *Target
}

// Cases resolves the survey's scenarios. The first is base, and the rest keep
// the order of the file. The error holds the faults of every scenario.
func (s *Survey) Cases() ([]Case, error) {
	r := resolver{survey: s, index: map[string]int{}, done: map[string]*resolved{}}
	names := []string{BaseScenario}
	for i, scenario := range s.Scenarios {
		if _, twice := r.index[scenario.Name]; twice {
			return nil, r.errorf(i, "name", "%q is the name of an earlier scenario; give each its own", scenario.Name)
		}
		r.index[scenario.Name] = i
		if scenario.Name != BaseScenario {
			names = append(names, scenario.Name)
		}
	}
	var cases []Case
	var faults []error
	taken := map[string]bool{}
	for _, name := range names {
		more, err := r.cases(name)
		if err != nil && !slices.Contains(faults, err) { // a fault is inherited with the settings
			faults = append(faults, err)
		}
		for _, c := range more {
			if taken[c.Name] {
				return nil, r.errorf(r.index[name], "", "gives the scenario %q a second time; remove the repeat", c.Name)
			}
			taken[c.Name] = true
		}
		cases = append(cases, more...)
		if len(cases) > maxCases {
			return nil, r.errorf(r.index[name], "", "brings the scenarios to more than %d; split them among several files", maxCases)
		}
	}
	if len(faults) > 0 {
		return nil, errors.Join(faults...)
	}
	return cases, nil
}

type resolver struct {
	survey *Survey
	index  map[string]int       // of each scenario in the survey
	done   map[string]*resolved // nil while a scenario is being resolved
}

// resolved is a scenario before its sweep.
type resolved struct {
	Case
	err error
}

func (r *resolver) errorf(i int, key, format string, args ...any) error {
	return r.survey.Errorf(strings.TrimSuffix(fmt.Sprintf("scenarios[%d].%s", i, key), "."), format, args...)
}

func (r *resolver) resolve(name string) *resolved {
	if r.done[name] == nil {
		r.done[name] = nil
		c, err := r.build(name)
		r.done[name] = &resolved{Case: c, err: err}
	}
	return r.done[name]
}

func (r *resolver) build(name string) (Case, error) {
	parent := Case{Settings: r.survey}
	i, listed := r.index[name]
	if name == BaseScenario {
		parent.Name = name
		parent.Settings = r.survey.clone()
		parent.Settings.Scenarios = nil
		if !listed {
			return parent, nil
		}
	} else {
		var err error
		if parent, err = r.parent(i); err != nil {
			return Case{}, err
		}
	}
	scenario := r.survey.Scenarios[i]
	c := Case{Name: name, Description: scenario.Description, Holds: parent.Holds, Target: scenario.Target}
	if scenario.Redesign != nil && *scenario.Redesign {
		c.Holds = ""
	} else if scenario.Redesign != nil && c.Holds == "" {
		c.Holds = parent.Name
	}
	if n := scenario.Changes.Node.Get("output"); n != nil && name != BaseScenario {
		return Case{}, n.Place.Errorf("output", "all scenarios share one folder; put this in a scenario named base")
	}
	var err error
	if c.Settings, err = parent.Settings.withChanges(scenario.Changes.Node); err != nil {
		return Case{}, err
	}
	for _, setting := range slices.Sorted(maps.Keys(scenario.Set)) {
		if c.Settings, err = r.withNumber(c.Settings, i, "set", setting, scenario.Set[setting]); err != nil {
			return Case{}, err
		}
	}
	if name != BaseScenario {
		c.Settings.keepGuarantee(parent.Settings, r.resolve(BaseScenario).Settings, scenario.Changes.Node.Get("tariff"))
	}
	return c, nil
}

func (r *resolver) parent(i int) (Case, error) {
	name := r.survey.Scenarios[i].Extends
	if name == "" {
		name = BaseScenario
	}
	j, listed := r.index[name]
	if state, started := r.done[name]; started && state == nil {
		return Case{}, r.errorf(i, "extends", "%q in turn extends this scenario; break the circle", name)
	}
	if !listed && name != BaseScenario {
		return Case{}, r.errorf(i, "extends", "there is no scenario named %q in this file", name)
	}
	if listed && (len(r.survey.Scenarios[j].Sweep) > 0 || r.survey.Scenarios[j].Target != nil) {
		return Case{}, r.errorf(i, "extends", "%q has a sweep or a target, so it has no one set of settings; extend the scenario that it extends", name)
	}
	parent := r.resolve(name)
	return parent.Case, parent.err
}

// withNumber changes one number, and blames a fault on the line that asked for it.
func (r *resolver) withNumber(s *Survey, i int, key, setting string, value float64) (*Survey, error) {
	place := r.survey.places.Of(fmt.Sprintf("scenarios[%d].%s.%s", i, key, setting))
	if err := checkChangeable(place, setting); err != nil {
		return nil, err
	}
	placed := s.clone()
	for path := setting; path != ""; path = path[:max(strings.LastIndexAny(path, ".["), 0)] {
		placed.places[path] = place
	}
	// A price given alone is a flat price here as elsewhere, not the price at
	// the other times of a time-of-day tariff that the user never wrote.
	if setting == "tariff.price_per_mwh" && r.survey.Scenarios[i].Changes.Node.Get("tariff").Get("price_per_mwh") == nil {
		placed.Tariff.Price = placed.Tariff.Flat(value)
	}
	if err := settings.SetNumber(reflect.ValueOf(placed).Elem(), setting, value); err != nil {
		return nil, place.Errorf(setting, "%w", err)
	}
	key, _, _ = strings.Cut(setting, ".")
	return placed, placed.checkAfter(key)
}

// cases returns a scenario, or every step of its sweep.
func (r *resolver) cases(name string) ([]Case, error) {
	whole := r.resolve(name)
	if whole.err != nil {
		return nil, whole.err
	}
	cases := []Case{whole.Case}
	i, listed := r.index[name]
	if !listed {
		return cases, nil
	}
	sweep := r.survey.Scenarios[i].Sweep
	for _, setting := range slices.Sorted(maps.Keys(sweep)) {
		values := sweep[setting].values()
		if len(cases)*len(values) > maxCases {
			return nil, r.errorf(i, "sweep", "gives more than %d scenarios; sweep fewer values", maxCases)
		}
		var steps []Case
		for _, c := range cases {
			for _, value := range values {
				step := c
				label := strconv.FormatFloat(value, 'f', -1, 64)
				step.Name = c.Name + "/" + label
				step.Sweep = name
				step.Swept = map[string]float64{setting: value}
				maps.Copy(step.Swept, c.Swept)
				step.Description = strings.TrimPrefix(c.Description+"; "+setting+" = "+label, "; ")
				var err error
				if step.Settings, err = r.withNumber(c.Settings, i, "sweep", setting, value); err != nil {
					return nil, err
				}
				steps = append(steps, step)
			}
		}
		cases = steps
	}
	return cases, nil
}
