package publish

import (
	"strings"

	"github.com/apache/arrow/go/v15/arrow"
	"github.com/apache/arrow/go/v15/arrow/array"
	"github.com/apache/arrow/go/v15/arrow/memory"

	"github.com/headrace/headrace/data/batch"
	"github.com/headrace/headrace/pipeline/internal/site"
	"github.com/headrace/headrace/pipeline/internal/store"
)

// siteColumns lays out the sites table: a site's public columns, then the user's.
type siteColumns struct {
	public  []string
	carried *arrow.Schema
}

// SiteSchema returns the columns that every sites table has.
func SiteSchema() *arrow.Schema { return newSiteColumns(nil).record(nil, store.Encode(nil)).Schema() }

func newSiteColumns(carried []string) siteColumns {
	var c siteColumns
	taken := map[string]bool{"": true}
	for _, f := range batch.Schema[site.Site]().Fields() {
		if !strings.HasPrefix(f.Name, "_") {
			c.public = append(c.public, f.Name)
			taken[f.Name] = true
		}
	}
	fields := make([]arrow.Field, len(carried))
	for i, name := range carried {
		for taken[strings.ToLower(name)] {
			name = "input_" + name
		}
		taken[strings.ToLower(name)] = true
		fields[i] = arrow.Field{Name: name, Type: arrow.BinaryTypes.String, Nullable: true}
	}
	c.carried = arrow.NewSchema(fields, nil)
	return c
}

func (c siteColumns) record(sites []site.Site, b store.Batch) arrow.Record {
	arrays := make([]arrow.Array, c.carried.NumFields())
	for col := range arrays {
		cells := array.NewStringBuilder(memory.DefaultAllocator)
		for i := range sites {
			if carried := sites[i].Carried; col < len(carried) && carried[col] != "" {
				cells.Append(carried[col])
			} else {
				cells.AppendNull()
			}
		}
		arrays[col] = cells.NewArray()
	}
	return batch.Beside(batch.Select(b.Sites, c.public...), array.NewRecord(c.carried, arrays, int64(len(sites))))
}
