package tables

import (
	"maps"
	"path/filepath"
	"strconv"

	"github.com/apache/arrow/go/v15/arrow"

	"github.com/headrace/headrace/data/batch"
	"github.com/headrace/headrace/data/output"
	"github.com/headrace/headrace/gis/crs"
	"github.com/headrace/headrace/pipeline/internal/runfolder"
	"github.com/headrace/headrace/pipeline/internal/survey/env"
)

// Folder is a folder being written, with what each of its tables says of itself.
type Folder struct {
	Dir string

	crs      crs.CRS
	metadata map[string]string
}

// NewFolder returns the folder dir, for results in the money and CRS of e.
func NewFolder(dir string, e env.Env) Folder {
	metadata := map[string]string{"format_version": strconv.Itoa(runfolder.FormatVersion)}
	if money := e.Survey.Money; money.Currency != "" {
		metadata["currency"] = money.Currency
		metadata["price_year"] = strconv.Itoa(money.PriceYear)
	}
	if e.CRS.Known() {
		metadata["crs"] = e.CRS.Definition()
		metadata["crs_geographic"] = strconv.FormatBool(e.CRS.Geographic())
	}
	return Folder{Dir: dir, crs: e.CRS, metadata: metadata}
}

// WithRates returns the folder for tables that also state the rates of their
// first scenario.
func (f Folder) WithRates(hurdle, discount float64) Folder {
	f.metadata = maps.Clone(f.metadata)
	f.metadata["hurdle_rate"] = strconv.FormatFloat(hurdle, 'f', -1, 64)
	f.metadata["discount_rate"] = strconv.FormatFloat(discount, 'f', -1, 64)
	return f
}

// GeometryColumn holds the WKB of a GeoParquet file.
const GeometryColumn = "geometry"

// CreateLayer starts a GeoParquet file whose columns are not those of any one table.
func (f Folder) CreateLayer(name string, schema *arrow.Schema) (*output.Writer, error) {
	return f.create(name, schema, output.Options{Geometry: []string{GeometryColumn}})
}

func (f Folder) create(name string, schema *arrow.Schema, o output.Options) (*output.Writer, error) {
	o.Metadata = f.metadata
	o.CRS = f.crs
	return output.Create(filepath.Join(f.Dir, filepath.FromSlash(name)), schema, o)
}

// Batch is some rows of a table, encoded. Encoding is safe for concurrent use,
// and writing is not, so the two are apart.
type Batch[Row any] struct{ record arrow.Record }

// Encode returns rows as a batch, which shares no memory with them.
func Encode[Row any](rows []Row) Batch[Row] { return Batch[Row]{batch.Encode(rows)} }

// Writer writes a long table, batch by batch.
type Writer[Row any] struct{ files *output.Writer }

// Create starts the table in a folder.
func (t Table[Row]) Create(f Folder) (*Writer[Row], error) { return t.create(f, t.Schema()) }

func (t Table[Row]) create(f Folder, schema *arrow.Schema) (*Writer[Row], error) {
	o := output.Options{CSV: t.csv}
	if t.geometry {
		o.Geometry = []string{GeometryColumn}
	}
	files, err := f.create(t.name, schema, o)
	if err != nil {
		return nil, err
	}
	return &Writer[Row]{files}, nil
}

// Write adds a batch.
func (w *Writer[Row]) Write(b Batch[Row]) error { return w.files.Write(b.record) }

// Close completes the table's files, or removes them if anything failed.
func (w *Writer[Row]) Close() error { return w.files.Close() }

// Write writes a whole table to a folder.
func (t Table[Row]) Write(f Folder, rows []Row) error {
	w, err := t.Create(f)
	if err != nil {
		return err
	}
	if err := w.Write(Encode(rows)); err != nil {
		_ = w.Close() // It repeats the error.
		return err
	}
	return w.Close()
}

// WriteIfAny is Write for a table that is left out when it has no rows.
func (t Table[Row]) WriteIfAny(f Folder, rows []Row) error {
	if len(rows) == 0 {
		return nil
	}
	return t.Write(f, rows)
}
