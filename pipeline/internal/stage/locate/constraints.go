package locate

import (
	"errors"
	"fmt"
	"path/filepath"
	"slices"

	"github.com/paulmach/orb"

	"github.com/headrace/headrace/configs"
	"github.com/headrace/headrace/gis/crs"
	"github.com/headrace/headrace/gis/proximity"
	"github.com/headrace/headrace/gis/vector"
	"github.com/headrace/headrace/pipeline/internal/survey/env"
	"github.com/headrace/headrace/pipeline/internal/survey/input"
)

// Constraints are the layers that limit where a scheme can be built and what it
// costs, in the CRS of the results. An index is nil where the survey gives no
// layer. They are safe for concurrent use.
type Constraints struct {
	// Plants are the rows of inputs.plants.
	Plants []Plant

	settings                    configs.Search
	exclusions, penalties       []zone
	lakes, lines, roads, demand *proximity.Index
	regions, licenceZones       namedAreas
}

// A zone is a layer with a margin, and what follows from entering it.
type zone struct {
	index      *proximity.Index
	bufferM    float64
	name       string
	reason     string
	costFactor float64
}

// OpenConstraints reads the layers again, for a survey that [Open] has checked.
func OpenConstraints(e env.Env) (*Constraints, error) {
	r := input.NewReader(e.Survey)
	layers, readErr := readLayers(r)
	c, placeErr := layers.place(r, e.CRS)
	return c, env.BadInput(errors.Join(readErr, placeErr))
}

// layer is a constraint layer in its own CRS.
type layer struct {
	setting string
	input   configs.Input
	*vector.Layer
}

func (l *layer) fault(s *configs.Survey, format string, args ...any) error {
	return s.Errorf(l.setting, "%s: %s", filepath.Base(l.input.Path), fmt.Sprintf(format, args...))
}

// layerSet holds a survey's layers. One that is not given, or cannot be read, is nil.
type layerSet struct {
	exclusions, penalties       []*layer
	plants                      *plantTable
	lakes, lines, roads, demand *layer
	regions, licenceZones       *layer
}

// system returns the first known CRS of the layers.
func (set *layerSet) system() crs.CRS {
	others := []*layer{set.lakes, set.lines, set.roads, set.demand, set.regions, set.licenceZones}
	for _, l := range slices.Concat(set.exclusions, set.penalties, others) {
		if l != nil && l.CRS.Known() {
			return l.CRS
		}
	}
	return set.plants.system()
}

// readLayers reads the layers, and returns every fault in them.
func readLayers(r *input.Reader) (*layerSet, error) {
	var faults []error
	read := func(setting string, in configs.Input) *layer {
		if !in.Given() {
			return nil
		}
		features, err := r.Layer(setting, in)
		l := &layer{setting: setting, input: in, Layer: features}
		if err == nil && len(features.Features) == 0 {
			err = l.fault(r.Survey, "has no features; remove the setting, or name another layer")
		}
		if err != nil {
			faults = append(faults, err)
			return nil
		}
		return l
	}
	in := &r.Survey.Inputs
	set := &layerSet{}
	for i, area := range in.Exclusions {
		set.exclusions = append(set.exclusions, read(fmt.Sprintf("inputs.exclusions[%d]", i), area.Input))
	}
	var plantsErr error
	set.plants, plantsErr = readPlants(r)
	faults = append(faults, plantsErr)
	for i, penalty := range in.Penalties {
		set.penalties = append(set.penalties, read(fmt.Sprintf("inputs.penalties[%d]", i), penalty.Input))
	}
	set.lakes = read("inputs.lakes", in.Lakes)
	set.lines = read("inputs.grid_lines", in.GridLines)
	set.roads = read("inputs.roads", in.Roads)
	set.demand = read("inputs.demand", in.Demand)
	set.regions = read("inputs.regions", in.Regions)
	set.licenceZones = read("inputs.licence_zones", in.LicenceZones)
	return set, errors.Join(faults...)
}

// place indexes the layers in the CRS of the results, and returns every fault in them.
func (set *layerSet) place(r *input.Reader, results crs.CRS) (*Constraints, error) {
	s := r.Survey
	var faults []error
	index := func(l *layer) *proximity.Index {
		x, err := l.index(r, results)
		faults = append(faults, err)
		return x
	}
	indexAreas := func(l *layer) *proximity.Index {
		x := index(l)
		if x != nil && !x.HasAreas() {
			faults = append(faults, l.fault(s, "has only points or lines; give polygons"))
		}
		return x
	}

	c := &Constraints{settings: s.Search}
	for i, l := range set.exclusions {
		area := s.Inputs.Exclusions[i]
		z := zone{index: index(l), bufferM: area.BufferM, reason: "in an exclusion area"}
		if area.Name != "" {
			z.reason += ": " + area.Name
		}
		c.exclusions = append(c.exclusions, z)
	}
	var plantsErr error
	c.Plants, plantsErr = set.plants.place(results)
	faults = append(faults, plantsErr)
	c.exclusions = append(c.exclusions, plantZone(c.Plants, s.Search.PlantBufferM, results)...)
	for i, l := range set.penalties {
		penalty := s.Inputs.Penalties[i]
		c.penalties = append(c.penalties, zone{index: index(l), name: penalty.Name, bufferM: penalty.BufferM, costFactor: penalty.CostFactor})
	}
	c.lakes = indexAreas(set.lakes)
	c.lines = index(set.lines)
	c.roads = index(set.roads)
	c.demand = index(set.demand)
	var regionsErr, zonesErr error
	c.regions, regionsErr = set.regions.named(s, indexAreas(set.regions), "region")
	c.licenceZones, zonesErr = set.licenceZones.named(s, indexAreas(set.licenceZones), "zone")
	faults = append(faults, regionsErr, zonesErr)
	return c, errors.Join(faults...)
}

// index returns nil if l is nil. A feature that cannot be used is a fault, since
// a constraint that is left out would let a scheme through unseen.
func (l *layer) index(r *input.Reader, results crs.CRS) (*proximity.Index, error) {
	if l == nil {
		return nil, nil
	}
	transform, err := r.Transform(l.setting, l.CRS, results)
	if err != nil {
		return nil, err
	}
	shapes := make([]orb.Geometry, len(l.Features))
	for i, f := range l.Features {
		err := f.Problem
		if err == nil {
			shapes[i], err = transform.Geometry(f.Geometry)
		}
		if err != nil {
			return nil, l.fault(r.Survey, "feature %d cannot be placed: %v; mend or remove it", i+1, err)
		}
	}
	return proximity.NewIndex(shapes, results), nil
}
