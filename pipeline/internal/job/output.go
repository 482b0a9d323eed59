package job

import (
	"maps"
	"path/filepath"
	"strconv"

	"github.com/apache/arrow/go/v15/arrow"

	"github.com/headrace/headrace/data/output"
	"github.com/headrace/headrace/pipeline/internal/manifest"
)

// CreateTable starts the output table called name in the job's folder. It adds
// the format version, currency, price year and CRS to the metadata.
func (j *Job) CreateTable(name string, schema *arrow.Schema, o output.Options) (*output.Writer, error) {
	metadata := map[string]string{"format_version": strconv.Itoa(manifest.FormatVersion)}
	if m := j.Manifest; m.Currency != "" {
		metadata["currency"] = m.Currency
		metadata["price_year"] = strconv.Itoa(m.PriceYear)
	}
	if j.CRS.Known() {
		metadata["crs"] = j.CRS.Definition()
		metadata["crs_geographic"] = strconv.FormatBool(j.CRS.Geographic())
	}
	maps.Copy(metadata, o.Metadata)
	o.Metadata = metadata
	if !o.CRS.Known() {
		o.CRS = j.CRS
	}
	return output.Create(filepath.Join(j.Dir, name), schema, o)
}

// WriteTable writes a whole table as Parquet with its CSV twin.
func (j *Job) WriteTable(name string, rec arrow.Record) error {
	w, err := j.CreateTable(name, rec.Schema(), output.Options{CSV: true})
	if err != nil {
		return err
	}
	if err := w.Write(rec); err != nil {
		_ = w.Close()
		return err
	}
	return w.Close()
}
