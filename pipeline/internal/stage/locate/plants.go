package locate

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/paulmach/orb"
	"github.com/paulmach/orb/encoding/wkt"

	"github.com/headrace/headrace/data/table"
	"github.com/headrace/headrace/gis/crs"
	"github.com/headrace/headrace/gis/proximity"
	"github.com/headrace/headrace/pipeline/internal/runfolder/tables"
	"github.com/headrace/headrace/pipeline/internal/site"
	"github.com/headrace/headrace/pipeline/internal/survey/input"
)

const plantsSetting = "inputs.plants"

// The reasons why a site may not be built on a river that is in use.
const (
	atPlant      = "at an existing plant"
	onPlantRiver = "on a river that an existing plant uses"
)

// The names that a table of plants may give each column. The first that it has counts.
var (
	plantIDColumns = []string{"plant_id", "id", "site_id"}
	kwColumns      = []string{"capacity_kw", "installed_capacity_kw"}
	mwColumns      = []string{"capacity_mw", "installed_capacity_mw"}
	headColumns    = []string{"gross_head_m", "head_m"}
	yearColumns    = []string{"commissioned", "first_year", "operational"}
)

// closedStatuses are the words with which registers mark a plant that takes no water.
var closedStatuses = []string{"closed", "decommissioned", "retired", "abandoned", "stillgelegt"}

// A Plant is an existing hydropower plant. A number that is not given is NaN.
type Plant struct {
	ID, Name string
	Row      int // as an editor shows it
	// Shape is in the CRS of the results, and nil if that cannot hold it.
	Shape                         orb.Geometry
	CapacityKW, HeadM, MaxFlowM3S float64
	// Ignored says why the plant takes no river, or is "".
	Ignored string
}

// plantTable is a table of plants whose positions are still in their own systems.
type plantTable struct {
	Table
	plants []Plant
	// unreadable holds the cells that should have been figures.
	unreadable []error
}

// readPlants returns nil for a table that is not given or cannot be read.
func readPlants(r *input.Reader) (*plantTable, error) {
	in := r.Survey.Inputs.Plants
	if !in.Given() {
		return nil, nil
	}
	known := slices.Concat(plantIDColumns, kwColumns, mwColumns, headColumns, yearColumns, lonColumns, latColumns, gridColumns,
		[]string{"name", "easting", "northing", "max_flow_m3s", "status"})
	rows, shapes, err := r.Places(plantsSetting, in, known)
	if err != nil {
		return nil, err
	}
	if rows.Len() == 0 {
		return nil, r.Survey.Errorf(plantsSetting, "%s: has no features; remove the setting, or name another layer", rows.Path)
	}
	t := &plantTable{Table: Table{Request: Request{Setting: plantsSetting, Input: in}, inputs: r, table: rows, shapes: shapes}}
	t.positions = make([]position, rows.Len())
	t.plants = make([]Plant, rows.Len())
	columns := findPositionColumns(rows)
	var faults []error
	for row := range rows.Len() {
		if err := errors.Join(t.readPlant(row), t.readPlace(row, columns)); err != nil {
			faults = append(faults, err)
		}
		if len(faults) == MaxFaults {
			faults = append(faults, fmt.Errorf("%s: there may be further faults", rows.Path))
			break
		}
	}
	if faults != nil {
		return nil, errors.Join(faults...)
	}
	if n := len(t.unreadable); n > 0 {
		r.Notices.Addf("%s: figures that cannot be read are taken as unknown: %d, the first at %v", plantsSetting, n, t.unreadable[0])
	}
	if !r.Survey.Discover && slices.ContainsFunc(t.plants, func(p Plant) bool { return site.Known(p.CapacityKW) }) {
		r.Notices.Addf("%s: only a search infers the rivers of plants, so a listed site is ruled out only within discovery.plant_buffer_m of one", plantsSetting)
	}
	if r.Survey.Search.PlantsAsOfYear != 0 && firstColumn(rows, yearColumns) < 0 {
		r.Notices.Addf("%s: has no column commissioned or first_year, so every plant counts despite discovery.plants_as_of_year", plantsSetting)
	}
	return t, nil
}

// readPlant reads all of a row but its position.
func (t *plantTable) readPlant(row int) error {
	rows := t.table
	var faults []error
	amount := func(names ...string) float64 {
		col := firstColumn(rows, names)
		x, err := rows.Number(row, col)
		if err == nil && x < 0 {
			err = rows.Errorf(row, col, "%g is negative; correct it, or leave it blank", x)
		}
		if err != nil {
			t.unreadable = append(t.unreadable, err)
		}
		if err != nil || x == 0 {
			return math.NaN() // Registers write 0 for unknown.
		}
		return x
	}
	const kwPerMW = 1000
	p := &t.plants[row]
	*p = Plant{
		ID:         cmp.Or(rows.Text(row, firstColumn(rows, plantIDColumns)), strconv.Itoa(rows.Line(row))),
		Name:       rows.Text(row, rows.Column("name")),
		Row:        rows.Line(row),
		CapacityKW: site.Or(amount(kwColumns...), kwPerMW*amount(mwColumns...)),
		HeadM:      amount(headColumns...),
		MaxFlowM3S: amount("max_flow_m3s"),
	}
	if status := rows.Text(row, rows.Column("status")); slices.Contains(closedStatuses, strings.ToLower(status)) {
		p.Ignored = "its status is " + status
	}
	if asOf := t.inputs.Survey.Search.PlantsAsOfYear; asOf != 0 {
		year, err := readYear(rows, row, firstColumn(rows, yearColumns))
		faults = append(faults, err)
		if year > asOf {
			p.Ignored = fmt.Sprintf("commissioned in %d, after discovery.plants_as_of_year", year)
		}
	}
	return errors.Join(faults...)
}

