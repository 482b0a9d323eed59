package decode

import (
	"errors"
	"fmt"
	"strings"

	"github.com/paulmach/orb"
)

type geoJSON struct {
	scanner
	layer         Layer
	columns       map[string]string
	line, counted int // the line of the byte at counted
	inFeature     bool
}

// jsonObject holds the members of any GeoJSON object, which may come in any order.
type jsonObject struct {
	kind       string
	collection bool
	Feature
}

// GeoJSON reads a feature collection, a feature, a geometry, or a sequence of them.
func GeoJSON(text string) (*Layer, error) {
	g := &geoJSON{scanner: scanner{text: text}, columns: map[string]string{}, line: 1}
	for first := true; first || g.peek() != 0; first = false {
		o := g.read()
		hasGeometry := len(g.layer.Features) > 0 && g.layer.Features[0].Geometry != nil
		untypedCollection := o.collection && o.kind == "" && hasGeometry
		switch {
		case g.err != nil:
		case o.kind == "FeatureCollection" || untypedCollection: // its features have been added
		case o.kind == "" || o.kind == "Topology":
			return nil, errors.New("this JSON is not GeoJSON; convert Esri JSON or TopoJSON with ogr2ogr out.gpkg FILE")
		default:
			g.add(o.Feature)
		}
	}
	if g.err != nil && g.inFeature {
		return nil, fmt.Errorf("line %d, feature %d: %w", g.lineAt(g.pos), len(g.layer.Features)+1, g.err)
	}
	if g.err != nil {
		return nil, fmt.Errorf("line %d: %w", g.lineAt(g.pos), g.err)
	}
	return &g.layer, nil
}

func (g *geoJSON) lineAt(pos int) int {
	if pos > g.counted {
		g.line += strings.Count(g.text[g.counted:pos], "\n")
		g.counted = pos
	}
	return g.line
}

func (g *geoJSON) add(f Feature) {
	g.layer.Features = append(g.layer.Features, f)
	if len(g.layer.Features) > MaxFeatures {
		g.fail(errFeatures)
	}
}

// read reads an object, or null.
func (g *geoJSON) read() (o jsonObject) {
	if g.peek() == 'n' {
		g.value()
		return o
	}
	o.Line = g.lineAt(g.pos)
	postponed := 0
	g.object(func(key string) {
		switch key {
		case "type":
			o.kind = g.value()
		case "id":
			o.ID = strings.Clone(g.value())
		case "crs":
			g.crs()
		case "properties":
			o.Properties = g.properties()
		case "features":
			o.collection = true
			g.list('[', ']', func() {
				g.inFeature = true
				if f := g.read().Feature; g.err == nil {
					g.inFeature = false
					g.add(f)
				}
			})
		case "geometry":
			inner := g.read()
			o.Geometry = inner.Geometry
			o.Problem = inner.Problem
		case "geometries":
			o.Geometry = orb.Collection(listOf(&g.scanner, '[', ']', func() orb.Geometry {
				inner := g.read()
				if inner.Problem != nil {
					o.Problem = inner.Problem
				}
				return inner.Geometry
			}))
		case "coordinates":
			if o.kind == "" {
				postponed = g.pos
				g.value()
			} else {
				o.Geometry, o.Problem = g.coordinates(o.kind)
			}
		default:
			g.value()
		}
	})
	if end := g.pos; postponed > 0 && g.err == nil {
		g.pos = postponed
		o.Geometry, o.Problem = g.coordinates(o.kind)
		g.pos = end
	}
	return o
}

// crs reads the member that RFC 7946 dropped and that GDAL still writes.
func (g *geoJSON) crs() {
	if g.peek() != '{' {
		if name := g.value(); name != "" {
			g.layer.CRS = []string{name}
		}
		return
	}
	start := g.pos
	name := ""
	g.object(func(key string) {
		if key != "properties" || g.peek() != '{' {
			g.value()
			return
		}
		g.object(func(key string) {
			if v := g.value(); key == "name" || key == "code" || key == "urn" || key == "href" {
				name = v
			}
		})
	})
	if name == "" {
		name = g.text[start:g.pos]
	}
	if len(g.layer.CRS) > 0 && g.layer.CRS[0] != name {
		g.fail(fmt.Errorf("the file states both %.60q and %.60q; put all its features in one coordinate system", g.layer.CRS[0], name))
	}
	g.layer.CRS = []string{strings.Clone(name)}
}

func (g *geoJSON) properties() map[string]string {
	if g.peek() != '{' {
		g.value()
		return nil
	}
	properties := map[string]string{}
	// Copies let the text of the file be freed.
	g.object(func(key string) {
		column, seen := g.columns[key]
		if !seen {
			column = strings.Clone(key)
			g.columns[column] = column
			g.layer.Columns = append(g.layer.Columns, column)
		}
		properties[column] = strings.Clone(g.value())
	})
	return properties
}

// coordinates reads them as the given kind. Sound JSON of the wrong shape is a
// problem for this geometry alone.
func (g *geoJSON) coordinates(kind string) (geometry orb.Geometry, problem error) {
	if g.err != nil {
		return nil, nil
	}
	start := g.pos
	line := func() orb.LineString { return g.path('[', ']', g.position) }
	polygon := func() orb.Polygon {
		return listOf(&g.scanner, '[', ']', func() orb.Ring { return orb.Ring(line()) })
	}
	switch strings.ToLower(kind) {
	case "point":
		geometry = g.position()
	case "multipoint":
		geometry = orb.MultiPoint(line())
	case "linestring":
		geometry = line()
	case "multilinestring":
		geometry = orb.MultiLineString(listOf(&g.scanner, '[', ']', line))
	case "polygon":
		geometry = polygon()
	case "multipolygon":
		geometry = orb.MultiPolygon(listOf(&g.scanner, '[', ']', polygon))
	default:
		g.fail(errors.New("GeoJSON has no such type; use Polygon, MultiPolygon or Point"))
	}
	if g.err == nil || g.err == errVertices {
		return geometry, nil
	}
	problem = fmt.Errorf("the coordinates are not those of a %.30q: %w", kind, g.err)
	g.pos = start
	g.err = nil
	g.value()
	return nil, problem
}

func (g *geoJSON) position() (p orb.Point) {
	if !g.accept('[') {
		g.expected("[")
	}
	p[0] = g.number()
	if !g.accept(',') {
		g.expected("a comma")
	}
	for p[1] = g.number(); g.accept(','); {
		g.value() // height and measure
	}
	if !g.accept(']') {
		g.expected("]")
	}
	return p
}
