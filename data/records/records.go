package records

import (
	"fmt"
	"os"
	"path/filepath"
	"strings"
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
	Units         string `yaml:"units" doc:"Unit of flow: m3/s, l/s, cfs, Ml/d or m3/d. If unset, the file's own, or else m3/s."`
}

// Read reads the record in a file, which may be gzipped. It refuses repeated
// or unordered dates and negative flows, naming the row.
func Read(path string, o Options) (*Record, error) {
	data, err := source.Load(path)
	if err != nil {
		return nil, fmt.Errorf("%s: %w", path, err)
	}
	return parse(path, data, o)
}

func parse(path string, data []byte, o Options) (*Record, error) {
	r := &reader{path: path, options: o}
	if source.IsText(data) {
		// Notices of encoding are dropped, as no name in a record is used.
		text, _, err := source.Decode(data, o.Encoding, r.setting("encoding"))
		if err == nil {
			r.options.Encoding = ""
			data, err = r.cutPreamble(text)
		}
		if err != nil {
			return nil, fmt.Errorf("%s: %w", path, err)
		}
	}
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

// Find returns the path of each gauge's record in dir, or "" where it has none.
// A record is named after its gauge's id, with any extension; ids match as in
// [table.JoinIDs]. Two records of one gauge are an error.
func Find(dir string, ids []string) ([]string, error) {
	entries, err := os.ReadDir(dir)
	if err != nil {
		return nil, fmt.Errorf("the folder of flow records cannot be read: %w", err)
	}
	var stems, names []string
	twins := map[string][]string{}
	for _, e := range entries {
		if name := e.Name(); !e.IsDir() && name[0] != '.' {
			stem := name
			if ext := filepath.Ext(stem); strings.EqualFold(ext, ".gz") {
				stem = strings.TrimSuffix(stem, ext)
			}
			stem = strings.TrimSuffix(stem, filepath.Ext(stem))
			stems = append(stems, stem)
			names = append(names, name)
			twins[stem] = append(twins[stem], name)
		}
	}
	paths := make([]string, len(ids))
	for i, j := range table.JoinIDs(ids, stems) {
		if j < 0 {
			continue
		}
		if same := twins[stems[j]]; len(same) > 1 {
			return nil, fmt.Errorf("%s: gauge %s has more than one record (%s); keep one", dir, ids[i], strings.Join(same, ", "))
		}
		paths[i] = filepath.Join(dir, names[j])
	}
	return paths, nil
}
