package records

import (
	"fmt"
	"time"

	"github.com/headrace/headrace/data/internal/source"
	"github.com/headrace/headrace/data/table"
)

// A Record is one gauge's mean flow on each of a run of days.
type Record struct {
	Start   time.Time // the first day, at midnight UTC
	FlowM3S []float64 // NaN on a day with no flow recorded
	Flags   []string  // the publisher's quality code for each day; nil if there are none
	Station string    // the id that the file states, if any
	Notices []string  // what was assumed; each names the file
}

// Options say what a file does not. In Columns, the names to give are date,
// flow and flag.
type Options struct {
	table.Options `yaml:",inline"`
	Units         string `yaml:"units" doc:"Unit of flow where the file states none: m3/s, l/s, cfs, Ml/d, m3/d or mm/d."`

	// Station is the gauge's id. It picks the rows or the column of a file that holds several.
	Station string `yaml:"-"`
	// AreaKM2 is the catchment's area, which turns a depth of runoff into a flow.
	AreaKM2 float64 `yaml:"-"`
	// LeastMeanM3S and MostMeanM3S bound the mean flow that the gauge can have.
	// They decide a unit that nothing states; without them it is m³/s.
	LeastMeanM3S float64 `yaml:"-"`
	MostMeanM3S  float64 `yaml:"-"`
}

// Read reads the record in a file, which may be gzipped. It refuses repeated
// or unordered dates, naming the row, and a file that holds no mean flows.
func Read(path string, o Options) (*Record, error) {
	data, err := source.Load(path)
	if err != nil {
		return nil, fmt.Errorf("%s: %w", path, err)
	}
	return parse(path, data, o)
}

func parse(path string, data []byte, o Options) (*Record, error) {
	r := &reader{path: path, options: o}
	if err := r.open(data); err != nil {
		return nil, err
	}
	readings, err := r.readings()
	if err == nil {
		err = r.toDays(readings)
	}
	if err != nil {
		return nil, err
	}
	return &r.record, nil
}
