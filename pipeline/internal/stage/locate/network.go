package locate

import (
	"cmp"
	"math"
	"os"
	"path/filepath"
	"slices"

	"github.com/paulmach/orb"

	"github.com/headrace/headrace/gis/raster"
	"github.com/headrace/headrace/pipeline/internal/runfolder/tables"
)

// WriteFiles writes the river network, and the background of the report's map.
func (r *Rivers) WriteFiles(out tables.Folder) error {
	if err := os.MkdirAll(filepath.Join(out.Dir, tables.MapFolder), 0o777); err != nil {
		return err
	}
	heights, err := r.overview()
	if err != nil {
		return err
	}
	if err := raster.WriteGeoTIFF(filepath.Join(out.Dir, tables.MapHeights), heights); err != nil {
		return err
	}
	links, err := r.links()
	if err != nil {
		return err
	}
	if err := tables.Rivers.Write(out, links); err != nil {
		return err
	}
	slices.SortStableFunc(links, func(a, b tables.RiverLink) int { return cmp.Compare(b.AreaKM2, a.AreaKM2) })
	return tables.MapRivers.Write(out, links[:min(len(links), mapLinks)])
}

// The report's map draws no more than this many links, the largest.
const mapLinks = 60_000

func (r *Rivers) links() ([]tables.RiverLink, error) {
	var rows []tables.RiverLink
	ids := map[int32]int32{} // by top node; a link comes before those that flow into it
	for _, l := range r.Links(r.env.Survey.Terrain.RiversOutputKM2) {
		line, err := r.line(l.Top, l.Foot)
		if err != nil {
			return nil, err
		}
		if line == nil {
			continue
		}
		end := r.Down(l.Foot)
		row := tables.RiverLink{ID: int32(len(rows) + 1), Down: ids[end], AreaKM2: r.AreaKM2(l.Foot), Geometry: line}
		if end < 0 {
			end = l.Foot
		}
		row.LengthM = r.DistanceM(l.Top) - r.DistanceM(end)
		row.TopM = r.Profile(l.Top).WaterM
		row.FootM = r.Profile(end).WaterM
		rows = append(rows, row)
		ids[l.Top] = row.ID
	}
	return rows, nil
}

// overview returns the coarse heights in the CRS of the results.
func (r *Rivers) overview() (*raster.Grid, error) {
	g := r.Overview()
	if g.CRS.Equal(r.env.CRS) {
		return g, nil
	}
	outline, err := r.toResults.Geometry(g.Bound().ToRing())
	if err != nil {
		return nil, err
	}
	b := outline.Bound()
	f := raster.Frame{
		Cols:       g.Cols,
		Rows:       g.Rows,
		West:       b.Min[0],
		North:      b.Max[1],
		CellWidth:  (b.Max[0] - b.Min[0]) / float64(g.Cols),
		CellHeight: (b.Max[1] - b.Min[1]) / float64(g.Rows),
	}
	heights := slices.Repeat([]float32{float32(math.NaN())}, f.Cols*f.Rows)
	for i := range heights {
		x := f.West + (float64(i%f.Cols)+0.5)*f.CellWidth
		y := f.North - (float64(i/f.Cols)+0.5)*f.CellHeight
		p, err := r.toTerrain.Point(orb.Point{x, y})
		if err != nil {
			continue
		}
		nearest := raster.Window{
			Col:  int(math.Floor((p[0] - g.West) / g.CellWidth)),
			Row:  int(math.Floor((g.North - p[1]) / g.CellHeight)),
			Cols: 1,
			Rows: 1,
		}
		if err := g.ReadWindow(nearest, heights[i:]); err != nil {
			return nil, err
		}
	}
	return raster.FromValues(f, r.env.CRS, heights), nil
}
