package ground

import (
	"cmp"
	"math"
	"os"
	"path/filepath"
	"slices"

	"github.com/apache/arrow/go/v15/arrow"

	"github.com/headrace/headrace/data/batch"
	"github.com/headrace/headrace/data/output"
	"github.com/headrace/headrace/gis/raster"
)

// link is a row of the rivers table.
type link struct {
	ID       int32   `col:"link_id" doc:"Number of this stretch of river between confluences."`
	Down     int32   `col:"down_id,omitzero" doc:"The link that it flows into; blank at a mouth."`
	AreaKM2  float64 `col:"area_km2" doc:"Catchment area at its lower end, in km²."`
	LengthM  float64 `col:"length_m" doc:"Its length, in m."`
	TopM     float64 `col:"top_height_m" doc:"Height of its upper end, in m."`
	FootM    float64 `col:"foot_height_m" doc:"Height of its lower end, in m."`
	Geometry []byte  `col:"geometry" doc:"Its line, drawn downstream."`
}

// RiversSchema returns the columns of the rivers table.
func RiversSchema() *arrow.Schema { return batch.Schema[link]() }

// WriteFiles writes the river network, and the coarse heights of the report's
// map, to the job's folder.
func (r *Rivers) WriteFiles() error {
	if err := os.MkdirAll(filepath.Join(r.job.Dir, "map"), 0o755); err != nil {
		return err
	}
	heights, err := r.overview()
	if err != nil {
		return err
	}
	if err := raster.WriteGeoTIFF(filepath.Join(r.job.Dir, "map", "terrain.tif"), heights); err != nil {
		return err
	}
	rows, err := r.links()
	if err != nil {
		return err
	}
	if err := r.writeLinks("rivers", rows); err != nil {
		return err
	}
	slices.SortStableFunc(rows, func(a, b link) int { return cmp.Compare(b.AreaKM2, a.AreaKM2) })
	return r.writeLinks("map/rivers", rows[:min(len(rows), mapLinks)])
}

// The report's map draws no more than this many links, the largest.
const mapLinks = 60_000

func (r *Rivers) writeLinks(name string, rows []link) error {
	w, err := r.job.CreateTable(name, RiversSchema(), output.Options{Geometry: []string{"geometry"}})
	if err != nil {
		return err
	}
	return cmp.Or(w.Write(batch.Encode(rows)), w.Close())
}

func (r *Rivers) links() ([]link, error) {
	var rows []link
	ids := map[int32]int32{} // by top node; a link comes before those that flow into it
	for _, l := range r.Links(r.job.Survey.Terrain.RiversOutputKM2) {
		line, err := r.line(l.Top, l.Foot)
		if err != nil {
			return nil, err
		} else if line == nil {
			continue
		}
		end := r.Down(l.Foot)
		row := link{ID: int32(len(rows) + 1), Down: ids[end], AreaKM2: r.AreaKM2(l.Foot), Geometry: line}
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

// overview returns the coarse heights in the job's CRS.
func (r *Rivers) overview() (*raster.Grid, error) {
	g := r.Overview()
	if g.CRS.Equal(r.job.CRS) {
		return g, nil
	}
	outline, err := r.toJob.Geometry(g.Bound().ToRing())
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
		p, err := r.back.Point([2]float64{f.West + (float64(i%f.Cols)+0.5)*f.CellWidth, f.North - (float64(i/f.Cols)+0.5)*f.CellHeight})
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
	return raster.FromValues(f, r.job.CRS, heights), nil
}
