// Package export writes a run's results for GIS programs and spreadsheets. It
// reads only the tables and the store, so it serves a merged run as well.
package export

import (
	"context"
	"os"
	"path/filepath"
	"slices"

	"github.com/paulmach/orb/encoding/wkb"

	"github.com/headrace/headrace/gis/crs"
	"github.com/headrace/headrace/gis/vector"
	"github.com/headrace/headrace/pipeline/internal/parallel"
	"github.com/headrace/headrace/pipeline/internal/runfolder"
	"github.com/headrace/headrace/pipeline/internal/runfolder/tables"
	"github.com/headrace/headrace/pipeline/internal/site"
	"github.com/headrace/headrace/pipeline/internal/survey/env"
	"github.com/headrace/headrace/pipeline/internal/survey/notice"
)

// What a run folder gains.
const (
	gisFolder      = "gis"
	geoPackageName = "survey.gpkg"
	workbookName   = "survey.xlsx"
)

func wants(e env.Env, format string) bool { return slices.Contains(e.Survey.Output.Exports, format) }

func wantsGIS(e env.Env) bool {
	return wants(e, "geoparquet") || wants(e, "geopackage") || wants(e, "geojson")
}

// KeepOutlines puts each site's catchment where the store will keep it, if a
// GIS output is wanted.
func KeepOutlines(e env.Env, sites []site.Site) {
	if !wantsGIS(e) {
		return
	}
	for i := range sites {
		s := &sites[i]
		if s.Polygon == nil {
			continue
		}
		t, err := crs.NewTransform(s.PolygonCRS, e.CRS)
		if err != nil {
			continue // The locate stage has refused such a pair.
		}
		outline, err := t.Geometry(s.Polygon)
		if err != nil {
			s.Warn("its catchment cannot be drawn in %s", e.CRS)
			continue
		}
		s.Outline = wkb.MustMarshal(outline)
	}
}

// exporter reads what is to be exported, and lists the files to write.
type exporter struct {
	env.Env
	folder  tables.Folder
	runDir  string // that holds the store
	summary runfolder.Summary
	notices notice.List
}

// A task writes one file. Tasks run at the same time.
type task func() (notice.List, error)

// Write exports the tables of a folder, with the store of the run folder runDir.
func Write(ctx context.Context, e env.Env, folder tables.Folder, runDir string, summary runfolder.Summary) (notice.List, error) {
	if len(e.Survey.Output.Exports) == 0 {
		return nil, nil
	}
	x := &exporter{Env: e, folder: folder, runDir: runDir, summary: summary}
	tasks, err := x.tasks(ctx)
	if err != nil {
		return nil, err
	}
	notices := make([]notice.List, len(tasks))
	advance := e.Progress("export", len(tasks))
	err = parallel.Each(ctx, e.Workers, len(tasks), func(i int) (err error) {
		defer advance(1)
		notices[i], err = tasks[i]()
		return err
	})
	return notice.Merge(append(notices, x.notices)...), err
}

func (x *exporter) tasks(ctx context.Context) (tasks []task, err error) {
	schemes, err := x.bestRows(ctx, tables.Schemes.ScanRecords)
	if err != nil {
		return nil, err
	}
	// The workbook takes longest, so it starts first.
	if wants(x.Env, "xlsx") {
		sheets, err := x.readSheets(ctx, schemes)
		if err != nil {
			return nil, err
		}
		path := filepath.Join(x.folder.Dir, workbookName)
		tasks = append(tasks, func() (notice.List, error) { return nil, writeWorkbook(ctx, path, sheets) })
	}
	if !wantsGIS(x.Env) {
		return tasks, nil
	}
	layers, err := x.readLayers(ctx, schemes)
	if err != nil {
		return nil, err
	}
	files, err := x.gisTasks(ctx, layers)
	return append(tasks, files...), err
}

// gisTasks returns the writing of each file. A layer with nothing to draw has
// no file of its own, but keeps its place in the GeoPackage.
func (x *exporter) gisTasks(ctx context.Context, layers []*layer) (tasks []task, err error) {
	drawn := slices.DeleteFunc(slices.Clone(layers), func(l *layer) bool { return !l.drawn })
	if len(drawn) == 0 {
		return nil, nil
	}
	dir := filepath.Join(x.folder.Dir, gisFolder)
	if wants(x.Env, "geopackage") {
		var outputs []vector.Output
		for _, l := range layers {
			outputs = append(outputs, l.output(ctx, x.CRS))
		}
		path := filepath.Join(dir, geoPackageName)
		tasks = append(tasks, func() (notice.List, error) { return nil, vector.WriteGeoPackage(path, outputs...) })
	}
	wantsGeoJSON := wants(x.Env, "geojson")
	toDegrees, err := crs.NewTransform(x.CRS, crs.WGS84())
	if wantsGeoJSON && err != nil {
		wantsGeoJSON = false
		x.notices.Addf("no GeoJSON was written, since it must be in longitude and latitude: %v", err)
	}
	for _, l := range drawn {
		if wantsGeoJSON {
			tasks = append(tasks, func() (notice.List, error) { return l.writeGeoJSON(ctx, dir, x.CRS, toDegrees) })
		}
		if wants(x.Env, "geoparquet") {
			tasks = append(tasks, func() (notice.List, error) { return nil, l.writeGeoParquet(x.folder) })
		}
	}
	return tasks, os.MkdirAll(dir, 0o777)
}
