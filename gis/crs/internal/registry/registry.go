// Package registry looks up coordinate systems, datums and datum shifts in an
// embedded extract of the EPSG Geodetic Parameter Dataset v10.076 (© IOGP), as
// PROJ 9.1.1 distributes it in proj.db, with Esri's names for the datums.
// Units are converted to degrees and metres, and each system is given one
// shift to WGS 84, so the extract is not the EPSG Dataset itself.
package registry

import (
	"bytes"
	"compress/gzip"
	_ "embed"
	"fmt"
	"io"
	"iter"
	"strconv"
	"strings"
	"sync"
)

//go:generate go run ./generate /usr/share/proj/proj.db epsg.tsv.gz

//go:embed epsg.tsv.gz
var packed []byte

// table holds one record a line: a letter for its kind, a code, then fields.
// Searching the text costs less than parsing records that a run never uses.
var table = sync.OnceValue(func() string {
	var text strings.Builder
	r, err := gzip.NewReader(bytes.NewReader(packed))
	if err == nil {
		_, err = io.Copy(&text, r)
	}
	if err != nil {
		panic("the embedded EPSG table is damaged: " + err.Error())
	}
	return text.String()
})

// Datum is a geodetic datum.
type Datum struct {
	Code                          int
	Name, Ellipsoid               string
	SemiMajorM, InverseFlattening float64
	MeridianDeg                   float64  // prime meridian, east of Greenwich
	Aliases                       []string // other names, Esri's among them
	Geographic                    int      // its geographic system
}

// Shift is a Helmert transformation to WGS 84 in the position vector
// convention: three translations in metres, three rotations in arc-seconds,
// and a change of scale in parts per million.
type Shift struct {
	Name      string
	AccuracyM float64
	Values    [7]float64
}

// System is a geographic or projected coordinate system.
type System struct {
	Code       int
	Name       string
	Deprecated bool
	Datum      int
	Shift      int        // 0 if none is published
	Unit       float64    // metres, or degrees if geographic
	Axes       string     // first letters of their directions, such as "en"
	Bounds     [4]float64 // west, south, east, north
	Method     string     // "" if geographic
	parameters []string
}

// Parameters yields the projection's parameters by EPSG code, in degrees and metres.
func (s System) Parameters() iter.Seq2[int, float64] {
	return func(yield func(int, float64) bool) {
		for i := 0; i+1 < len(s.parameters) && yield(integer(s.parameters[i]), number(s.parameters[i+1])); i += 2 {
		}
	}
}

// FindSystem returns the system with an EPSG code, or the horizontal part of a
// compound one.
func FindSystem(code int) (System, bool) {
	if f := find('C', code); f != nil {
		return system(f), true
	}
	if f := find('V', code); f != nil {
		return FindSystem(integer(f[1]))
	}
	return System{}, false
}

// FindDatum returns the datum with an EPSG code.
func FindDatum(code int) (Datum, bool) {
	if f := find('D', code); f != nil {
		return datum(f), true
	}
	return Datum{}, false
}

// FindShift returns the transformation with an EPSG code.
func FindShift(code int) (s Shift, ok bool) {
	f := find('S', code)
	if f == nil {
		return s, false
	}
	s.Name = f[1]
	s.AccuracyM = number(f[2])
	for i := range s.Values {
		s.Values[i] = number(f[3+i])
	}
	return s, true
}

// FindEllipsoid returns the ellipsoid with an EPSG code.
func FindEllipsoid(code int) (semiMajorM, inverseFlattening float64, ok bool) {
	if f := find('E', code); f != nil {
		return number(f[1]), number(f[2]), true
	}
	return 0, 0, false
}

// FindProjection returns a system that uses the conversion with an EPSG code.
func FindProjection(code int) (System, bool) {
	if f := find('P', code); f != nil {
		return FindSystem(integer(f[1]))
	}
	return System{}, false
}

// Systems returns every system, in order of code.
var Systems = sync.OnceValue(func() []System { return all('C', system) })

// Datums returns every datum, those in current use first.
var Datums = sync.OnceValue(func() []Datum { return all('D', datum) })

func all[T any](kind byte, parse func([]string) T) (records []T) {
	for line := range strings.SplitSeq(table(), "\n") {
		if line != "" && line[0] == kind {
			records = append(records, parse(strings.Split(line[1:], "\t")))
		}
	}
	return records
}

func find(kind byte, code int) []string {
	i := strings.Index(table(), fmt.Sprintf("\n%c%d\t", kind, code))
	if i < 0 {
		return nil
	}
	line, _, _ := strings.Cut(table()[i+2:], "\n")
	return strings.Split(line, "\t")
}

func system(f []string) System {
	return System{
		Code:       integer(f[0]),
		Name:       f[1],
		Deprecated: f[2] == "1",
		Datum:      integer(f[3]),
		Shift:      integer(f[4]),
		Unit:       number(f[5]),
		Axes:       f[6],
		Bounds:     [4]float64{number(f[7]), number(f[8]), number(f[9]), number(f[10])},
		Method:     f[11],
		parameters: f[12:],
	}
}

func datum(f []string) Datum {
	return Datum{
		Code:              integer(f[0]),
		Name:              f[1],
		Ellipsoid:         f[2],
		SemiMajorM:        number(f[3]),
		InverseFlattening: number(f[4]),
		MeridianDeg:       number(f[5]),
		Geographic:        integer(f[6]),
		Aliases:           f[7:],
	}
}

// The generator wrote every number, so none can fail to parse.
func number(s string) float64 {
	v, _ := strconv.ParseFloat(s, 64)
	return v
}

func integer(s string) int { return int(number(s)) }
