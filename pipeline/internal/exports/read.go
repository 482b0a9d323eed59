package exports

import (
	"context"
	"errors"
	"path/filepath"
	"slices"

	"github.com/apache/arrow/go/v15/arrow"
	"github.com/paulmach/orb"
	"github.com/paulmach/orb/encoding/wkb"
	"github.com/paulmach/orb/encoding/wkt"

	"github.com/headrace/headrace/data/batch"
	"github.com/headrace/headrace/data/output"
	"github.com/headrace/headrace/pipeline/internal/job"
	"github.com/headrace/headrace/pipeline/internal/site"
	"github.com/headrace/headrace/pipeline/internal/store"
)

// The columns of the layers other than intakes, which has every column of schemes.
var (
	schemeColumns = []string{"site_id", "scenario", "rank", "name", "viable", "turbine", "gross_head_m", "design_flow_m3s", "capacity_kw", "energy_mwh", "capital_cost", "irr", "npv"}
	siteColumns   = []string{"site_id", "name", "status", "reason", "detail", "warnings", "area_km2", "saar_mm", "pet_mm", "bfi", "mean_flow_m3s", "q95_m3s"}
)

// errEnough ends a scan early.
var errEnough = errors.New("enough rows")

// scan is output.ScanParquet on a table of the job's folder.
func scan(j *job.Job, table string, each func(arrow.Record) error) error {
	if _, err := output.ScanParquet(filepath.Join(j.Dir, table+".parquet"), nil, each); !errors.Is(err, errEnough) {
		return err
	}
	return nil
}

// readRanked returns the best rows of each scenario in a table. Its first record may be empty.
func readRanked(j *job.Job, table string) (records []arrow.Record, err error) {
	scenarios := j.Manifest.Summary.Scenarios
	limit := max(1, j.Survey.Output.ExportMaxRows/max(1, len(scenarios)))
	type ranked struct {
		Scenario string `col:"scenario"`
		Rank     int    `col:"rank"`
	}
	err = scan(j, table, func(rec arrow.Record) error {
		rows, err := batch.Decode[ranked](rec)
		if err != nil {
			return err
		}
		if records == nil {
			records = append(records, rec.NewSlice(0, 0))
		}
		for from := 0; from < len(rows); from++ {
			to := from
			for to < len(rows) && rows[to].Rank <= limit {
				to++
			}
			if to > from {
				records = append(records, rec.NewSlice(int64(from), int64(to)))
			}
			from = to
			if to < len(rows) && rows[to].Rank == limit+1 {
				j.Notice("the GIS files and the workbook hold only the best %d schemes of a scenario (output.export_max_rows); schemes.parquet holds them all", limit)
				if len(scenarios) > 0 && rows[to].Scenario == scenarios[len(scenarios)-1].Name {
					return errEnough
				}
			}
		}
		return nil
	})
	return records, err
}

// located is what a row of schemes or of the store says about where things are.
type located struct {
	ID                 string  `col:"site_id"`
	Easting            float64 `col:"easting"`
	Northing           float64 `col:"northing"`
	PowerhouseEasting  float64 `col:"powerhouse_easting"`
	PowerhouseNorthing float64 `col:"powerhouse_northing"`
	ReachWKT           string  `col:"reach_wkt"`
	Outline            []byte  `col:"_outline"`
}

func point(x, y float64) orb.Geometry {
	if !site.Known(x + y) {
		return nil
	}
	return orb.Point{x, y}
}

