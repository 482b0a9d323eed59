// Package tables owns every table of a result folder: its name, its row, its
// reader and its writer. No other package names a table's file.
package tables

import (
	"fmt"
	"path/filepath"
	"strings"

	"github.com/apache/arrow/go/v15/arrow"

	"github.com/headrace/headrace/data/batch"
)

// Table is one table of a result folder. The tags of Row give its columns.
type Table[Row any] struct {
	name     string
	csv      bool // it has a CSV twin beside its Parquet file
	geometry bool // its column named geometry makes it GeoParquet
}

// Name returns the table's name, which is its file's without the extension.
func (t Table[Row]) Name() string { return t.name }

// File returns the table's Parquet file, as a manifest lists it.
func (t Table[Row]) File() string { return t.name + ".parquet" }

// Path returns the table's Parquet file in the folder dir.
func (t Table[Row]) Path(dir string) string { return filepath.Join(dir, filepath.FromSlash(t.File())) }

// Schema returns the table's columns.
func (t Table[Row]) Schema() *arrow.Schema {
	// A column that starts with an underscore is for the store alone.
	var fields []arrow.Field
	for _, f := range batch.Schema[Row]().Fields() {
		if !strings.HasPrefix(f.Name, "_") {
			fields = append(fields, f)
		}
	}
	return arrow.NewSchema(fields, nil)
}

func (t Table[Row]) columns() []string {
	var names []string
	for _, f := range t.Schema().Fields() {
		names = append(names, f.Name)
	}
	return names
}

// view returns a table for reading some of the columns of another. It panics on
// a column that the whole table lacks, which is a fault in the program.
func view[Part, Row any](whole Table[Row]) Table[Part] {
	part := Table[Part]{name: whole.name}
	schema := whole.Schema()
	for _, column := range part.columns() {
		if !schema.HasField(column) {
			panic(fmt.Sprintf("table %s has no column %s", whole.name, column))
		}
	}
	return part
}

// Described is any table, for the reference of columns.
type Described interface {
	Name() string
	Schema() *arrow.Schema
}

// All returns every table, in the order of the reference.
func All() []Described {
	return []Described{
		Sites, Schemes, Curves, FDC,
		Accuracy, BuiltSchemes, Comparison, CostShares, Deployment, Envelope, Forms, Funnel, GaugeCurves, GaugeYears,
		Gauges, Plants, Rivers, SampleEstimate, Sensitivity, SizeClasses,
	}
}