// readYear reads a year or a date. A blank is year 0.
func readYear(rows *table.Table, row, col int) (int, error) {
	if rows.Blank(row, col) {
		return 0, nil
	}
	const firstYear, lastYear = 1000, 2999
	if year, err := strconv.ParseFloat(rows.Text(row, col), 64); err == nil && year >= firstYear && year <= lastYear {
		return int(year), nil
	}
	date, err := rows.Date(row, col)
	return date.Year(), err
}

// readPlace reads a row's own line or area, or else its position. A plant with
// neither is a fault, since leaving it out would offer its river again.
func (t *plantTable) readPlace(row int, columns positionColumns) error {
	rows := t.table
	if _, isPoint := t.pointOf(row); t.shapes != nil && !isPoint {
		if f := t.shapes.Features[row]; f.Problem == nil && f.Geometry != nil {
			t.plants[row].Shape = f.Geometry
			return nil
		} else if !rows.Blank(row, rows.Column("wkt")) {
			return rows.Errorf(row, -1, "the plant cannot be placed: %v; mend or remove it", f.Problem)
		}
	}
	given, err := t.readPair(row, rows.Column("easting"), rows.Column("northing"))
	if err != nil {
		return err
	}
	s := site.Site{Location: site.Location{Easting: given.X(), Northing: given.Y()}}
	if err := t.readPosition(&s, row, columns); err != nil {
		return err
	}
	switch p := t.positions[row]; {
	case p.fault != nil:
		return rows.Errorf(row, -1, "the plant cannot be placed: %s; mend or remove it", *p.fault)
	case p.form == noPosition && t.plants[row].Ignored == "":
		return rows.Errorf(row, -1, "the plant cannot be placed; give it easting and northing, lon and lat, grid_ref or a geometry, or remove it")
	}
	return nil
}

// system returns the CRS that the plants would give the results. It is unknown if t is nil.
func (t *plantTable) system() crs.CRS {
	switch {
	case t == nil:
		return crs.CRS{}
	case t.shapes != nil:
		return t.shapes.CRS
	}
	return t.Table.system()
}

// place returns the plants in the CRS of the results. There are none if t is nil.
func (t *plantTable) place(results crs.CRS) ([]Plant, error) {
	if t == nil {
		return nil, nil
	}
	if err := t.transformPositions(results); err != nil {
		return nil, err
	}
	for row := range t.plants {
		p := &t.plants[row]
		switch at := t.positions[row]; {
		case at.form != noPosition:
			p.Shape = at.Point
		case at.fault != nil:
			p.Ignored = "its position cannot be used: " + *at.fault
		case p.Shape != nil:
			transform, err := t.inputs.Transform(plantsSetting, t.shapes.CRS, results)
			if err != nil {
				return nil, err
			}
			if p.Shape, err = transform.Geometry(p.Shape); err != nil {
				return nil, t.table.Errorf(row, -1, "the plant cannot be placed: %v; mend or remove it", err)
			}
		}
	}
	return t.plants, nil
}

// plantZone returns the margin round the plants that count, as they are given.
func plantZone(plants []Plant, bufferM float64, results crs.CRS) []zone {
	var shapes []orb.Geometry
	for _, p := range plants {
		if p.Ignored == "" {
			shapes = append(shapes, p.Shape)
		}
	}
	if shapes == nil {
		return nil
	}
	return []zone{{index: proximity.NewIndex(shapes, results), bufferM: bufferM, reason: atPlant}}
}

// UsedByPlant reports whether an existing plant uses the river within reachM of a point.
func (c *Constraints) UsedByPlant(at orb.Point, reachM float64) bool {
	return slices.ContainsFunc(c.exclusions, func(z zone) bool {
		ofPlants := z.reason == atPlant || z.reason == onPlantRiver
		return ofPlants && z.index.Cursor().Touching(at, max(z.bufferM, reachM)) >= 0
	})
}

// WithUsedRivers returns constraints that also exclude the reaches inferred for the plants.
func (c *Constraints) WithUsedRivers(inferred []tables.Plant, results crs.CRS) (*Constraints, error) {
	var reaches []orb.Geometry
	for _, p := range inferred {
		if p.ReachWKT == "" {
			continue
		}
		reach, err := wkt.Unmarshal(p.ReachWKT)
		if err != nil {
			return nil, fmt.Errorf("the reach of plant %s: %w", p.ID, err)
		}
		reaches = append(reaches, reach)
	}
	if reaches == nil {
		return c, nil
	}
	with := *c
	with.exclusions = append(slices.Clip(c.exclusions), zone{index: proximity.NewIndex(reaches, results), reason: onPlantRiver})
	return &with, nil
}