func readLayers(ctx context.Context, j *job.Job, runDir string, schemes []arrow.Record) ([]*layer, error) {
	intakes := &layer{name: "intakes", kind: "Point", keepsUnplaced: true}
	powerhouses := &layer{name: "powerhouses", kind: "Point"}
	reaches := &layer{name: "reaches", kind: "LineString"}
	catchments := &layer{name: "catchments", kind: "MultiPolygon"}
	sites := &layer{name: "sites", kind: "Point"}
	rows, err := decodeAll(schemes)
	if err != nil {
		return nil, err
	}
	// Where there are too many sites to draw, those that became schemes are the ones to keep.
	chosen := map[string]orb.Geometry{}
	for _, r := range slices.Concat(rows...) {
		chosen[r.ID] = nil
	}
	all := j.Manifest.Summary.Sites <= j.Survey.Output.ExportMaxRows
	placed := func(r located) bool { return site.Known(r.Easting) }
	if !all && !j.CRS.Known() && !slices.ContainsFunc(slices.Concat(rows...), placed) {
		return nil, nil // spares reading a large store that has nothing to draw
	}
	// Without every site to draw, only a batch with a powerhouse or an outline has anything to add.
	matters := func(r located) bool { return all || site.Known(r.PowerhouseEasting) || len(r.Outline) > 0 }
	err = scanStore(ctx, runDir, matters, func(rec arrow.Record, rows []located) {
		wanted := make([]bool, len(rows))
		for i, r := range rows {
			_, wanted[i] = chosen[r.ID]
			if wanted[i] {
				chosen[r.ID] = point(r.PowerhouseEasting, r.PowerhouseNorthing)
			}
		}
		attributes := only(rec, siteColumns)
		catchments.add(attributes, func(i int) (g orb.Geometry) {
			if (all || wanted[i]) && len(rows[i].Outline) > 0 {
				g, _ = wkb.Unmarshal(rows[i].Outline) // KeepOutlines wrote it
			}
			return g
		})
		if all {
			sites.add(attributes, func(i int) orb.Geometry { return point(rows[i].Easting, rows[i].Northing) })
		}
	})
	if err != nil {
		return nil, err
	}
	for k, rec := range schemes {
		brief := only(rec, schemeColumns)
		intakes.add(without(rec, "reach_wkt"), func(i int) orb.Geometry { return point(rows[k][i].Easting, rows[k][i].Northing) })
		powerhouses.add(brief, func(i int) orb.Geometry { return chosen[rows[k][i].ID] })
		reaches.add(brief, func(i int) orb.Geometry {
			if line, err := wkt.UnmarshalLineString(rows[k][i].ReachWKT); err == nil && len(line) > 1 {
				return line
			}
			return nil
		})
	}
	layers := []*layer{intakes, powerhouses, reaches, catchments}
	if all {
		return append(layers, sites), nil
	}
	if intakes.drawn {
		j.Notice("the GIS files show only the schemes and their catchments, as there are more than %d sites (output.export_max_rows)", j.Survey.Output.ExportMaxRows)
	}
	return layers, nil
}

func decodeAll(records []arrow.Record) (rows [][]located, err error) {
	rows = make([][]located, len(records))
	for k := 0; k < len(records) && err == nil; k++ {
		rows[k], err = batch.Decode[located](records[k])
	}
	return rows, err
}

func scanStore(ctx context.Context, runDir string, matters func(located) bool, each func(arrow.Record, []located)) error {
	r, err := store.Open(runDir)
	if err != nil {
		return err
	}
	defer r.Close()
	each(store.Encode(nil).Sites, nil) // gives a layer its columns even if there is no site
	for i := range r.Batches() {
		var rows []located
		err := r.Borrow(i, false, func(b store.Batch) (err error) {
			rows, err = batch.Decode[located](b.Sites)
			return err
		})
		if err = errors.Join(err, ctx.Err()); err != nil {
			return err
		}
		if !slices.ContainsFunc(rows, matters) {
			continue
		}
		b, err := r.Batch(i, false)
		if err != nil {
			return err
		}
		each(b.Sites, rows)
	}
	return nil
}

// only keeps the named columns, in the record's order.
func only(rec arrow.Record, names []string) arrow.Record {
	return filter(rec, func(f arrow.Field) bool { return slices.Contains(names, f.Name) })
}

// without drops a column, and those that hold lists or bytes, which no GIS or sheet shows.
func without(rec arrow.Record, name string) arrow.Record {
	return filter(rec, func(f arrow.Field) bool {
		_, plain := kindOf(f.Type)
		return plain && f.Name != name
	})
}

func filter(rec arrow.Record, keep func(arrow.Field) bool) arrow.Record {
	var names []string
	for _, f := range rec.Schema().Fields() {
		if keep(f) {
			names = append(names, f.Name)
		}
	}
	return batch.Select(rec, names...)
}
