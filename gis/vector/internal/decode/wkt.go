package decode

import (
	"fmt"
	"strings"

	"github.com/paulmach/orb"
)

// WKT reads well-known text. It drops heights, measures and the SRID of EWKT.
func WKT(text string) (orb.Geometry, error) {
	if prefix, rest, ok := strings.Cut(text, ";"); ok && strings.HasPrefix(strings.ToUpper(strings.TrimSpace(prefix)), "SRID=") {
		text = rest
	}
	s := &scanner{text: text}
	if s.peek() == 0 {
		return nil, nil
	}
	g := s.wktGeometry()
	if s.peek() != 0 {
		s.expected("the end")
	}
	if s.err != nil {
		return nil, fmt.Errorf("WKT, character %d: %w", s.pos+1, s.err)
	}
	return g, nil
}

func (s *scanner) wktGeometry() orb.Geometry {
	start := s.pos
	kind := strings.TrimRight(strings.ToUpper(s.word()), "ZM")
	if c := s.peek() | 0x20; c == 'z' || c == 'm' {
		s.word()
	}
	if s.wktEmpty() {
		return nil
	}
	switch kind {
	case "POINT":
		if line := s.wktLine(); len(line) == 1 {
			return line[0]
		}
		s.pos = start
		s.expected("a point with one position")
	case "MULTIPOINT":
		return orb.MultiPoint(s.wktLine())
	case "LINESTRING":
		return s.wktLine()
	case "MULTILINESTRING":
		return orb.MultiLineString(listOf(s, '(', ')', s.wktLine))
	case "POLYGON":
		return s.wktPolygon()
	case "MULTIPOLYGON":
		return orb.MultiPolygon(listOf(s, '(', ')', s.wktPolygon))
	case "GEOMETRYCOLLECTION":
		return orb.Collection(listOf(s, '(', ')', s.wktGeometry))
	case "CIRCULARSTRING", "COMPOUNDCURVE", "CURVEPOLYGON", "MULTICURVE", "MULTISURFACE":
		s.fail(errCurves)
	default:
		s.pos = start
		s.expected("POINT, LINESTRING, POLYGON or their MULTI forms")
	}
	return nil
}

func (s *scanner) wktEmpty() bool {
	if s.peek()|0x20 != 'e' {
		return false
	}
	if start := s.pos; !strings.EqualFold(s.word(), "EMPTY") {
		s.pos = start
		s.expected("( or EMPTY")
	}
	return true
}

func (s *scanner) wktPolygon() orb.Polygon {
	if s.wktEmpty() {
		return nil
	}
	return listOf(s, '(', ')', func() orb.Ring { return orb.Ring(s.wktLine()) })
}

func (s *scanner) wktLine() orb.LineString {
	if s.wktEmpty() {
		return nil
	}
	ordinates := 0
	return s.path('(', ')', func() orb.Point {
		bracketed := s.accept('(') // as the members of a MULTIPOINT may be
		p := orb.Point{s.number(), s.number()}
		n := 2
		for ; n < 4 && s.peek() != ',' && s.peek() != ')' && s.word() != ""; n++ {
		}
		// A lost comma must not pass for a height and a measure.
		if ordinates != 0 && n != ordinates {
			s.expected(fmt.Sprintf("a position of %d numbers", ordinates))
		}
		ordinates = n
		if bracketed && !s.accept(')') {
			s.expected(")")
		}
		return p
	})
}
