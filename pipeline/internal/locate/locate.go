// Package locate reads the user's sites and joins them to their catchments.
package locate

import (
	"errors"
	"fmt"

	"github.com/headrace/headrace/configs"
	"github.com/headrace/headrace/data/table"
	"github.com/headrace/headrace/pipeline/internal/job"
	"github.com/headrace/headrace/pipeline/internal/site"
)

// maxFaults bounds the faults listed for one table.
const maxFaults = 20

// positionColumns are the other ways to say where a site is.
var positionColumns = []string{"lon", "lat"}

// Request names a table of sites.
type Request struct {
	Setting string // such as inputs.sites
	Input   configs.Input
	// Required lists the columns, besides site_id, that the table must have.
	Required []string
}

// reader makes sites from the rows of a table.
type reader struct {
	table    *table.Table
	id, name int
	columns  []int // the table's column for each of inputColumns
	others   []int
}

// Open reads and checks a whole table of sites.
func Open(j *job.Job, req Request) (*site.Source, error) {
	t, err := j.ReadTable(req.Setting, req.Input, KnownColumns())
	if err != nil {
		return nil, err
	}
	var faults []error
	for _, name := range append([]string{"site_id"}, req.Required...) {
		_, err := t.Require(name)
		faults = append(faults, err)
	}
	if err := errors.Join(faults...); err != nil {
		return nil, job.BadInput(err)
	}
	r := &reader{table: t, id: t.Column("site_id"), name: t.Column("name"), others: t.Others()}
	for _, c := range inputColumns {
		r.columns = append(r.columns, t.Column(c.name))
	}
	if err := r.check(); err != nil {
		return nil, job.BadInput(err)
	}
	src := &site.Source{Count: t.Len(), Read: r.read}
	for _, col := range r.others {
		src.Carried = append(src.Carried, t.Columns[col])
	}
	return src, nil
}

// check reads every row once, so that a malformed table stops a run before any work.
func (r *reader) check() error {
	t := r.table
	if t.Len() == 0 {
		return fmt.Errorf("%s: the table has no sites", t.Path)
	}
	var faults []error
	rows := make(map[string]int32, t.Len())
	var s site.Site
	for row := range t.Len() {
		faults = append(faults, r.fill(&s, row)...)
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
		if err := inputColumns[i].fill(s, r.table, row, col); err != nil {
			faults = append(faults, err)
		}
	}
	return faults
}

func (r *reader) read(from, to int) ([]site.Site, error) {
	sites := make([]site.Site, to-from)
	for i := range sites {
		s, row := &sites[i], from+i
		if faults := r.fill(s, row); faults != nil {
			return nil, job.BadInput(errors.Join(faults...))
		}
		for _, col := range r.others {
			s.Carried = append(s.Carried, r.table.Text(row, col))
		}
	}
	return sites, nil
}
