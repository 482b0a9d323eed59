// Package ground opens and routes a survey's terrain model, places sites on its
// rivers, and writes the rivers and heights that maps need.
package ground

import (
	"context"
	"path/filepath"

	"github.com/headrace/headrace/gis/raster"
	"github.com/headrace/headrace/gis/terrain"
	"github.com/headrace/headrace/pipeline/internal/job"
)

const setting = "inputs.dem"

// Model is a terrain model whose tiles fit together and in memory.
type Model struct {
	job    *job.Job
	mosaic *terrain.Mosaic
}

// Open checks the survey's terrain model without reading its heights, and sets
// j.CRS if that is unknown. It returns nil if the survey has none.
func Open(j *job.Job) (*Model, error) {
	in := j.Survey.Inputs.DEM
	if !in.Given() {
		return nil, nil
	}
	if _, err := j.OpenGrid(setting, in, raster.Elevation); err != nil {
		return nil, err
	}
	options, err := j.GridOptions(setting, in, raster.Elevation)
	if err != nil {
		return nil, err
	}
	m := &Model{job: j}
	paths, err := raster.Files(in.Path)
	if err != nil {
		return nil, m.fault(err)
	}
	tiles := make([]terrain.Tile, len(paths))
	for i, path := range paths {
		tiles[i] = terrain.Tile{Name: filepath.Base(path), Open: func() (*raster.Grid, error) { return raster.Open(path, options) }}
	}
	if m.mosaic, err = terrain.NewMosaic(tiles); err != nil {
		return nil, m.fault(err)
	}
	if err := m.mosaic.CheckMemory(m.Settings(), Limits(j)); err != nil {
		return nil, m.fault(err)
	}
	if !j.CRS.Known() {
		j.CRS = m.mosaic.CRS()
	}
	_, err = j.Transform(setting, m.mosaic.CRS())
	return m, err
}

func (m *Model) fault(err error) error { return job.BadInput(m.job.Survey.Errorf(setting, "%w", err)) }

// Settings returns all that routing depends on, besides the tiles.
func (m *Model) Settings() terrain.Settings {
	s := m.job.Survey.Terrain
	return terrain.Settings{
		RiverKM2:          s.RiverKM2,
		SeaLevelM:         s.SeaLevelM,
		MaxHeightM:        s.MaxHeightM,
		MaxVoidKM2:        s.MaxVoidKM2,
		OverlapToleranceM: s.OverlapToleranceM,
	}
}

// Limits returns the resources of a job.
func Limits(j *job.Job) terrain.Limits {
	return terrain.Limits{Workers: j.Workers, MemoryBytes: j.MemoryBytes}
}

// Route reads the heights and routes water over them.
func (m *Model) Route(ctx context.Context) (*terrain.Routing, error) {
	advance := m.job.Progress("route", 1)
	r, err := m.mosaic.Route(ctx, m.Settings(), Limits(m.job))
	if ctx.Err() != nil {
		return nil, ctx.Err()
	} else if err != nil {
		return nil, m.fault(err)
	}
	advance(1)
	return r, nil
}
