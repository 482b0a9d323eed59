package locate

import (
	"math"

	"github.com/paulmach/orb"

	"github.com/headrace/headrace/data/table"
	"github.com/headrace/headrace/gis/crs"
	"github.com/headrace/headrace/pipeline/internal/site"
)

// The other ways to say where a site is.
var (
	lonColumns  = []string{"lon", "longitude", "long", "lng"}
	latColumns  = []string{"lat", "latitude"}
	gridColumns = []string{"grid_ref", "grid_reference", "ngr"}
)

// form is how a row gives its position. Where it has several, the first counts.
type form uint8

const (
	noPosition form = iota
	asPoint
	asEasting
	asBritishGrid
	asIrishGrid
	asLonLat
	formCount
)

// position is where a site is: as given, and then in the CRS of the results.
type position struct {
	orb.Point
	form             form
	farFromCatchment bool
	fault            *string // why a position that was given cannot be used
}

// positionColumns are -1 where the table has none.
type positionColumns struct{ x, y, lon, lat, grid int }

// firstColumn returns the first of some columns that a table has, or -1.
func firstColumn(t *table.Table, names []string) int {
	for _, name := range names {
		if col := t.Column(name); col >= 0 {
			return col
		}
	}
	return -1
}

func findPositionColumns(t *table.Table) positionColumns {
	c := positionColumns{x: -1, y: -1, lon: firstColumn(t, lonColumns), lat: firstColumn(t, latColumns), grid: firstColumn(t, gridColumns)}
	hasOtherForm := t.Column("easting") >= 0 || c.lon >= 0 || c.grid >= 0
	// GIS programs export points as x and y.
	if !hasOtherForm && t.Column("x") >= 0 && t.Column("y") >= 0 {
		c.x = t.Column("x")
		c.y = t.Column("y")
	}
	return c
}

// readPosition reads the position of a site whose other columns have been read.
func (t *Table) readPosition(s *site.Site, row int, c positionColumns) (err error) {
	p := &t.positions[row]
	if point, ok := t.pointOf(row); ok {
		*p = position{Point: point, form: asPoint}
		return nil
	}
	p.Point = orb.Point{s.Easting, s.Northing}
	if c.x >= 0 {
		if p.Point, err = t.readPair(row, c.x, c.y); err != nil {
			return err
		}
	}
	switch {
	case site.Known(p.X()) || site.Known(p.Y()):
		p.form = asEasting
	case !t.table.Blank(row, c.grid):
		var grid crs.CRS
		if p.Point, grid, err = crs.ParseGridReference(t.table.Text(row, c.grid)); err != nil {
			return t.table.Errorf(row, c.grid, "%w", err)
		}
		p.form = asIrishGrid
		if grid.EPSG() == britishGridEPSG {
			p.form = asBritishGrid
		}
	case !t.table.Blank(row, c.lon) || !t.table.Blank(row, c.lat):
		p.form = asLonLat
		p.Point, err = t.readPair(row, c.lon, c.lat)
	}
	if p.form != noPosition && !site.Known(p.X()+p.Y()) {
		p.refuse("only one of its two coordinates is given")
	}
	return err
}

// pointOf returns a row's own geometry, if that is a single point.
func (t *Table) pointOf(row int) (orb.Point, bool) {
	if t.shapes == nil {
		return orb.Point{}, false
	}
	g := t.shapes.Features[row].Geometry
	if points, ok := g.(orb.MultiPoint); ok && len(points) == 1 {
		return points[0], true
	}
	point, ok := g.(orb.Point)
	return point, ok
}

func (t *Table) readPair(row, xColumn, yColumn int) (orb.Point, error) {
	x, err := t.table.Number(row, xColumn)
	if err != nil {
		return orb.Point{}, err
	}
	y, err := t.table.Number(row, yColumn)
	return orb.Point{x, y}, err
}

func (p *position) refuse(fault string) {
	p.form = noPosition
	p.fault = &fault
}

func (p *position) copyTo(s *site.Site) {
	s.Easting = math.NaN()
	s.Northing = math.NaN()
	if p.form != noPosition {
		s.Easting = p.X()
		s.Northing = p.Y()
	}
	if p.fault != nil {
		s.Fail("its position cannot be used", "%s", *p.fault)
	}
	if p.farFromCatchment {
		s.Warn("its position is over %d km from its catchment", farKM)
	}
}

// inDegrees reports whether a point could be a longitude and latitude.
func inDegrees(p orb.Point) bool { return math.Abs(p[0]) <= 360 && math.Abs(p[1]) <= 90 }

func swapped(p orb.Point) orb.Point { return orb.Point{p[1], p[0]} }
