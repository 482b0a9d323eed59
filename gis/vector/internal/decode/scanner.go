package decode

import (
	"encoding/json"
	"fmt"
	"slices"
	"strings"

	"github.com/paulmach/orb"
)

// scanner walks JSON or WKT. After the first error every method does nothing,
// so a caller checks once. It is several times as fast as encoding/json on
// coordinates, and knows where it is.
type scanner struct {
	text    string
	pos     int
	depth   int
	err     error
	scratch []orb.Point
}

// peek skips white space and returns the next byte, or 0 at the end or after an error.
func (s *scanner) peek() byte {
	for ; s.err == nil && s.pos < len(s.text); s.pos++ {
		if c := s.text[s.pos]; c > ' ' {
			return c
		}
	}
	return 0
}

func (s *scanner) fail(err error) {
	if s.err == nil {
		s.err = err
	}
}

func (s *scanner) expected(what string) {
	if s.err != nil {
		return
	}
	if s.pos >= len(s.text) {
		s.fail(fmt.Errorf("the text ends where %s should follow; it may have been cut short, so export it again", what))
	} else {
		s.fail(fmt.Errorf("found %.20q where %s should be; correct it or export it again", s.text[s.pos:], what))
	}
}

func (s *scanner) accept(c byte) bool {
	if s.peek() != c {
		return false
	}
	s.pos++
	return true
}

// list calls item for each element between the two brackets.
func (s *scanner) list(open, end byte, item func()) {
	if !s.accept(open) {
		s.expected(string(open))
		return
	}
	s.depth++
	if s.depth > MaxDepth {
		s.fail(errDepth)
	}
	for s.err == nil && !s.accept(end) {
		item()
		if !s.accept(',') && s.peek() != end {
			s.expected("a comma or " + string(end))
		}
	}
	s.depth--
}

// listOf collects a bracketed list.
func listOf[T any](s *scanner, open, end byte, item func() T) (all []T) {
	s.list(open, end, func() { all = append(all, item()) })
	return all
}

// path collects a bracketed list of points, in a slice of just that size.
func (s *scanner) path(open, end byte, point func() orb.Point) []orb.Point {
	s.scratch = s.scratch[:0]
	s.list(open, end, func() {
		s.scratch = append(s.scratch, point())
		if len(s.scratch) > MaxVertices {
			s.fail(errVertices)
		}
	})
	return slices.Clone(s.scratch)
}

func (s *scanner) number() float64 {
	if s.peek() == 0 {
		s.expected("a number")
		return 0
	}
	v, n := number(s.text[s.pos:])
	s.pos += n
	if n == 0 {
		s.expected("a number")
	}
	return v
}

// word reads letters, digits and the signs of a number.
func (s *scanner) word() string {
	s.peek()
	start := s.pos
	for ; s.err == nil && s.pos < len(s.text); s.pos++ {
		c := s.text[s.pos]
		isLetter := (c >= 'a' && c <= 'z') || (c >= 'A' && c <= 'Z')
		inNumber := (c >= '0' && c <= '9') || c == '.' || c == '-' || c == '+'
		if !isLetter && !inNumber {
			break
		}
	}
	return s.text[start:s.pos]
}

// quoted reads a JSON string.
func (s *scanner) quoted() string {
	if !s.accept('"') {
		s.expected("a quoted name")
		return ""
	}
	escaped := false
	for i := s.pos; i < len(s.text); i++ {
		switch s.text[i] {
		case '\\':
			escaped = true
			i++
		case '"':
			text := s.text[s.pos:i]
			if escaped {
				var plain string
				if json.Unmarshal([]byte(s.text[s.pos-1:i+1]), &plain) != nil {
					s.expected("text with valid escapes")
					return ""
				}
				text = plain
			}
			s.pos = i + 1
			return text
		}
	}
	s.expected("text with a closing quote")
	return ""
}

// object calls member with the scanner at the value of each key.
func (s *scanner) object(member func(key string)) {
	s.list('{', '}', func() {
		key := s.quoted()
		if !s.accept(':') {
			s.expected("a colon")
		}
		member(key)
	})
}

// value reads any JSON value: a string without its quotes, null as "", and all else as typed.
func (s *scanner) value() string {
	c := s.peek()
	start := s.pos
	switch c {
	case '"':
		return s.quoted()
	case '{':
		s.object(func(string) { s.value() })
	case '[':
		s.list('[', ']', func() { s.value() })
	default:
		switch w := s.word(); w {
		case "null", "NaN": // Python writes NaN for a blank
			return ""
		case "true", "false", "Infinity", "-Infinity":
		default:
			if w == "" || strings.Trim(w, "0123456789.eE+-") != "" {
				s.pos = start
				s.expected("a value")
			}
		}
	}
	return s.text[start:s.pos]
}
