package locate

import (
	"errors"
	"fmt"
	"slices"

	"github.com/headrace/headrace/configs"
	"github.com/headrace/headrace/data/table"
	"github.com/headrace/headrace/gis/crs"
	"github.com/headrace/headrace/gis/vector"
	"github.com/headrace/headrace/pipeline/internal/site"
	"github.com/headrace/headrace/pipeline/internal/survey/env"
	"github.com/headrace/headrace/pipeline/internal/survey/input"
)

// MaxFaults bounds the faults listed for one table.
const MaxFaults = 20

// Request names a table of sites, or of other places such as gauges.
type Request struct {
	Setting string // such as inputs.sites
	Input   configs.Input
	// Catchments, if given, are joined to the rows.
	Catchments configs.Input

	// Further lists the columns, besides those of a site, that the caller reads.
	Further []string
}

// Table makes sites from the rows of a user's table.
type Table struct {
	Request
	inputs *input.Reader
	table  *table.Table
	shapes *vector.Layer // the table's own geometry, or nil

	idColumn, nameColumn int
	siteColumns          []int // the table's column for each of inputColumns, or -1
	carriedColumns       []int
	unitM                float64 // of its heads and lengths

	positions  []position  // by row
	catchments *catchments // nil if there are none
}

// ReadAll returns every row of a small table of places as a site in the CRS of
// the results. It also returns the table, for the request's further columns.
func ReadAll(r *input.Reader, req Request, results crs.CRS) ([]site.Site, *table.Table, error) {
	t, err := readTable(r, req)
	if err != nil {
		return nil, nil, env.BadInput(err)
	}
	src, err := t.place(results)
	if err != nil {
		return nil, nil, env.BadInput(err)
	}
	sites, err := src.Read(0, src.Count)
	return sites, t.table, err
}

// readTable reads and checks a whole table, and the catchments that go with it.
// Positions stay in their own systems until [Table.place].
func readTable(r *input.Reader, req Request) (*Table, error) {
	t := &Table{Request: req, inputs: r}
	var layer *vector.Layer
	var layerErr error
	if req.Catchments.Given() {
		layer, layerErr = r.Layer(catchmentsSetting, req.Catchments, "site_id")
	}
	if err := errors.Join(t.open(), layerErr); err != nil {
		return nil, err
	}
	if err := t.join(layer); err != nil {
		return nil, err
	}
	return t, nil
}

func (t *Table) open() (err error) {
	t.table, t.shapes, err = t.inputs.Places(t.Setting, t.Input, append(KnownColumns(), t.Further...))
	if err != nil {
		return err
	}
	var faults []error
	_, err = t.table.Require("site_id")
	faults = append(faults, err)
	var knownUnit bool
	t.unitM, knownUnit = lengthUnit(t.Input.Units)
	if !knownUnit {
		faults = append(faults, t.inputs.Survey.Errorf(t.Setting+".units", "%q is not a unit for heads and lengths; use m or ft", t.Input.Units))
	}
	if err := errors.Join(faults...); err != nil {
		return err
	}
	t.findColumns()
	return t.check()
}

func (t *Table) findColumns() {
	t.idColumn = t.table.Column("site_id")
	t.nameColumn = t.table.Column("name")
	for _, c := range inputColumns {
		t.siteColumns = append(t.siteColumns, t.table.Column(c.name))
	}
	// A position that is not an easting and northing is also kept as it was given.
	t.carriedColumns = t.table.Others()
	for _, name := range slices.Concat(lonColumns, latColumns, gridColumns) {
		if col := t.table.Column(name); col >= 0 && !slices.Contains(t.carriedColumns, col) {
			t.carriedColumns = append(t.carriedColumns, col)
		}
	}
	slices.Sort(t.carriedColumns)
}

// check reads every row once, so that a malformed table stops a run before any work.
func (t *Table) check() error {
	rows := t.table
	if rows.Len() == 0 {
		return fmt.Errorf("%s: the table has no sites", rows.Path)
	}
	var faults []error
	rowOf := make(map[string]int32, rows.Len())
	columns := findPositionColumns(rows)
	t.positions = make([]position, rows.Len())
	var s site.Site
	for row := range rows.Len() {
		faults = append(faults, t.fill(&s, row)...)
		if err := t.readPosition(&s, row, columns); err != nil {
			faults = append(faults, err)
		}
		first, seen := rowOf[s.ID]
		switch {
		case s.ID == "":
			faults = append(faults, rows.Errorf(row, t.idColumn, "is blank; every site needs an id"))
		case seen:
			faults = append(faults, rows.Errorf(row, t.idColumn, "%q is also the id of row %d; every site needs its own", s.ID, rows.Line(int(first))))
		default:
			rowOf[s.ID] = int32(row)
		}
		if len(faults) > MaxFaults {
			return errors.Join(append(faults[:MaxFaults], fmt.Errorf("%s: there are further faults", rows.Path))...)
		}
	}
	return errors.Join(faults...)
}

func (t *Table) id(row int) string { return t.table.Text(row, t.idColumn) }

func (t *Table) fill(s *site.Site, row int) (faults []error) {
	*s = site.New(t.id(row))
	s.Name = t.table.Text(row, t.nameColumn)
	for i, col := range t.siteColumns {
		if col < 0 {
			continue
		}
		if err := inputColumns[i].fill(s, t.table, row, col, t.unitM); err != nil {
			faults = append(faults, err)
		}
	}
	return faults
}

// place moves every position into the CRS of the results, and returns the sites.
// There are none if t is nil, or with an error.
func (t *Table) place(results crs.CRS) (*site.Source, error) {
	if t == nil {
		return site.FromSlice(nil), nil
	}
	if err := t.transformPositions(results); err != nil {
		return site.FromSlice(nil), err
	}
	src := &site.Source{Count: t.table.Len(), ID: t.id, Read: t.read}
	for _, col := range t.carriedColumns {
		src.Carried = append(src.Carried, t.table.Columns[col])
	}
	return src, nil
}

func (t *Table) read(from, to int) ([]site.Site, error) {
	sites := make([]site.Site, to-from)
	for i := range sites {
		s := &sites[i]
		row := from + i
		if faults := t.fill(s, row); faults != nil {
			return nil, env.BadInput(errors.Join(faults...))
		}
		t.positions[row].copyTo(s)
		if t.catchments != nil {
			t.catchments.copyTo(s, row)
		}
		for _, col := range t.carriedColumns {
			s.Carried = append(s.Carried, t.table.Text(row, col))
		}
	}
	return sites, nil
}
