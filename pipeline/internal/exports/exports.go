// Package exports writes a run's results for GIS programs and spreadsheets. It
// reads only the tables and the store, so it serves a merged run as well.
package exports

import (
	"context"
	"os"
	"path/filepath"
	"slices"

	"github.com/paulmach/orb/encoding/wkb"

	"github.com/headrace/headrace/gis/crs"
	"github.com/headrace/headrace/gis/vector"
	"github.com/headrace/headrace/pipeline/internal/job"
	"github.com/headrace/headrace/pipeline/internal/pool"
	"github.com/headrace/headrace/pipeline/internal/site"
)

// What a run folder gains.
const (
	gisFolder      = "gis"
	geoPackageName = "survey.gpkg"
	workbookName   = "survey.xlsx"
)

func wants(j *job.Job, format string) bool { return slices.Contains(j.Survey.Output.Exports, format) }

func wantsGIS(j *job.Job) bool {
	return wants(j, "geoparquet") || wants(j, "geopackage") || wants(j, "geojson")
}

// KeepOutlines puts each site's catchment where the store will keep it, if a
// GIS output is wanted.
func KeepOutlines(j *job.Job, sites []site.Site) {
	if !wantsGIS(j) {
		return
	}
	for i := range sites {
		s := &sites[i]
		if s.Polygon == nil {
			continue
		}
		t, err := crs.NewTransform(s.PolygonCRS, j.CRS)
		if err != nil {
			continue // the locate stage has refused such a pair
		}
		if g, err := t.Geometry(s.Polygon); err != nil {
			s.Warn("its catchment cannot be drawn in %s", j.CRS)
		} else {
			s.Outline = wkb.MustMarshal(g)
		}
	}
}

// Write exports the tables in j.Dir, with the store of the run folder runDir.
func Write(ctx context.Context, j *job.Job, runDir string) error {
	if len(j.Survey.Output.Exports) == 0 {
		return nil
	}
	schemes, err := readRanked(j, "schemes")
	if err != nil {
		return err
	}
	var tasks []func() error
	if wantsGIS(j) {
		layers, err := readLayers(ctx, j, runDir, schemes)
		if err == nil {
			tasks, err = gisTasks(ctx, j, layers)
		}
		if err != nil {
			return err
		}
	}
	if wants(j, "xlsx") {
		sheets, err := readSheets(j, schemes)
		if err != nil {
			return err
		}
		tasks = slices.Insert(tasks, 0, func() error { return writeWorkbook(ctx, j, sheets) })
	}
	advance := j.Progress("export", len(tasks))
	return pool.Each(ctx, j.Workers, len(tasks), func(i int) error {
		defer advance(1)
		return tasks[i]()
	})
}

// gisTasks returns the writing of each file. A layer with nothing to draw has
// no file of its own, but keeps its place in the GeoPackage.
func gisTasks(ctx context.Context, j *job.Job, layers []*layer) (tasks []func() error, err error) {
	drawn := slices.DeleteFunc(slices.Clone(layers), func(l *layer) bool { return !l.drawn })
	if len(drawn) == 0 {
		return nil, nil
	}
	dir := filepath.Join(j.Dir, gisFolder)
	if wants(j, "geopackage") {
		var outputs []vector.Output
		for _, l := range layers {
			outputs = append(outputs, l.output(ctx, j.CRS))
		}
		tasks = append(tasks, func() error { return vector.WriteGeoPackage(filepath.Join(dir, geoPackageName), outputs...) })
	}
	toDegrees, noDegrees := crs.NewTransform(j.CRS, crs.WGS84())
	if wants(j, "geojson") && noDegrees != nil {
		j.Notice("no GeoJSON was written, since it must be in longitude and latitude: %v", noDegrees)
	}
	for _, l := range drawn {
		if wants(j, "geojson") && noDegrees == nil {
			tasks = append(tasks, func() error { return l.writeGeoJSON(ctx, j, toDegrees) })
		}
		if wants(j, "geoparquet") {
			tasks = append(tasks, func() error { return l.writeGeoParquet(j) })
		}
	}
	return tasks, os.MkdirAll(dir, 0o777)
}
