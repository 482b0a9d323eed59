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
	nowhere form = iota
	asPoint
	asEasting
	asBritishGrid
	asIrishGrid
	asLonLat
	forms
)

// place is a site's position: as given, and then in the job's CRS.
type place struct {
	orb.Point
	form   form
	astray bool    // far from its catchment
	fault  *string // why a position that was given cannot be used
}

type positionColumns struct{ x, y, lon, lat, grid int }

func findPositionColumns(t *table.Table) positionColumns {
	first := func(names ...string) int {
		for _, name := range names {
			if col := t.Column(name); col >= 0 {
				return col
			}
		}
		return -1
	}
	c := positionColumns{x: -1, y: -1, lon: first(lonColumns...), lat: first(latColumns...), grid: first(gridColumns...)}
	if max(t.Column("easting"), c.lon, c.grid) < 0 && min(t.Column("x"), t.Column("y")) >= 0 {
		c.x = t.Column("x")
		c.y = t.Column("y") // as GIS programs export points
	}
	return c
}

// readPlace reads the position of a site that fill has read.
func (r *reader) readPlace(s *site.Site, row int, c positionColumns) (err error) {
	t := r.table
	p := &r.places[row]
	if r.shapes != nil {
		g := r.shapes.Features[row].Geometry
		if points, ok := g.(orb.MultiPoint); ok && len(points) == 1 {
			g = points[0]
		}
		if point, ok := g.(orb.Point); ok {
			p.Point = point
			p.form = asPoint
			return nil
		}
	}
	pair := func(x, y int) (orb.Point, error) {
		a, err := t.Number(row, x)
		if err != nil {
			return orb.Point{}, err
		}
		b, err := t.Number(row, y)
		return orb.Point{a, b}, err
	}
	p.Point = (orb.Point{s.Easting, s.Northing})
	if c.x >= 0 {
		if p.Point, err = pair(c.x, c.y); err != nil {
			return err
		}
	}
	switch {
	case site.Known(p.X()) || site.Known(p.Y()):
		p.form = asEasting
	case !t.Blank(row, c.grid):
		var grid crs.CRS
		if p.Point, grid, err = crs.ParseGridReference(t.Text(row, c.grid)); err != nil {
			return t.Errorf(row, c.grid, "%w", err)
		}
		p.form = asBritishGrid
		if grid.EPSG() != britishGrid {
			p.form = asIrishGrid
		}
	case !t.Blank(row, c.lon) || !t.Blank(row, c.lat):
		p.form = asLonLat
		p.Point, err = pair(c.lon, c.lat)
	}
	if p.form != nowhere && !site.Known(p.X()+p.Y()) {
		p.spoil("only one of its two coordinates is given")
	}
	return err
}

func (p *place) spoil(fault string) {
	p.form = nowhere
	p.fault = &fault
}

func (p *place) give(s *site.Site) {
	s.Easting = p.X()
	s.Northing = p.Y()
	if p.form == nowhere {
		s.Easting = math.NaN()
		s.Northing = math.NaN()
	}
	if p.fault != nil {
		s.Fail("its position cannot be used", "%s", *p.fault)
	}
	if p.astray {
		s.Warn("its position is over %d km from its catchment", astrayKM)
	}
}

func inDegrees(p orb.Point) bool { return math.Abs(p[0]) <= 360 && math.Abs(p[1]) <= 90 }

func swapped(p orb.Point) orb.Point { return orb.Point{p[1], p[0]} }
