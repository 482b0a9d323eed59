// Package crs identifies coordinate reference systems.
package crs

import (
	"fmt"
	"math"
	"strconv"
	"strings"

	"github.com/paulmach/orb"
)

// CRS is a horizontal coordinate reference system. The zero value is unknown.
// Compare two with Equal, not ==.
type CRS struct {
	code int
}

// Parse reads a code such as "EPSG:27700".
func Parse(text string) (CRS, error) {
	code, err := strconv.Atoi(strings.TrimSpace(text[strings.LastIndex(text, ":")+1:]))
	if err != nil {
		return CRS{}, fmt.Errorf("%q is not a coordinate system; give a code such as EPSG:27700", text)
	}
	return FromEPSG(code)
}

// FromEPSG returns the system with the given EPSG code.
func FromEPSG(code int) (CRS, error) {
	if code < 2000 || code > 32766 {
		return CRS{}, fmt.Errorf("EPSG:%d is not a known coordinate system", code)
	}
	return CRS{code}, nil
}

// Known reports whether c is not the zero value.
func (c CRS) Known() bool { return c.code != 0 }

// Geographic reports whether coordinates are longitude and latitude.
func (c CRS) Geographic() bool { return c.code >= 4000 && c.code < 5000 }

// EPSG returns the EPSG code, or 0 if there is none.
func (c CRS) EPSG() int { return c.code }

// String names the system for messages.
func (c CRS) String() string {
	if !c.Known() {
		return "unknown"
	}
	return fmt.Sprintf("EPSG:%d", c.code)
}

// Equal reports whether the same coordinates mean the same place in both.
func (c CRS) Equal(o CRS) bool { return c.code == o.code }

// AreaScale returns the square metres in one square unit of c at p.
func (c CRS) AreaScale(p orb.Point) float64 {
	x, y := c.LengthScale(p)
	return x * y
}

// LengthScale returns the metres in one unit of c along each axis at p.
func (c CRS) LengthScale(p orb.Point) (x, y float64) {
	if !c.Geographic() {
		return 1, 1
	}
	const a, e2, rad = 6378137, 0.00669437999014, math.Pi / 180
	sin, cos := math.Sincos(p[1] * rad)
	w := math.Sqrt(1 - e2*sin*sin)
	return a * cos / w * rad, a * (1 - e2) / (w * w * w) * rad
}
