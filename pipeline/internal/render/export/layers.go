package export

import (
	"context"
	"errors"
	"slices"

	"github.com/apache/arrow/go/v15/arrow"
	"github.com/paulmach/orb"
	"github.com/paulmach/orb/encoding/wkb"
	"github.com/paulmach/orb/encoding/wkt"

	"github.com/headrace/headrace/data/batch"
	"github.com/headrace/headrace/pipeline/internal/runfolder/store"
	"github.com/headrace/headrace/pipeline/internal/runfolder/tables"
	"github.com/headrace/headrace/pipeline/internal/site"
)

// The columns of the layers other than intakes, which has every column of schemes.
var (
	schemeColumns = []string{"site_id", "scenario", "rank", "name", "viable", "turbine", "gross_head_m", "design_flow_m3s", "capacity_kw", "energy_mwh", "capital_cost", "irr", "npv"}
	siteColumns   = []string{"site_id", "name", "status", "reason", "detail", "warnings", "area_km2", "saar_mm", "pet_mm", "bfi", "mean_flow_m3s", "q95_m3s"}
)

func point(x, y float64) orb.Geometry {
	if !site.Known(x + y) {
		return nil
	}
	return orb.Point{x, y}
}

// readLayers returns the layers of the given rows of the schemes table, and of the sites.
func (x *exporter) readLayers(ctx context.Context, schemes []arrow.Record) ([]*layer, error) {
	intakes := &layer{name: "intakes", geometryType: "Point", keepsUnplaced: true}
	powerhouses := &layer{name: "powerhouses", geometryType: "Point"}
	reaches := &layer{name: "reaches", geometryType: "LineString"}
	isScheme := map[string]bool{}
	for _, rec := range schemes {
		places, err := batch.Decode[tables.SchemePlace](rec)
		if err != nil {
			return nil, err
		}
		for _, p := range places {
			isScheme[p.SiteID] = true
		}
		brief := onlyColumns(rec, schemeColumns)
		intakes.add(scalarColumns(rec), func(i int) orb.Geometry { return point(places[i].Easting, places[i].Northing) })
		powerhouses.add(brief, func(i int) orb.Geometry { return point(places[i].PowerhouseEasting, places[i].PowerhouseNorthing) })
		reaches.add(brief, func(i int) orb.Geometry { return line(places[i].ReachWKT) })
	}

	// Where there are too many sites to draw, those that became schemes are the ones to keep.
	drawAll := x.summary.Sites <= x.Survey.Output.ExportMaxRows
	if !drawAll && !x.CRS.Known() && !intakes.drawn {
		return nil, nil // This spares reading a large store that has nothing to draw.
	}
	catchments, sites, err := x.readSiteLayers(ctx, drawAll, isScheme)
	if err != nil {
		return nil, err
	}
	layers := []*layer{intakes, powerhouses, reaches, catchments}
	if drawAll {
		return append(layers, sites), nil
	}
	if intakes.drawn {
		x.notices.Addf("the GIS files show only the schemes and their catchments, as there are more than %d sites (output.export_max_rows)", x.Survey.Output.ExportMaxRows)
	}
	return layers, nil
}

func line(text string) orb.Geometry {
	if l, err := wkt.UnmarshalLineString(text); err == nil && len(l) > 1 {
		return l
	}
	return nil
}

// readSiteLayers reads the catchments and the positions of all sites from the
// store, or else the catchments of the schemes alone.
func (x *exporter) readSiteLayers(ctx context.Context, drawAll bool, isScheme map[string]bool) (catchments, sites *layer, err error) {
	stored, err := store.Open(x.runDir)
	if err != nil {
		return nil, nil, err
	}
	defer stored.Close()
	catchments = &layer{name: "catchments", geometryType: "MultiPolygon"}
	sites = &layer{name: "sites", geometryType: "Point"}
	hasCatchment := func(p store.Place) bool { return len(p.Outline) > 0 && (drawAll || isScheme[p.ID]) }
	add := func(rec arrow.Record, places []store.Place) {
		attributes := onlyColumns(rec, siteColumns)
		catchments.add(attributes, func(i int) (outline orb.Geometry) {
			if hasCatchment(places[i]) {
				outline, _ = wkb.Unmarshal(places[i].Outline) // KeepOutlines wrote it.
			}
			return outline
		})
		if drawAll {
			sites.add(attributes, func(i int) orb.Geometry { return point(places[i].Easting, places[i].Northing) })
		}
	}
	add(store.Encode(nil).Sites, nil) // This gives a layer its columns even if there is no site.
	for i := range stored.Batches() {
		places, err := stored.Places(i)
		if err := errors.Join(err, ctx.Err()); err != nil {
			return nil, nil, err
		}
		if !drawAll && !slices.ContainsFunc(places, hasCatchment) {
			continue
		}
		b, err := stored.Batch(i, false)
		if err != nil {
			return nil, nil, err
		}
		add(b.Sites, places)
	}
	return catchments, sites, nil
}
