package tables

import (
	"strings"

	"github.com/apache/arrow/go/v15/arrow"
	"github.com/apache/arrow/go/v15/arrow/array"
	"github.com/apache/arrow/go/v15/arrow/memory"

	"github.com/headrace/headrace/data/batch"
	"github.com/headrace/headrace/pipeline/internal/site"
)

// Sites has a row for every site, whatever became of it. The user's other
// columns follow those of the site, so it is written with [CreateSites].
var Sites = Table[site.Site]{name: "sites", csv: true}

// SiteWarnings is a view of the sites table.
var SiteWarnings = view[SiteWarning](Sites)

// SiteWarning is what to check before relying on a site's figures.
type SiteWarning struct {
	SiteID   string `col:"site_id"`
	Warnings string `col:"warnings"`
}

// SitesWriter writes the sites table.
type SitesWriter struct {
	*Writer[site.Site]
	own     []string
	carried *arrow.Schema
}

// CreateSites starts the sites table, for sites that carry the named columns of
// the user's. One whose name is taken gets the prefix input_.
func CreateSites(f Folder, carried []string) (*SitesWriter, error) {
	own := Sites.columns()
	taken := map[string]bool{"": true}
	for _, name := range own {
		taken[name] = true
	}
	fields := make([]arrow.Field, len(carried))
	for i, name := range carried {
		for taken[strings.ToLower(name)] {
			name = "input_" + name
		}
		taken[strings.ToLower(name)] = true
		fields[i] = arrow.Field{Name: name, Type: arrow.BinaryTypes.String, Nullable: true}
	}
	w, err := Sites.create(f, arrow.NewSchema(append(Sites.Schema().Fields(), fields...), nil))
	if err != nil {
		return nil, err
	}
	return &SitesWriter{Writer: w, own: own, carried: arrow.NewSchema(fields, nil)}, nil
}

// Encode returns the rows of some sites. It shares the columns of stored, which
// holds the same sites as the store encodes them.
func (w *SitesWriter) Encode(sites []site.Site, stored arrow.Record) Batch[site.Site] {
	columns := make([]arrow.Array, w.carried.NumFields())
	for col := range columns {
		cells := array.NewStringBuilder(memory.DefaultAllocator)
		for i := range sites {
			carried := sites[i].Carried
			if col < len(carried) && carried[col] != "" {
				cells.Append(carried[col])
			} else {
				cells.AppendNull()
			}
		}
		columns[col] = cells.NewArray()
	}
	carried := array.NewRecord(w.carried, columns, int64(len(sites)))
	return Batch[site.Site]{batch.Beside(batch.Select(stored, w.own...), carried)}
}
