package table

import (
	"errors"
	"fmt"
	"slices"
	"strconv"
	"sync"

	"github.com/headrace/headrace/data/internal/cell"
	"github.com/headrace/headrace/data/internal/source"
)

// A Table is a header and its rows. Rows and columns count from 0. A column of
// -1, as [Table.Column] returns for an absent name, is blank in every row.
type Table struct {
	Path    string
	Columns []string // as typed
	Notices []string // what was assumed or skipped; each names the file

	options  Options
	wanted   map[string]bool
	grid     *grid
	rows     []gridRow
	sources  []int          // the grid's column for each of Columns
	index    map[string]int // by key
	styles   []columnStyle
	shapes   []shapeColumn // the geometry columns of a Parquet file, primary first
	geometry []int         // the columns that were read as geometry

	marksOnce sync.Once
	marks     cell.Marks // the decimal marks that the table's columns prove
}

// Read reads a table, and tells its format from its content.
func Read(path string, o Options) (*Table, error) {
	data, err := source.Load(path)
	if err != nil {
		return nil, fmt.Errorf("%s: %w", path, err)
	}
	return Parse(path, data, o)
}

// Parse is [Read] for uncompressed content in memory. It takes over data, which
// the caller must not use again. Messages call the table name.
func Parse(name string, data []byte, o Options) (*Table, error) {
	t := newTable(name, o)
	if err := t.parse(data); err != nil {
		return nil, fmt.Errorf("%s: %w", name, err)
	}
	t.noteMisspellings()
	return t, nil
}

func newTable(name string, o Options) *Table {
	return &Table{Path: name, options: o, wanted: o.wanted(), index: map[string]int{}}
}

func (t *Table) parse(data []byte) (err error) {
	o := &t.options
	if err := o.Validate(); err != nil {
		return err
	}
	switch {
	case len(data) > source.MaxBytes:
		return source.ErrTooLarge
	case source.IsParquet(data):
		return t.parseParquet(data)
	case source.IsZip(data):
		err = t.parseWorkbook(data)
	case source.IsOldExcel(data):
		return errors.New("this is an old .xls or a password-protected workbook; save it as plain .xlsx, or run: soffice --convert-to xlsx FILE")
	default:
		var notice string
		if data, notice, err = source.Decode(data, o.Encoding, o.setting("encoding")); err != nil {
			return err
		}
		if notice != "" {
			t.notef("%s", notice)
		}
		t.grid, err = readDelimited(data, o)
	}
	if err != nil {
		return err
	}
	return t.takeHeader()
}

// Len returns the number of rows, without the header and empty rows.
func (t *Table) Len() int { return len(t.rows) }

// Line returns the row's number as an editor or a spreadsheet shows it.
func (t *Table) Line(row int) int { return int(t.rows[row].line) }

// Column returns the position of a column, or -1 if there is none. It ignores
// case, spacing and punctuation, and follows [Options.Columns].
func (t *Table) Column(name string) int {
	if col, ok := t.index[key(name)]; ok {
		return col
	}
	return -1
}

// Require is [Table.Column] with an error that says how to supply the column.
func (t *Table) Require(name string) (int, error) {
	if col := t.Column(name); col >= 0 {
		return col, nil
	}
	return -1, fmt.Errorf("%s: there is no column %s among %s; rename a column, or name it in %s.%s",
		t.Path, name, listed(t.Columns), t.options.setting("columns"), name)
}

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

// Text returns a cell as typed, without the space round it.
func (t *Table) Text(row, col int) string {
	if col < 0 {
		return ""
	}
	return t.grid.cell(t.rows[row], t.sources[col])
}

// Blank reports whether a cell is empty or spells a missing value, as NA does.
func (t *Table) Blank(row, col int) bool { return cell.Blank(t.Text(row, col)) }

// Bool reads a cell as yes or no. A blank is not given.
func (t *Table) Bool(row, col int) (value, given bool, err error) {
	text := t.Text(row, col)
	if cell.Blank(text) {
		return false, false, nil
	}
	value, given = cell.Bool(text)
	if !given {
		return false, false, t.Errorf(row, col, "%s is neither yes nor no; correct the cell or leave it blank", quote(text))
	}
	return value, true, nil
}

// Errorf returns an error that names the file, the row and, unless it is -1, the column.
func (t *Table) Errorf(row, col int, format string, args ...any) error {
	place := fmt.Sprintf("%s: row %d", t.Path, t.Line(row))
	if col >= 0 {
		place += ", " + t.Columns[col]
	}
	return fmt.Errorf("%s: %w", place, fmt.Errorf(format, args...))
}

func (t *Table) notef(format string, args ...any) {
	t.Notices = append(t.Notices, t.Path+": "+fmt.Sprintf(format, args...))
}

// quote shortens a user's text for a message.
func quote(text string) string {
	if len(text) > 60 {
		return fmt.Sprintf("%.50q...", text)
	}
	return strconv.Quote(text)
}
