package export

import (
	"context"
	"errors"
	"path/filepath"

	"github.com/apache/arrow/go/v15/arrow"
	"github.com/apache/arrow/go/v15/arrow/array"
	"github.com/paulmach/orb"
	"github.com/paulmach/orb/encoding/wkb"

	"github.com/headrace/headrace/data/batch"
	"github.com/headrace/headrace/gis/crs"
	"github.com/headrace/headrace/gis/vector"
	"github.com/headrace/headrace/pipeline/internal/runfolder/tables"
	"github.com/headrace/headrace/pipeline/internal/survey/notice"
)

// layer is rows of a table, each with a geometry in the CRS of the results.
type layer struct {
	name          string
	geometryType  string
	keepsUnplaced bool         // rows without geometry stay, so that totals hold
	drawn         bool         // some row has geometry
	empty         arrow.Record // no rows, for the columns
	runs          []run
}

// run is consecutive rows of a layer.
type run struct {
	attributes arrow.Record
	shapes     []orb.Geometry
}

// add takes the rows of rec for which shape is not nil.
func (l *layer) add(rec arrow.Record, shape func(row int) orb.Geometry) {
	if l.empty == nil {
		l.empty = rec.NewSlice(0, 0)
	}
	var shapes []orb.Geometry
	endRun := func(row int) {
		if len(shapes) > 0 {
			l.runs = append(l.runs, run{attributes: rec.NewSlice(int64(row-len(shapes)), int64(row)), shapes: shapes})
			shapes = nil
		}
	}
	for row := range int(rec.NumRows()) {
		g := shape(row)
		if g != nil || l.keepsUnplaced {
			shapes = append(shapes, g)
			l.drawn = l.drawn || g != nil
		} else {
			endRun(row)
		}
	}
	endRun(int(rec.NumRows()))
}

func kindOf(t arrow.DataType) (kind vector.Kind, isScalar bool) {
	switch t.ID() {
	case arrow.STRING:
		return vector.Text, true
	case arrow.FLOAT64, arrow.FLOAT32:
		return vector.Real, true
	case arrow.INT64, arrow.INT32:
		return vector.Integer, true
	case arrow.BOOL:
		return vector.Boolean, true
	}
	return 0, false
}

func valueAt(column arrow.Array, row int) any {
	if column.IsNull(row) {
		return nil
	}
	switch a := column.(type) {
	case *array.String:
		return a.Value(row)
	case *array.Float64:
		return a.Value(row)
	case *array.Float32:
		return float64(a.Value(row))
	case *array.Int64:
		return a.Value(row)
	case *array.Int32:
		return int64(a.Value(row))
	case *array.Boolean:
		return a.Value(row)
	}
	return nil
}

func (l *layer) output(ctx context.Context, c crs.CRS) vector.Output {
	o := vector.Output{Name: l.name, CRS: c, Type: l.geometryType}
	for _, f := range l.empty.Schema().Fields() {
		kind, _ := kindOf(f.Type)
		o.Fields = append(o.Fields, vector.Field{Name: f.Name, Kind: kind})
	}
	o.Rows = func(write func(orb.Geometry, []any) error) error {
		values := make([]any, len(o.Fields))
		for _, r := range l.runs {
			for row, g := range r.shapes {
				for col, column := range r.attributes.Columns() {
					values[col] = valueAt(column, row)
				}
				if err := errors.Join(write(g, values), ctx.Err()); err != nil {
					return err
				}
			}
		}
		return nil
	}
	return o
}

// writeGeoJSON leaves a feature that is off the globe without geometry, since
// one mistyped position must not fail a run.
func (l *layer) writeGeoJSON(ctx context.Context, dir string, from crs.CRS, toDegrees *crs.Transform) (notices notice.List, err error) {
	o := l.output(ctx, crs.WGS84())
	rows := o.Rows
	o.Rows = func(write func(orb.Geometry, []any) error) error {
		return rows(func(g orb.Geometry, values []any) error {
			g, err := toDegrees.Geometry(g)
			if err != nil {
				notices.Addf("%s.geojson has features without geometry, since their positions are impossible in %s", l.name, from)
			}
			return write(g, values)
		})
	}
	err = vector.WriteGeoJSON(filepath.Join(dir, l.name+".geojson"), o)
	return notices, err
}

func (l *layer) writeGeoParquet(folder tables.Folder) error {
	type shape struct {
		WKB []byte `col:"geometry"`
	}
	schema := batch.Beside(l.empty, batch.Encode[shape](nil)).Schema()
	w, err := folder.CreateLayer(gisFolder+"/"+l.name, schema)
	if err != nil {
		return err
	}
	for _, r := range l.runs {
		shapes := make([]shape, len(r.shapes))
		for i, g := range r.shapes {
			if g != nil {
				shapes[i].WKB = wkb.MustMarshal(g)
			}
		}
		if w.Write(batch.Beside(r.attributes, batch.Encode(shapes))) != nil {
			break // Close reports it
		}
	}
	return w.Close()
}
