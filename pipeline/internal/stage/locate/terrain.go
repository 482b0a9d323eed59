package locate

import (
	"context"
	"path/filepath"

	"github.com/headrace/headrace/configs"
	"github.com/headrace/headrace/gis/crs"
	"github.com/headrace/headrace/gis/raster"
	"github.com/headrace/headrace/gis/terrain"
	"github.com/headrace/headrace/pipeline/internal/survey/env"
	"github.com/headrace/headrace/pipeline/internal/survey/input"
)

const terrainSetting = "inputs.dem"

// Terrain is a terrain model whose tiles fit together and in memory.
type Terrain struct {
	survey *configs.Survey
	mosaic *terrain.Mosaic
}

// openTerrain checks the survey's terrain model without reading its heights. It
// returns nil if the survey has none, or with an error.
func openTerrain(r *input.Reader, m env.Machine) (*Terrain, error) {
	in := r.Survey.Inputs.DEM
	if !in.Given() {
		return nil, nil
	}
	if _, err := r.Grid(terrainSetting, in, raster.Elevation); err != nil {
		return nil, err
	}
	options, err := input.GridOptions(r.Survey, terrainSetting, in, raster.Elevation)
	if err != nil {
		return nil, err
	}
	t := &Terrain{survey: r.Survey}
	paths, err := raster.Files(in.Path)
	if err != nil {
		return nil, t.fault(err)
	}
	tiles := make([]terrain.Tile, len(paths))
	for i, path := range paths {
		open := func() (*raster.Grid, error) { return raster.Open(path, options) }
		tiles[i] = terrain.Tile{Name: filepath.Base(path), Open: open}
	}
	if t.mosaic, err = terrain.NewMosaic(tiles); err != nil {
		return nil, t.fault(err)
	}
	if err := t.mosaic.CheckMemory(t.settings(), Limits(m)); err != nil {
		return nil, t.fault(err)
	}
	return t, nil
}

// system returns the model's CRS, which is unknown if t is nil.
func (t *Terrain) system() crs.CRS {
	if t == nil {
		return crs.CRS{}
	}
	return t.mosaic.CRS()
}

func (t *Terrain) fault(err error) error {
	return env.BadInput(t.survey.Errorf(terrainSetting, "%w", err))
}

// settings returns all that routing depends on, besides the tiles.
func (t *Terrain) settings() terrain.Settings {
	s := t.survey.Terrain
	return terrain.Settings{
		RiverKM2:          s.RiverKM2,
		SeaLevelM:         s.SeaLevelM,
		MaxHeightM:        s.MaxHeightM,
		MaxVoidKM2:        s.MaxVoidKM2,
		OverlapToleranceM: s.OverlapToleranceM,
	}
}

// Limits returns what package terrain may use of a machine.
func Limits(m env.Machine) terrain.Limits {
	return terrain.Limits{Workers: m.Workers, MemoryBytes: m.MemoryBytes}
}

// Route reads the heights and routes water over them.
func (t *Terrain) Route(ctx context.Context, m env.Machine) (*terrain.Routing, error) {
	advance := m.Progress("route", 1)
	routing, err := t.mosaic.Route(ctx, t.settings(), Limits(m))
	if ctx.Err() != nil {
		return nil, ctx.Err()
	}
	if err != nil {
		return nil, t.fault(err)
	}
	advance(1)
	return routing, nil
}
