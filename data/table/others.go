package table

import (
	"slices"

	"github.com/apache/arrow/go/v15/arrow"
	"github.com/apache/arrow/go/v15/arrow/array"
	"github.com/apache/arrow/go/v15/arrow/memory"
)

// Others returns the columns that are neither in [Options.Known] nor geometry, in order.
func (t *Table) Others() []int {
	known := make([]bool, len(t.Columns))
	for _, name := range t.options.Known {
		if col := t.Column(name); col >= 0 {
			known[col] = true
		}
	}
	var others []int
	for col := range t.Columns {
		if !known[col] && !slices.Contains(t.geometry, col) {
			others = append(others, col)
		}
	}
	return others
}

// Record returns the given rows and columns as text, to carry a user's own
// columns through to a result. Empty cells are null, as is all of a row of -1.
// A column whose name is in taken, in any case or spacing, gets the prefix
// "input_". With no rows, the record serves for its schema.
func (t *Table) Record(rows, cols []int, taken ...string) arrow.Record {
	reserved, used := map[string]bool{}, map[string]bool{}
	for _, name := range taken {
		reserved[key(name)], used[key(name)] = true, true
	}
	for _, col := range cols {
		used[key(t.Columns[col])] = true
	}
	fields, arrays := make([]arrow.Field, len(cols)), make([]arrow.Array, len(cols))
	b := array.NewStringBuilder(memory.DefaultAllocator)
	for i, col := range cols {
		name := t.Columns[col]
		if reserved[key(name)] {
			for used[key(name)] {
				name = "input_" + name
			}
			used[key(name)] = true
		}
		b.Reserve(len(rows))
		for _, row := range rows {
			if row < 0 || t.Text(row, col) == "" {
				b.AppendNull()
			} else {
				b.Append(t.Text(row, col))
			}
		}
		fields[i], arrays[i] = arrow.Field{Name: name, Type: arrow.BinaryTypes.String, Nullable: true}, b.NewArray()
	}
	return array.NewRecord(arrow.NewSchema(fields, nil), arrays, int64(len(rows)))
}
