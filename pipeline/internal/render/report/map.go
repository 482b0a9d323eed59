package report

import (
	"cmp"
	"context"
	"encoding/base64"
	"errors"
	"fmt"
	"html/template"
	"io/fs"
	"math"
	"os"
	"path/filepath"
	"slices"

	"github.com/paulmach/orb"
	"github.com/paulmach/orb/encoding/wkb"
	"github.com/paulmach/orb/simplify"

	"github.com/headrace/headrace/gis/crs"
	"github.com/headrace/headrace/gis/raster"
	"github.com/headrace/headrace/pipeline/internal/runfolder/tables"
)

// backdrop is the Backdrop of web/data.js.
type backdrop struct {
	Box    [4]int  `json:"box"`
	Relief *[4]int `json:"relief"`
	Rivers string  `json:"rivers"`
}

// landscape is the relief and the rivers of a folder, in the survey's CRS. Either may be absent.
type landscape struct {
	jpeg        []byte
	land        orb.Bound
	rivers      []river // largest first
	riverPoints int
}

type river struct {
	areaKM2 float64
	line    orb.LineString
}

func readLandscape(ctx context.Context, dir string, l limits) (*landscape, error) {
	g := &landscape{riverPoints: l.riverPoints}
	path := filepath.Join(dir, tables.MapHeights)
	if _, err := os.Stat(path); err == nil {
		heights, err := raster.Open(path, raster.Options{})
		if err != nil {
			return nil, err
		}
		defer heights.Close()
		if err := g.shade(heights); err != nil {
			return nil, fmt.Errorf("%s: %w", path, err)
		}
	}
	err := tables.MapRivers.Scan(ctx, dir, func(r *tables.RiverLink) error {
		shape, err := wkb.Unmarshal(r.Geometry)
		if line, ok := shape.(orb.LineString); ok && len(line) > 1 {
			g.rivers = append(g.rivers, river{areaKM2: r.AreaKM2, line: line})
		}
		return err
	})
	if err != nil && !errors.Is(err, fs.ErrNotExist) {
		return nil, err
	}
	slices.SortStableFunc(g.rivers, func(a, b river) int { return cmp.Compare(b.areaKM2, a.areaKM2) })
	return g, nil
}

// mapFrame turns the survey's coordinates into metres east and south of its middle.
type mapFrame struct {
	origin         orb.Point
	xScale, yScale float64
}

func (s mapFrame) at(p orb.Point) orb.Point {
	return orb.Point{math.Round((p[0] - s.origin[0]) * s.xScale), math.Round((s.origin[1] - p[1]) * s.yScale)}
}

func (s mapFrame) box(b orb.Bound) [4]int {
	first := s.at(b.LeftTop())
	last := s.at(b.RightBottom())
	return [4]int{int(first[0]), int(first[1]), int(last[0]), int(last[1])}
}

// steps appends a line as its first point and then the moves between points,
// which compress well. Bends of less than toleranceM are straightened.
func (s mapFrame) steps(to []int, line orb.LineString, toleranceM float64) []int {
	for i, p := range line {
		line[i] = s.at(p)
	}
	var last orb.Point
	for _, p := range simplify.DouglasPeucker(toleranceM).LineString(line) {
		to = append(to, int(p[0]-last[0]), int(p[1]-last[1]))
		last = p
	}
	return to
}

// layOutMap places the landscape and the schemes in one frame. There is no map where
// nothing has coordinates.
func layOutMap(g *landscape, details []*detail, system crs.CRS) (*backdrop, template.URL, error) {
	var intakes orb.MultiPoint
	for _, d := range details {
		for i := range d.Schemes {
			if course := d.Schemes[i].course; course != nil {
				intakes = append(intakes, course[0], course[len(course)-1])
			}
		}
	}
	if g.jpeg != nil {
		intakes = append(intakes, g.land.Min, g.land.Max)
	}
	if len(intakes) == 0 {
		return nil, "", nil
	}
	whole := intakes.Bound()
	s := mapFrame{origin: whole.Center(), xScale: 1, yScale: 1}
	if system.Known() {
		s.xScale, s.yScale = system.LengthScale(s.origin)
	}
	b := &backdrop{Box: s.box(whole)}
	marginM := 1000 + max(b.Box[2]-b.Box[0], b.Box[3]-b.Box[1])/100
	b.Box = [4]int{b.Box[0] - marginM, b.Box[1] - marginM, b.Box[2] + marginM, b.Box[3] + marginM}

	const toleranceM = 25 // half a cell of a national terrain model, so its staircase goes
	for _, d := range details {
		for i := range d.Schemes {
			d.Schemes[i].Path = s.steps(nil, d.Schemes[i].course, toleranceM)
		}
	}
	if len(g.rivers) > 0 {
		var links [][]int
		points := 0
		for _, r := range g.rivers {
			link := s.steps([]int{int(math.Ceil(r.areaKM2))}, r.line, 1.5*toleranceM)
			points += len(link) / 2
			if points > g.riverPoints {
				break
			}
			links = append(links, link)
		}
		var err error
		if b.Rivers, err = pack(links); err != nil {
			return nil, "", err
		}
	}
	if g.jpeg == nil {
		return b, "", nil
	}
	b.Relief = new(s.box(g.land))
	return b, template.URL("data:image/jpeg;base64," + base64.StdEncoding.EncodeToString(g.jpeg)), nil
}
