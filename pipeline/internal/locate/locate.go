// Package locate reads the user's sites and joins them to their catchments.
package locate

import (
	"errors"
	"fmt"
	"slices"

	"github.com/headrace/headrace/configs"
	"github.com/headrace/headrace/data/table"
	"github.com/headrace/headrace/gis/vector"
	"github.com/headrace/headrace/pipeline/internal/job"
	"github.com/headrace/headrace/pipeline/internal/site"
)

// maxFaults bounds the faults listed for one table.
const maxFaults = 20

// Request names a table of sites.
type Request struct {
	Setting string // such as inputs.sites
	Input   configs.Input
	// Required lists the columns, besides site_id, that the table must have.
	Required []string
	// Catchments are joined to the sites. For inputs.sites they default to the
	// survey's own, and stand for the sites if no table is given.
	Catchments configs.Input
}

// reader makes sites from the rows of a table.
type reader struct {
	job *job.Job
	Request
	table    *table.Table
	shapes   *vector.Layer // the table's own geometry, or nil
	id, name int
	columns  []int // the table's column for each of inputColumns
	others   []int
	unitM    float64

	places     []place     // by row
	catchments *catchments // nil if there are none
}

// Open reads and checks a whole table of sites, and the catchments that go with
// it. It gives positions in j.CRS, which it sets from the inputs if need be.
func Open(j *job.Job, req Request) (*site.Source, error) {
	if req.Setting == "inputs.sites" && !req.Catchments.Given() {
		req.Catchments = j.Survey.Inputs.Catchments
	}
	if !req.Input.Given() {
		req.Setting = catchmentsSetting
		req.Input = req.Catchments
		req.Catchments = configs.Input{}
	}
	r := &reader{job: j, Request: req}
	var layer *vector.Layer
	var layerErr error
	if req.Catchments.Given() {
		layer, layerErr = j.ReadLayer(catchmentsSetting, req.Catchments, "site_id")
	}
	err := errors.Join(r.openTable(), layerErr)
	if err == nil {
		err = r.join(layer)
	}
	if err == nil {
		err = r.settlePlaces()
	}
	if err != nil {
		return nil, job.BadInput(err)
	}
	src := &site.Source{Count: r.table.Len(), Read: r.read}
	for _, col := range r.others {
		src.Carried = append(src.Carried, r.table.Columns[col])
	}
	return src, nil
}

func (r *reader) openTable() (err error) {
	if r.table, r.shapes, err = r.job.ReadPlaces(r.Setting, r.Input, KnownColumns()); err != nil {
		return err
	}
	t := r.table
	r.id = t.Column("site_id")
	r.name = t.Column("name")
	r.others = t.Others()
	var faults []error
	for _, name := range append([]string{"site_id"}, r.Required...) {
		_, err := t.Require(name)
		faults = append(faults, err)
	}
	var ok bool
	r.unitM, ok = lengthUnit(r.Input.Units)
	if !ok {
		faults = append(faults, r.job.Survey.Errorf(r.Setting+".units", "%q is not a unit for heads and lengths; use m or ft", r.Input.Units))
	}
	if err := errors.Join(faults...); err != nil {
		return err
	}
	for _, c := range inputColumns {
		r.columns = append(r.columns, t.Column(c.name))
	}
	for _, name := range slices.Concat(lonColumns, latColumns, gridColumns) {
		if col := t.Column(name); col >= 0 && !slices.Contains(r.others, col) {
			r.others = append(r.others, col)
		}
	}
	slices.Sort(r.others)
	return r.check()
}

// check reads every row once, so that a malformed table stops a run before any work.
func (r *reader) check() error {
	t := r.table
	if t.Len() == 0 {
		return fmt.Errorf("%s: the table has no sites", t.Path)
	}
	var faults []error
	rows := make(map[string]int32, t.Len())
	positions := findPositionColumns(t)
	r.places = make([]place, t.Len())
	var s site.Site
	for row := range t.Len() {
		faults = append(faults, r.fill(&s, row)...)
		if err := r.readPlace(&s, row, positions); err != nil {
			faults = append(faults, err)
		}
		if first, seen := rows[s.ID]; s.ID == "" {
			faults = append(faults, t.Errorf(row, r.id, "is blank; every site needs an id"))
		} else if seen {
			faults = append(faults, t.Errorf(row, r.id, "%q is also the id of row %d; every site needs its own", s.ID, t.Line(int(first))))
		} else {
			rows[s.ID] = int32(row)
		}
		if len(faults) > maxFaults {
			return errors.Join(append(faults[:maxFaults], fmt.Errorf("%s: there are further faults", t.Path))...)
		}
	}
	return errors.Join(faults...)
}

func (r *reader) fill(s *site.Site, row int) (faults []error) {
	*s = site.New(r.table.Text(row, r.id))
	s.Name = r.table.Text(row, r.name)
	for i, col := range r.columns {
		if col < 0 {
			continue
		}
		if err := inputColumns[i].fill(s, r.table, row, col, r.unitM); err != nil {
			faults = append(faults, err)
		}
	}
	return faults
}

func (r *reader) read(from, to int) ([]site.Site, error) {
	sites := make([]site.Site, to-from)
	for i := range sites {
		s := &sites[i]
		row := from + i
		if faults := r.fill(s, row); faults != nil {
			return nil, job.BadInput(errors.Join(faults...))
		}
		r.places[row].give(s)
		if r.catchments != nil {
			r.catchments.give(s, row)
		}
		for _, col := range r.others {
			s.Carried = append(s.Carried, r.table.Text(row, col))
		}
	}
	return sites, nil
}
