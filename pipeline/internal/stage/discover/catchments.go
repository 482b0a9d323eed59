package discover

import (
	"context"
	"math"

	"github.com/headrace/headrace/gis/terrain"
	"github.com/headrace/headrace/pipeline/internal/site"
	"github.com/headrace/headrace/pipeline/internal/stage/locate"
	"github.com/headrace/headrace/pipeline/internal/survey/env"
)

// Accumulate sums the describe stage's grids down the rivers, unless the request
// already holds those sums.
func (req *Request) Accumulate(ctx context.Context, m env.Machine) (err error) {
	if req.Accumulated != nil {
		return nil
	}
	var layers []terrain.Layer
	for _, l := range req.Describe.Layers() {
		layers = append(layers, terrain.Layer{Grid: l.Grid, Classes: l.Classes})
	}
	advance := m.Progress("accumulate", 1)
	if req.Accumulated, err = req.Rivers.Accumulate(ctx, layers, locate.Limits(m)); err != nil {
		return err
	}
	advance(1)
	return nil
}

// newCatchments returns a search that can describe any catchment, but not yet value a layout.
func newCatchments(ctx context.Context, e env.Env, req Request) (*search, error) {
	s := &search{Request: req, env: e, rainfall: -1}
	for i, l := range req.Describe.Layers() {
		if l.Name == "rainfall" {
			s.rainfall = i
		}
	}
	return s, s.Accumulate(ctx, e.Machine)
}

// rainAbove is in proportion to the rain that falls on the catchment of n.
func (s *search) rainAbove(n terrain.Node) float64 {
	areaKM2 := s.Rivers.AreaKM2(n)
	if s.rainfall < 0 {
		return areaKM2
	}
	return areaKM2 * s.Accumulated[s.rainfall].Mean(n)
}

// siteAt returns a site at a node of a river system, with its catchment's statistics.
func (s *search) siteAt(system terrain.Basin, n terrain.Node, land *locate.Land) site.Site {
	at := site.New("")
	p := s.Rivers.Position(n)
	at.Discovered = true
	at.Easting = p[0]
	at.Northing = p[1]
	at.AreaKM2 = s.Rivers.AreaKM2(n)
	at.Region = land.Region
	at.LicenceZone = land.LicenceZone
	s.Rivers.Describe(&at, system, n)
	s.Describe.Fill(&at, func(layer int, shares []float64) (mean, dataShare float64) {
		t := s.Accumulated[layer]
		dataShare = t.DataShare(n)
		if dataShare == 0 {
			clear(shares)
			return math.NaN(), 0
		}
		for k := range shares {
			shares[k] = t.Share(n, k+1)
		}
		return t.Mean(n), dataShare
	})
	return at
}

// meanFlows estimates the mean flow at scattered nodes, for one goroutine. As in
// a basin, the flow model runs once for each doubling of the catchment.
type meanFlows struct {
	*search
	perRain map[terrain.Node]float64
}

// at returns the mean flow at n in m³/s, or 0 where it is not known.
func (f meanFlows) at(n terrain.Node) (float64, error) {
	r := f.Rivers
	size := math.Ilogb(r.AreaKM2(n))
	path := []terrain.Node{n}
	sample := n
	perRain, known := f.perRain[sample]
	for !known && r.Down(sample) >= 0 && math.Ilogb(r.AreaKM2(r.Down(sample))) == size {
		sample = r.Down(sample)
		path = append(path, sample)
		perRain, known = f.perRain[sample]
	}
	if !known {
		one := []site.Site{f.siteAt(terrain.BasinOf(r.Systems, sample), sample, &locate.Land{})}
		if err := f.Flows.Run(one); err != nil {
			return 0, err
		}
		if one[0].Live() {
			perRain = one[0].MeanFlowM3S / f.rainAbove(sample)
		}
	}
	for _, on := range path {
		f.perRain[on] = perRain
	}
	return site.Or(perRain*f.rainAbove(n), 0), nil
}
