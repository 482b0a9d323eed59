package records

import (
	"bytes"
	"fmt"
	"regexp"
	"slices"
	"strings"

	"github.com/headrace/headrace/data/internal/cell"
)

type format int

const (
	plain    format = iota
	nrfa            // the UK National River Flow Archive
	rdb             // the tab-delimited files of the USGS
	grdc            // the Global Runoff Data Centre
	kiwis           // the Kisters service of SEPA, the Bureau of Meteorology and others
	camelsUS        // USGS flows as CAMELS gives them, with no header
)

const preambleLines = 2000

var (
	rdbWidths  = regexp.MustCompile(`^\d*[sdn](\t\d*[sdn])+\s*$`)
	nrfaEntry  = regexp.MustCompile(`(?i)^"?(file|database|station|dataType|data)[" ]*[,;\t|][" ]*(\w+)[" ]*[,;\t|][" ]*([^,;\t|"]*)`)
	grdcEntry  = regexp.MustCompile(`^"?#\s*(GRDC-No\.|Unit of measure|Unit)\s*:\s*([^;,"]*)`)
	kiwisEntry = regexp.MustCompile(`^[" ]*#"?([\w ]+)"?[,;\t][" ]*([^,;\t"]*)`)
	// commentedHeader is a row of column names behind a #.
	commentedHeader = regexp.MustCompile(`(?i)^[" ]*#[" ]*(timestamp|date|datetime|time)[" ]*[,;\t][" ]*\pL`)
	// camelsRow is a station, a year, a month, a day and a flow.
	camelsRow = regexp.MustCompile(`^\s*\d{8,15}\s+\d{4}\s+\d\d?\s+\d\d?\s+-?[\d.]+(\s+[A-Z]\S*)?\s*$`)
)

// cutPreamble finds the format from the lines above the first date. Where the
// rest is not a table with a header, it empties those lines, which keeps the
// numbers of the rows, and names the columns itself.
func (r *reader) cutPreamble(text []byte) ([]byte, error) {
	var above []string // the lines with text, comments apart
	rest := text
	lines := 0
	for ; len(rest) > 0 && lines < preambleLines; lines++ {
		line, after := cutLine(rest)
		if len(above) == 0 && camelsRow.MatchString(line) {
			r.format = camelsUS
			r.unit = "cfs"
			r.options.Delimiter = "space"
			r.options.Names = []string{"station", "year", "month", "day", "flow", "flag"}
			break
		}
		if next, _ := cutLine(after); commentedHeader.MatchString(line) && startsWithDate(next) {
			r.format = kiwis
			rest[strings.IndexByte(line, '#')] = ' '
			break
		}
		if first, _, _ := strings.Cut(line, ","); startsWithDate(line) || (r.format == nrfa && cell.Digits(first)) {
			break
		}
		if strings.HasPrefix(line, `#,"`) || line == "#," {
			rest[1] = ' ' // A comment in two cells would pass for a header.
		}
		rest = after
		if m := grdcEntry.FindStringSubmatch(line); m != nil {
			r.noteGRDC(m[1], strings.TrimSpace(m[2]))
		} else if m := nrfaEntry.FindStringSubmatch(line); m != nil {
			if err := r.noteNRFA(strings.ToLower(m[1]+"."+m[2]), strings.TrimSpace(m[3])); err != nil {
				return nil, fmt.Errorf("row %d: %w", lines+1, err)
			}
		} else if m := kiwisEntry.FindStringSubmatch(line); m != nil {
			r.noteKiWIS(m[1], strings.TrimSpace(m[2]))
		} else if rdbWidths.MatchString(line) && len(above) > 0 {
			r.format = rdb
			r.options.Delimiter = "tab"
			r.options.Decimal = "point"
			r.options.Names = strings.Split(above[len(above)-1], "\t")
			lines++
			break
		}
		if strings.Trim(line, " \t,;") != "" && line[0] != '#' && !strings.HasPrefix(strings.ToLower(line), "sep=") {
			above = append(above, line)
		}
	}
	switch {
	case r.format == rdb, r.format == kiwis, r.format == camelsUS:
	case r.format == nrfa, len(above) == 0 && r.options.HeaderRow == 0:
		r.options.Names = []string{"date", "flow", "flag"}
	default:
		return text, nil
	}
	preambleBytes := len(text) - len(rest)
	emptyLines := min(lines, preambleBytes)
	start := preambleBytes - emptyLines
	copy(text[start:], bytes.Repeat([]byte{'\n'}, emptyLines))
	return text[start:], nil
}

func cutLine(text []byte) (line string, rest []byte) {
	end := bytes.IndexAny(text, "\r\n")
	if end < 0 {
		return string(text), nil
	}
	if bytes.HasPrefix(text[end:], []byte("\r\n")) {
		return string(text[:end]), text[end+2:]
	}
	return string(text[:end]), text[end+1:]
}

func startsWithDate(line string) bool {
	line = strings.TrimLeft(line, ` "`)
	for _, stops := range []string{`"`, ",;\t|", " "} {
		// Five digits are more often a station's id than a spreadsheet's day.
		if end := strings.IndexAny(line+",", stops); end > 5 && cell.ParseDate(strings.TrimSpace(line[:end])) != (cell.Date{}) {
			return true
		}
	}
	return false
}

func (r *reader) noteGRDC(key, value string) {
	if key == "GRDC-No." {
		r.format = grdc
		r.record.Station = value
	} else {
		r.unit = value
	}
}

// noteKiWIS takes in a line of a preamble, whose keys are those that a table has for columns.
func (r *reader) noteKiWIS(key, value string) {
	isKey := func(name string) bool { return bareName(name) == bareName(key) }
	switch {
	case slices.ContainsFunc(stationNames, isKey):
		// KiWIS's station_id is a key of its database, and station_no the published id.
		if !isKey("station_id") {
			r.record.Station = value
		}
	case slices.ContainsFunc(unitNames, isKey):
		if unitIn(r.unit) == noUnit {
			r.unit = value
		}
	case slices.ContainsFunc(seriesNames, isKey), isKey("parameter_type"):
		r.series += " " + spellOut(key, value)
	}
}

func (r *reader) noteNRFA(key, value string) error {
	switch key {
	case "station.id":
		r.format = nrfa
		r.record.Station = value
	case "datatype.units":
		r.format = nrfa
		r.unit = value
	case "file.timestamp", "database.id", "data.first", "datatype.id":
		r.format = nrfa
	case "datatype.parameter":
		if value != "" && !strings.EqualFold(value, "flow") {
			return fmt.Errorf("the file holds %q, not flow; download the gauged daily flows (gdf)", value)
		}
	}
	return nil
}
