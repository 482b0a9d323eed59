package records

import (
	"bufio"
	"bytes"
	"compress/gzip"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"

	"github.com/headrace/headrace/data/internal/source"
	"github.com/headrace/headrace/data/table"
)

// A Match is the file that holds a gauge's record.
type Match struct {
	Path    string   // empty if the gauge has no record
	Notices []string // where a file's name and its content disagree; each names the file
}

// Find returns the paths that [MatchFiles] gives.
func Find(dir string, ids []string) ([]string, error) {
	matches, err := MatchFiles(dir, ids)
	var paths []string
	for _, m := range matches {
		paths = append(paths, m.Path)
	}
	return paths, err
}

// MatchFiles finds each gauge's record in dir. A file belongs to the gauges
// whose ids it states, or else to the gauge whose id is in its name; ids match
// as in [table.JoinIDs]. Of several files for one gauge, one called by the id
// alone is taken, or else the only one with daily flows. Two are an error.
func MatchFiles(dir string, ids []string) ([]Match, error) {
	entries, err := os.ReadDir(dir)
	if err != nil {
		return nil, fmt.Errorf("the folder of flow records cannot be read: %w", err)
	}
	var paths, stems []string
	for _, e := range entries {
		if name := e.Name(); !e.IsDir() && name[0] != '.' {
			paths = append(paths, filepath.Join(dir, name))
			stems = append(stems, stem(name))
		}
	}
	gaugeOfStem := map[string]int{}
	for gauge, file := range table.JoinIDs(ids, stems) {
		if file >= 0 {
			gaugeOfStem[stems[file]] = gauge
		}
	}
	matches := make([]Match, len(ids))
	calledByID := make([][]string, len(ids))
	others := make([][]string, len(ids))
	for file, path := range paths {
		named, exact := gaugeOfStem[stems[file]]
		if !exact {
			named = idWithin(stems[file], ids)
		}
		owners := gaugesInside(path, ids, named >= 0)
		if named >= 0 && len(owners) == 0 {
			owners = []int{named}
		}
		if named >= 0 && !slices.Contains(owners, named) {
			text := fmt.Sprintf("%s: the file is named after gauge %s but states that it is of gauge %s, and is not used for %[2]s", path, ids[named], ids[owners[0]])
			for _, gauge := range []int{named, owners[0]} {
				matches[gauge].Notices = append(matches[gauge].Notices, text)
			}
		}
		for _, gauge := range owners {
			if exact && gauge == named {
				calledByID[gauge] = append(calledByID[gauge], path)
			} else {
				others[gauge] = append(others[gauge], path)
			}
		}
	}
	for gauge, files := range calledByID {
		if len(files) == 0 {
			files = others[gauge]
		}
		if matches[gauge].Path, err = soleRecord(files, ids[gauge]); err != nil {
			return nil, fmt.Errorf("%s: %w", dir, err)
		}
	}
	return matches, nil
}

// soleRecord chooses among a gauge's files, as a download may also hold levels or monthly flows.
func soleRecord(paths []string, id string) (string, error) {
	switch len(paths) {
	case 0:
		return "", nil
	case 1:
		return paths[0], nil
	}
	var names, readable []string
	for _, path := range paths {
		names = append(names, filepath.Base(path))
		// Any area shows whether a depth of runoff can be read.
		if _, err := Read(path, Options{Station: id, AreaKM2: 1}); err == nil {
			readable = append(readable, path)
		}
	}
	if len(readable) != 1 {
		return "", fmt.Errorf("gauge %s has more than one record (%s); keep one", id, strings.Join(names, ", "))
	}
	return readable[0], nil
}

// stem returns a file's name without its extension.
func stem(name string) string {
	if ext := filepath.Ext(name); strings.EqualFold(ext, ".gz") {
		name = strings.TrimSuffix(name, ext)
	}
	return strings.TrimSuffix(name, filepath.Ext(name))
}

var idPart = regexp.MustCompile(`[\pL\pN]+`)

// idWithin returns the position of the id that stands whole in text, or -1. Of
// several it takes the earliest, and then the longest.
func idWithin(text string, ids []string) int {
	const mostParts = 32
	parts := idPart.FindAllStringIndex(text, mostParts)
	var spans []string
	for i, first := range parts {
		for _, last := range slices.Backward(parts[i:]) {
			spans = append(spans, text[first[0]:last[1]])
		}
	}
	for _, partner := range table.JoinIDs(spans, ids) {
		if partner >= 0 {
			return partner
		}
	}
	return -1
}

// agencyPrefix is what the USGS puts before a station's number.
const agencyPrefix = "USGS-"

// joinStations returns, for each id, its position among the stations that a file states, or -1.
func joinStations(ids, stations []string) []int {
	bare := func(list []string) (out []string) {
		for _, id := range list {
			out = append(out, strings.TrimPrefix(id, agencyPrefix))
		}
		return out
	}
	return table.JoinIDs(bare(ids), bare(stations))
}

func indexOfStation(stations []string, id string) int {
	return joinStations([]string{id}, stations)[0]
}

// gaugesInside returns the positions of the ids that a file states: in its
// preamble, in its rows or as the names of its columns. A file that cannot be
// read states none; [Read] reports its fault.
func gaugesInside(path string, ids []string, startOnly bool) (gauges []int) {
	var data []byte
	if startOnly {
		data = startOfText(path)
	}
	if data == nil {
		data, _ = source.Load(path)
	}
	r := &reader{path: path}
	if r.openTable(data) != nil {
		return nil
	}
	t := r.table
	stations := r.stationsInRows()
	if r.record.Station != "" {
		stations = append(stations, r.record.Station)
	}
	// The Environment Agency's name for a series starts with the station's id.
	if id, _, ok := strings.Cut(filepath.Base(t.Text(0, t.Column("measure"))), "-flow-"); ok {
		stations = append(stations, id)
	}
	if len(stations) == 0 && !startOnly && r.hasDates() {
		stations = t.Columns
	}
	if len(stations) == 0 {
		return nil
	}
	for gauge, partner := range joinStations(ids, stations) {
		if partner >= 0 {
			gauges = append(gauges, gauge)
		}
	}
	return gauges
}

// startOfText returns the first whole lines of a text file, or nil for a file of another kind.
func startOfText(path string) []byte {
	const mostBytes = 16 << 10
	f, err := os.Open(path)
	if err != nil {
		return nil
	}
	defer f.Close()
	var from io.Reader = bufio.NewReader(f)
	if strings.EqualFold(filepath.Ext(path), ".gz") {
		if from, err = gzip.NewReader(from); err != nil {
			return nil
		}
	}
	data, err := io.ReadAll(io.LimitReader(from, mostBytes))
	end := bytes.LastIndexByte(data, '\n')
	if err != nil || end < 0 || !source.IsText(data) || bytes.IndexByte(data, 0) >= 0 {
		return nil
	}
	return data[:end+1]
}
