package crs

import (
	"fmt"
	"regexp"
	"strconv"
	"strings"

	"github.com/headrace/headrace/gis/crs/internal/registry"
)

// maxTextBytes is some hundred times the longest registered definition.
const maxTextBytes = 1 << 20

var (
	// EPSG:27700, urn:ogc:def:crs:EPSG:6.3:27700, .../def/crs/EPSG/0/27700, EPSG:27700+5701
	codePattern  = regexp.MustCompile(`(?i)^(?:(?:[+a-z][^\s\[(]*[:/=#])?(?:epsg|esri)(?:\.xml)?[\s:/#_-]*(?:[\d.]*[:/])?)?(\d{1,7})(?:\+(?:epsg:)?\d+)?$`)
	crs84Pattern = regexp.MustCompile(`(?i)^(?:\S*[:/])?crs:?84h?$`)
)

// Parse reads a system from a code (EPSG:27700, or an OGC URN or URL), WKT 1 or
// 2, the text of an Esri .prj file, PROJJSON, a PROJ string, or a registered name.
func Parse(text string) (CRS, error) {
	if len(text) > maxTextBytes {
		return CRS{}, fmt.Errorf("the coordinate system is longer than the limit of %d bytes; give an EPSG code instead", maxTextBytes)
	}
	text = strings.Trim(text, "\ufeff\x00\u00a0 \t\r\n")
	if m := codePattern.FindStringSubmatch(text); m != nil {
		code, _ := strconv.Atoi(m[1])
		return FromEPSG(code)
	}
	switch {
	case crs84Pattern.MatchString(text):
		return WGS84(), nil
	case strings.HasPrefix(text, "{"):
		return parsePROJJSON(text)
	case wktPattern.MatchString(text):
		return parseWKT(text)
	case strings.Contains(text, "proj="):
		return parsePROJ(text)
	}
	if key := nameKey(text); key != "" {
		for _, s := range registry.Systems() {
			_, withoutDatum, _ := strings.Cut(s.Name, " / ")
			isBritishGrid := s.Code == britishGridCode && nameKey(withoutDatum) == key
			if !s.Deprecated && (nameKey(s.Name) == key || isBritishGrid) {
				return FromEPSG(s.Code)
			}
		}
	}
	return CRS{}, fmt.Errorf("%.60q is not a coordinate system; give a code such as EPSG:27700, WKT, PROJJSON or a PROJ string", text)
}
