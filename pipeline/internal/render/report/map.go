package report

import (
	"cmp"
	"context"
	"encoding/base64"
	"encoding/json"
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
	Box    box    `json:"box"`
	Relief *box   `json:"relief"`
	Rivers string `json:"rivers"`
}

// box is a rectangle in the metres of a [mapFrame].
type box struct{ left, top, right, bottom int }

// MarshalJSON writes the four sides as a list.
func (b box) MarshalJSON() ([]byte, error) {
	return json.Marshal([]int{b.left, b.top, b.right, b.bottom})
}

// withMargin adds a kilometre and a hundredth of the longer side all round.
func (b box) withMargin() box {
	marginM := 1000 + max(b.right-b.left, b.bottom-b.top)/100
	return box{left: b.left - marginM, top: b.top - marginM, right: b.right + marginM, bottom: b.bottom + marginM}
}

// landscape is the relief and the rivers of a folder, in the survey's CRS. Either may be absent.
type landscape struct {
	jpeg        []byte
	bounds      orb.Bound
	rivers      []river // largest first
	riverPoints int
}

type river struct {
	areaKM2 float64
	line    orb.LineString
}

func readLandscape(ctx context.Context, dir string, l limits) (*landscape, error) {
	land := &landscape{riverPoints: l.riverPoints}
	path := filepath.Join(dir, tables.MapHeights)
	if _, err := os.Stat(path); err == nil {
		heights, err := raster.Open(path, raster.Options{})
		if err != nil {
			return nil, err
		}
		defer heights.Close()
		if err := land.shade(heights); err != nil {
			return nil, fmt.Errorf("%s: %w", path, err)
		}
	}
	err := tables.MapRivers.Scan(ctx, dir, func(r *tables.RiverLink) error {
		shape, err := wkb.Unmarshal(r.Geometry)
		if line, ok := shape.(orb.LineString); ok && len(line) > 1 {
			land.rivers = append(land.rivers, river{areaKM2: r.AreaKM2, line: line})
		}
		return err
	})
	if err != nil && !errors.Is(err, fs.ErrNotExist) {
		return nil, err
	}
	slices.SortStableFunc(land.rivers, func(a, b river) int { return cmp.Compare(b.areaKM2, a.areaKM2) })
	return land, nil
}

// mapFrame turns the survey's coordinates into metres east and south of its middle.
type mapFrame struct {
	origin         orb.Point
	xScale, yScale float64
}

func (frame mapFrame) at(p orb.Point) orb.Point {
	eastM := (p.X() - frame.origin.X()) * frame.xScale
	southM := (frame.origin.Y() - p.Y()) * frame.yScale
	return orb.Point{math.Round(eastM), math.Round(southM)}
}

func (frame mapFrame) box(b orb.Bound) box {
	first := frame.at(b.LeftTop())
	last := frame.at(b.RightBottom())
	return box{left: int(first.X()), top: int(first.Y()), right: int(last.X()), bottom: int(last.Y())}
}

// deltaEncode appends a line as its first point and then the moves between points,
// which compress well. Bends of less than toleranceM are straightened.
func (frame mapFrame) deltaEncode(to []int, line orb.LineString, toleranceM float64) []int {
	for i, p := range line {
		line[i] = frame.at(p)
	}
	var last orb.Point
	for _, p := range simplify.DouglasPeucker(toleranceM).LineString(line) {
		to = append(to, int(p.X()-last.X()), int(p.Y()-last.Y()))
		last = p
	}
	return to
}

// Lines are simplified by half a cell of a national terrain model, which smooths
// their steps from cell to cell, and the rivers by a little more.
const (
	reachToleranceM = 25
	riverToleranceM = 1.5 * reachToleranceM
)

// encodeRivers returns the largest rivers that the page has room for, each as its
// catchment area and then its line.
func (land *landscape) encodeRivers(frame mapFrame) (links [][]int) {
	points := 0
	for _, r := range land.rivers {
		areaKM2 := int(math.Ceil(r.areaKM2))
		link := frame.deltaEncode([]int{areaKM2}, r.line, riverToleranceM)
		points += len(link) / 2
		if points > land.riverPoints {
			break
		}
		links = append(links, link)
	}
	return links
}

// layOutMap places the landscape and the schemes in one frame. There is no map where
// nothing has coordinates.
func layOutMap(land *landscape, details []*detail, system crs.CRS) (*backdrop, template.URL, error) {
	var corners orb.MultiPoint
	for _, d := range details {
		for i := range d.Schemes {
			if course := d.Schemes[i].course; course != nil {
				corners = append(corners, course[0], course[len(course)-1])
			}
		}
	}
	if land.jpeg != nil {
		corners = append(corners, land.bounds.Min, land.bounds.Max)
	}
	if len(corners) == 0 {
		return nil, "", nil
	}
	whole := corners.Bound()
	frame := mapFrame{origin: whole.Center(), xScale: 1, yScale: 1}
	if system.Known() {
		frame.xScale, frame.yScale = system.LengthScale(frame.origin)
	}
	b := &backdrop{Box: frame.box(whole).withMargin()}

	for _, d := range details {
		for i := range d.Schemes {
			d.Schemes[i].Path = frame.deltaEncode(nil, d.Schemes[i].course, reachToleranceM)
		}
	}
	if len(land.rivers) > 0 {
		var err error
		if b.Rivers, err = pack(land.encodeRivers(frame)); err != nil {
			return nil, "", err
		}
	}
	if land.jpeg == nil {
		return b, "", nil
	}
	b.Relief = new(frame.box(land.bounds))
	return b, template.URL("data:image/jpeg;base64," + base64.StdEncoding.EncodeToString(land.jpeg)), nil
}
