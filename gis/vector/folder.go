package vector

import (
	"errors"
	"fmt"
	"path/filepath"
	"slices"
	"strings"

	"github.com/paulmach/orb"

	"github.com/headrace/headrace/gis/crs"
	"github.com/headrace/headrace/gis/vector/internal/decode"
)

func (r *reader) readFolder(files folder) (*Layer, error) {
	var layers []file
	var names []string
	for _, f := range files {
		// An archive beside its unpacked content is not a second layer.
		_, unpacked := files.beside(f, ".shp")
		if isLayerFile(filepath.Base(f.path)) && !(unpacked && strings.EqualFold(filepath.Ext(f.path), ".zip")) {
			layers = append(layers, f)
			names = append(names, f.stem())
		}
	}
	slices.SortFunc(layers, func(a, b file) int { return strings.Compare(a.path, b.path) })
	if len(layers) == 0 {
		return nil, errors.New("it holds no .shp, .geojson or .gpkg file; check the path, or convert the content with ogr2ogr out.gpkg FILE")
	}
	if len(layers) == 1 {
		return r.readFile(layers[0], files)
	}
	if r.Layer == "" {
		return r.readEach(layers, files)
	}
	for _, f := range layers {
		if strings.EqualFold(f.stem(), r.Layer) || strings.EqualFold(filepath.Base(f.path), r.Layer) {
			r.Layer = ""
			return r.readFile(f, files)
		}
	}
	if strings.EqualFold(filepath.Ext(layers[0].path), ".gpkg") { // the same layer of each
		return r.readEach(layers, files)
	}
	return nil, decode.NoLayer(r.Layer, names)
}

// readEach makes one feature of each file, in the system of the first. A file that cannot be read fails alone.
func (r *reader) readEach(layers []file, files folder) (*Layer, error) {
	all := &Layer{PerFile: true}
	columns := map[string]bool{}
	var firstErr error
	noticed := 0
	for _, f := range layers {
		var feature Feature
		l, err := r.readFile(f, files)
		if errors.Is(err, errTooLarge) {
			return nil, err
		}
		if err == nil {
			if !all.CRS.Known() {
				all.CRS = l.CRS
			}
			for _, column := range l.Columns {
				if !columns[column] {
					columns[column] = true
					all.Columns = append(all.Columns, column)
				}
			}
			const maxNotices = 10
			if len(l.Notices) > 0 {
				noticed++
				if noticed <= maxNotices {
					all.Notices = append(all.Notices, filepath.Base(f.path)+": "+strings.Join(l.Notices, "; "))
				} else {
					all.Notices = append(all.Notices[:maxNotices], fmt.Sprintf("%d more files have notices", noticed-maxNotices))
				}
			}
			feature, err = l.single(all.CRS)
		}
		if err != nil {
			feature = Feature{Problem: fmt.Errorf("%s: %w", f.path, err)}
			if firstErr == nil {
				firstErr = fmt.Errorf("%s: %w", filepath.Base(f.path), err)
			}
		}
		feature.ID = f.stem()
		all.Features = append(all.Features, feature)
	}
	if !all.CRS.Known() {
		return nil, firstErr
	}
	all.Notices = append(all.Notices, fmt.Sprintf("each of its %d files was read as one feature, with the file's name as its id; to read one file as a layer, set layer", len(layers)))
	return all, nil
}

// single joins a layer's features into one, in the given system.
func (l *Layer) single(target crs.CRS) (Feature, error) {
	if len(l.Features) == 0 {
		return Feature{}, errors.New("the file has no feature; export it again")
	}
	f := l.Features[0]
	var parts orb.MultiPolygon
	for _, part := range l.Features {
		if part.Problem != nil {
			return part, nil
		}
		for _, column := range l.Columns {
			// GDAL, ArcGIS and GRASS give these names to the cell value of a traced raster.
			if len(l.Features) > 1 && part.Properties[column] == "0" && slices.Contains([]string{"dn", "gridcode", "value"}, strings.ToLower(column)) {
				return f, fmt.Errorf("a polygon with %s = 0 looks like the background of a traced raster; delete it", column)
			}
		}
		parts = append(parts, part.Polygons()...)
	}
	var err error
	if len(l.Features) > 1 {
		if len(parts) == 0 {
			return f, fmt.Errorf("the file has %d features where one is expected; to read it as a layer, set layer", len(l.Features))
		}
		if f.Geometry, err = mend(parts, nil); err != nil {
			return f, fmt.Errorf("its %d features do not make one polygon: %w", len(l.Features), err)
		}
	}
	t, err := crs.NewTransform(l.CRS, target)
	if err == nil {
		f.Geometry, err = t.Geometry(f.Geometry)
	}
	return f, err
}
