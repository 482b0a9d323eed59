package survey

import (
	"context"
	"errors"

	"github.com/headrace/headrace/configs"
	"github.com/headrace/headrace/gis/terrain"
	"github.com/headrace/headrace/pipeline/internal/cache"
	"github.com/headrace/headrace/pipeline/internal/parallel"
	"github.com/headrace/headrace/pipeline/internal/runfolder/tables"
	"github.com/headrace/headrace/pipeline/internal/site"
	"github.com/headrace/headrace/pipeline/internal/stage/describe"
	"github.com/headrace/headrace/pipeline/internal/stage/design"
	"github.com/headrace/headrace/pipeline/internal/stage/discover"
	"github.com/headrace/headrace/pipeline/internal/stage/flows"
	"github.com/headrace/headrace/pipeline/internal/stage/locate"
	"github.com/headrace/headrace/pipeline/internal/survey/env"
	"github.com/headrace/headrace/pipeline/internal/survey/notice"
)

// Prepared is the work that all of a survey's sites share.
type Prepared struct {
	// Area has no rivers without a terrain model.
	Area
	UsedRivers *discover.UsedRivers
	// Listed are the sites of the survey's tables, located.
	Listed *site.Source
	// Gauges have been traced and described.
	Gauges  []site.Site
	Chain   *Chain
	Notices notice.List
}

// Prepare routes the terrain, measures the gauges, and takes out the rivers of existing plants.
func (o *Opened) Prepare(ctx context.Context, w Workspace) (*Prepared, error) {
	rivers, routeNotices, err := route(ctx, w, o.Env, o.Locate.Terrain)
	if err != nil {
		return nil, err
	}
	var gauges []site.Site
	if o.flows != nil {
		gauges = o.flows.Gauges.Sites()
	}
	measureNotices, err := measure(ctx, o.Env, rivers, o.Describe, gauges)
	if err != nil {
		return nil, err
	}
	chain, chainNotices, err := o.Chain(ctx, w, gauges)
	if err != nil {
		return nil, err
	}
	area := Area{Rivers: rivers, Constraints: o.Locate.Constraints}
	used, err := chain.takeOutUsedRivers(ctx, &area)
	if err != nil {
		return nil, err
	}
	return &Prepared{
		Area:       area,
		UsedRivers: used,
		Listed:     o.Locate.Located(rivers, area.Constraints).With(design.ReadSchedules),
		Gauges:     gauges,
		Chain:      chain,
		Notices:    notice.Merge(o.Notices(), routeNotices, measureNotices, chainNotices, used.Notices),
	}, nil
}

// WriteFiles writes the files that are of no one site.
func (p *Prepared) WriteFiles(out tables.Folder) error {
	if p.Rivers != nil {
		if err := p.Rivers.WriteFiles(out); err != nil {
			return err
		}
	}
	if err := tables.Plants.WriteIfAny(out, p.UsedRivers.Plants); err != nil {
		return err
	}
	if p.Chain.flows == nil {
		return nil
	}
	accuracy, err := p.Chain.flows.Accuracy()
	if err != nil {
		return err
	}
	if err := tables.Accuracy.WriteIfAny(out, accuracy); err != nil {
		return err
	}
	return tables.GaugeYears.WriteIfAny(out, p.Chain.gaugeYears)
}

var routingCodec = cache.Codec[*terrain.Routing]{Write: (*terrain.Routing).Write, Read: terrain.Read}

// route routes a terrain model, or takes its routing from the cache. It returns
// nil if there is no model.
func route(ctx context.Context, w Workspace, e env.Env, model *locate.Terrain) (*locate.Rivers, notice.List, error) {
	if model == nil {
		return nil, nil, nil
	}
	keys, err := cache.NewKeys(e, w.Inputs)
	if err != nil {
		return nil, nil, err
	}
	routing, err := cache.Value(w.Cache, cacheName(e), keys.Routing(), routingCodec, func() (*terrain.Routing, error) {
		return model.Route(ctx, e.Machine)
	})
	if err != nil {
		return nil, nil, err
	}
	return locate.NewRivers(e, routing)
}

// measure traces gauges on the rivers, unless those are nil, and describes their catchments.
func measure(ctx context.Context, e env.Env, rivers *locate.Rivers, grids *describe.Stage, gauges []site.Site) (notice.List, error) {
	notices := make([]notice.List, len(gauges))
	err := parallel.Each(ctx, e.Workers, len(gauges), func(i int) (err error) {
		one := gauges[i : i+1]
		if rivers != nil {
			rivers.Trace(one)
		}
		notices[i], err = grids.Run(one)
		return err
	})
	return notice.Merge(notices...), err
}

// Gauged is a survey's gauges, with all that was learnt of them.
type Gauged struct {
	Env     env.Env
	Gauges  []flows.Gauge
	Notices notice.List
}

// LoadGauges traces and describes a survey's gauges as [Opened.Prepare] does, and
// reads their records. It opens no sites and no flow model.
func LoadGauges(ctx context.Context, w Workspace, s *configs.Survey) (*Gauged, error) {
	located, locateErr := locate.Open(s, w.Machine, locate.TerrainOnly)
	e := env.Env{Survey: s, CRS: located.CRS, Machine: w.Machine}
	table, tableErr := flows.OpenGauges(located.Inputs, e)
	grids, gridsErr := describe.Open(e)
	// Each returns what it could open, even with an error.
	defer located.Inputs.Close()
	defer grids.Inputs.Close()
	if err := errors.Join(locateErr, tableErr, gridsErr); err != nil {
		return nil, env.BadInput(err)
	}
	rivers, routeNotices, err := route(ctx, w, e, located.Terrain)
	if err != nil {
		return nil, err
	}
	measured := table.Sites()
	measureNotices, err := measure(ctx, e, rivers, grids, measured)
	if err != nil {
		return nil, err
	}
	gauges, recordNotices, err := table.Load(ctx, measured)
	if err != nil {
		return nil, err
	}
	notices := notice.Merge(located.Inputs.Notices, grids.Inputs.Notices, routeNotices, measureNotices, recordNotices)
	return &Gauged{Env: e, Gauges: gauges, Notices: notices}, nil
}
