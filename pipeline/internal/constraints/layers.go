// Package constraints reads the layers that limit where a scheme can be built
// and what it costs, and answers for points on a river.
package constraints

import (
	"cmp"
	"errors"
	"fmt"
	"maps"
	"path/filepath"
	"slices"
	"strings"

	"github.com/paulmach/orb"

	"github.com/headrace/headrace/configs"
	"github.com/headrace/headrace/gis/proximity"
	"github.com/headrace/headrace/gis/vector"
	"github.com/headrace/headrace/pipeline/internal/job"
)

// Layers are a survey's constraints, in the job's CRS. An index is nil where the
// survey gives no layer. They are safe for concurrent use.
type Layers struct {
	settings              configs.Search
	exclusions, penalties []zone
	lakes, regions        *proximity.Index
	lines, roads, demand  *proximity.Index
	regionNames           []string
}

// A zone is a layer with a margin, and what follows from entering it.
type zone struct {
	index      *proximity.Index
	bufferM    float64
	reason     string
	costFactor float64
}

// Open reads the layers and returns every fault in them. j.CRS must be set.
func Open(j *job.Job) (*Layers, error) {
	in := j.Survey.Inputs
	r := reader{job: j}
	l := &Layers{settings: j.Survey.Search}
	for i, a := range in.Exclusions {
		z := zone{bufferM: a.BufferM, reason: "in an exclusion area"}
		if a.Name != "" {
			z.reason += ": " + a.Name
		}
		z.index, _ = r.read(fmt.Sprintf("inputs.exclusions[%d]", i), a.Input)
		l.exclusions = append(l.exclusions, z)
	}
	if plants, _ := r.read("inputs.plants", in.Plants); plants != nil {
		l.exclusions = append(l.exclusions, zone{index: plants, bufferM: l.settings.PlantBufferM, reason: "at an existing plant"})
	}
	for i, p := range in.Penalties {
		index, _ := r.read(fmt.Sprintf("inputs.penalties[%d]", i), p.Input)
		l.penalties = append(l.penalties, zone{index: index, bufferM: p.BufferM, costFactor: p.CostFactor})
	}
	l.lakes, _ = r.readAreas("inputs.lakes", in.Lakes)
	l.lines, _ = r.read("inputs.grid_lines", in.GridLines)
	l.roads, _ = r.read("inputs.roads", in.Roads)
	l.demand, _ = r.read("inputs.demand", in.Demand)
	var regions *vector.Layer
	l.regions, regions = r.readAreas("inputs.regions", in.Regions)
	if regions != nil {
		l.regionNames = r.names(regions, in.Regions)
	}
	return l, job.BadInput(errors.Join(r.faults...))
}

type reader struct {
	job    *job.Job
	faults []error
}

func (r *reader) fault(setting string, in configs.Input, format string, args ...any) {
	r.faults = append(r.faults, r.job.Survey.Errorf(setting, "%s: %s", filepath.Base(in.Path), fmt.Sprintf(format, args...)))
}

// read indexes a layer. A feature that cannot be used is a fault, since a
// constraint that is left out would let a scheme through unseen.
func (r *reader) read(setting string, in configs.Input) (*proximity.Index, *vector.Layer) {
	if !in.Given() {
		return nil, nil
	}
	layer, err := r.job.ReadLayer(setting, in)
	if err != nil {
		r.faults = append(r.faults, err)
		return nil, nil
	}
	if len(layer.Features) == 0 {
		r.fault(setting, in, "has no features; remove the setting, or name another layer")
		return nil, nil
	}
	if !r.job.CRS.Known() {
		r.job.CRS = layer.CRS
	}
	transform, err := r.job.Transform(setting, layer.CRS)
	if err != nil {
		r.faults = append(r.faults, err)
		return nil, nil
	}
	shapes := make([]orb.Geometry, len(layer.Features))
	for i, f := range layer.Features {
		if err = f.Problem; err == nil {
			shapes[i], err = transform.Geometry(f.Geometry)
		}
		if err != nil {
			r.fault(setting, in, "feature %d cannot be placed: %v; mend or remove it", i+1, err)
			return nil, nil
		}
	}
	return proximity.NewIndex(shapes, r.job.CRS), layer
}

func (r *reader) readAreas(setting string, in configs.Input) (*proximity.Index, *vector.Layer) {
	index, layer := r.read(setting, in)
	if index != nil && !index.HasAreas() {
		r.fault(setting, in, "has only points or lines; give polygons")
	}
	return index, layer
}

// names returns the name of each region.
func (r *reader) names(layer *vector.Layer, in configs.Input) []string {
	wanted := []string{"region", "name"}
	if len(in.Columns) > 0 {
		wanted = slices.Sorted(maps.Values(in.Columns))
	}
	column := ""
	for _, want := range wanted {
		if i := slices.IndexFunc(layer.Columns, func(c string) bool { return strings.EqualFold(strings.TrimSpace(c), want) }); i >= 0 {
			column = cmp.Or(column, layer.Columns[i])
		}
	}
	if column == "" {
		r.fault("inputs.regions", in, "has no column %s; set inputs.regions.columns to {region: NAME}, with one of: %s", strings.Join(wanted, " or "), strings.Join(layer.Columns, ", "))
		return nil
	}
	names := make([]string, len(layer.Features))
	for i, f := range layer.Features {
		names[i] = strings.TrimSpace(f.Properties[column])
		if names[i] == "" {
			r.fault("inputs.regions", in, "feature %d has a blank %s; name every region", i+1, column)
			break
		}
	}
	return names
}

// NoticeAssumptions tells the job what a search assumes for each absent layer.
func NoticeAssumptions(j *job.Job) {
	s := j.Survey
	in := s.Inputs
	for _, a := range []struct {
		given bool
		text  string
	}{
		{len(in.Exclusions) > 0, "No inputs.exclusions: protected areas are taken to be open to building."},
		{len(in.Penalties) > 0, "No inputs.penalties: no area costs more to build in than another."},
		{in.Lakes.Given(), "No inputs.lakes: dead level ground in the terrain model is taken to be a lake."},
		{in.Plants.Given(), "No inputs.plants: every river is taken to be undeveloped, so the totals include plants that are already built."},
		{in.GridLines.Given(), fmt.Sprintf("No inputs.grid_lines: every scheme is given %g m of line to the grid.", s.AssumedLayout.TransmissionM)},
		{in.Roads.Given(), fmt.Sprintf("No inputs.roads: every scheme is given %g m of new road.", s.AssumedLayout.AccessRoadM)},
		{in.Demand.Given(), fmt.Sprintf("No inputs.demand: every discovered site is remote, and needs %g kW.", max(s.Screening.MinCapacityKW, s.Screening.MinRemoteCapacityKW))},
		{in.Weirs.Given(), fmt.Sprintf("No inputs.weirs: sites with under %g m of head are not found.", s.Search.MinTerrainHeadM)},
	} {
		if !a.given {
			j.Notice("%s", a.text)
		}
	}
}
