package discover

import (
	"cmp"
	"context"
	"fmt"
	"math"
	"path/filepath"
	"slices"
	"strings"

	"github.com/paulmach/orb"
	"github.com/paulmach/orb/encoding/wkt"

	"github.com/headrace/headrace/gis/terrain"
	"github.com/headrace/headrace/pipeline/internal/parallel"
	"github.com/headrace/headrace/pipeline/internal/runfolder/tables"
	"github.com/headrace/headrace/pipeline/internal/site"
	"github.com/headrace/headrace/pipeline/internal/stage/locate"
	"github.com/headrace/headrace/pipeline/internal/survey/env"
	"github.com/headrace/headrace/pipeline/internal/survey/notice"
)

// UsedRivers says which rivers the existing plants use.
type UsedRivers struct {
	Plants  []tables.Plant
	Notices notice.List
}

// A finding is how the inference for one plant ended.
type finding int

const (
	notInferred finding = iota // it is ignored, or given as a line
	inferred
	noCapacity
	outsideTerrain
	farFromRivers
	tooLarge
)

// InferUsedRivers works out the intakes and depleted reaches of the existing plants.
// It needs the whole terrain, as a plant may draw on another basin than its own.
// A plant's result depends on no other plant.
func InferUsedRivers(ctx context.Context, e env.Env, req Request) (*UsedRivers, error) {
	s, err := newCatchments(ctx, e, req)
	if err != nil {
		return nil, err
	}
	plants := req.Constraints.Plants
	rows := make([]tables.Plant, len(plants))
	findings := make([]finding, len(plants))
	advance := e.Progress("plants", len(plants))
	err = parallel.Each(ctx, e.Workers, len(plants), func(i int) (err error) {
		defer advance(1)
		rows[i] = plantRow(plants[i])
		findings[i], err = s.inferPlant(plants[i], &rows[i])
		return err
	})
	if err != nil {
		return nil, err
	}
	return &UsedRivers{Plants: rows, Notices: plantNotices(e, rows, findings)}, nil
}

func plantRow(p locate.Plant) tables.Plant {
	unknown := math.NaN()
	row := tables.Plant{
		ID: p.ID, Name: p.Name, Row: p.Row, CapacityKW: p.CapacityKW,
		Easting: unknown, Northing: unknown, IntakeEasting: unknown, IntakeNorthing: unknown, HeadM: unknown, MeanFlowM3S: unknown,
	}
	if point, ok := p.Shape.(orb.Point); ok {
		row.Easting = point.X()
		row.Northing = point.Y()
	}
	return row
}

// inferPlant fills in a plant's row.
func (s *search) inferPlant(p locate.Plant, row *tables.Plant) (finding, error) {
	point, isPoint := p.Shape.(orb.Point)
	switch {
	case p.Ignored != "" && p.Shape == nil:
		row.Note = "not counted: " + p.Ignored
		return outsideTerrain, nil
	case p.Ignored != "":
		row.Note = "not counted: " + p.Ignored
		return notInferred, nil
	case !isPoint:
		row.Note = "its own geometry is taken out as given"
		return notInferred, nil
	}
	point, err := s.Rivers.InTerrain(point)
	var near []terrain.Node
	if err == nil {
		near = s.Rivers.Within(point, farFromRiverM, s.env.Survey.Terrain.RiverKM2)
	}
	switch {
	case near == nil && (err != nil || !s.Rivers.OnLand(point)):
		row.Note = "outside the terrain model, or in its sea"
		return outsideTerrain, nil
	case near == nil:
		row.Note = fmt.Sprintf("no river within %d m", farFromRiverM)
		return farFromRivers, nil
	case !site.Known(p.CapacityKW):
		row.Note = "no capacity, so only discovery.plant_buffer_m round it is taken out"
		return noCapacity, nil
	}
	station := s.newPowerStation(p, point)
	works, err := station.likeliestWorks()
	if err != nil {
		return notInferred, err
	}
	if works.suppliedShare < leastSuppliedShare {
		row.Note = fmt.Sprintf("too large for its rivers: those within %.1f km can supply about %.0f kW", station.rangeM/1000, works.suppliedShare*p.CapacityKW)
		// A pumped-storage plant is too large for its rivers, and still has its reservoirs.
		reservoirs, err := station.reservoirs()
		if err == nil && reservoirs != nil {
			row.ReachWKT, err = station.reachesWKT(reservoirs)
		}
		return tooLarge, err
	}
	return inferred, station.record(works, row)
}

// record writes the works of a station to its row.
func (st *powerStation) record(w works, row *tables.Plant) error {
	reservoirs, err := st.reservoirs()
	if err != nil {
		return err
	}
	tops := slices.Clone(reservoirs)
	var main stream
	row.MeanFlowM3S = 0
	for _, in := range w.intakes {
		in.node, in.stored = st.raiseToLake(in)
		if in.meanM3S > main.meanM3S {
			main = in
		}
		row.MeanFlowM3S += in.meanM3S
		tops = append(tops, in.node)
	}
	intake := st.Rivers.Position(main.node)
	row.Intakes = len(w.intakes)
	row.IntakeEasting = intake.X()
	row.IntakeNorthing = intake.Y()
	row.HeadM = math.Round(st.Rivers.Profile(main.node).WaterM - st.tailM)

	row.Note = "inferred from its capacity"
	if w.headStated {
		row.Note += " and its stated head or flow"
	}
	if main.stored {
		row.Note += "; draws on a lake or reservoir"
	}
	if reservoirs != nil {
		row.Note += fmt.Sprintf("; lakes and dams in range whose rivers are taken out: %d", len(reservoirs))
	}
	if st.position != st.point {
		row.Note += "; its tailrace is taken to lie below its point"
	}
	if percent := math.Round(100 * w.suppliedShare); percent < 100 {
		row.Note += fmt.Sprintf("; its intakes give %.0f%% of the water expected", percent)
	}
	row.ReachWKT, err = st.reachesWKT(tops)
	return err
}

// reachesWKT draws the river that the station depletes below each of some intakes.
func (st *powerStation) reachesWKT(intakes []terrain.Node) (string, error) {
	type span struct{ top, end terrain.Node }
	var spans []span
	for _, n := range slices.Compact(slices.Sorted(slices.Values(intakes))) {
		spans = append(spans, span{top: st.marginAbove(n), end: st.endOfDepletion(n)})
	}
	if outlet, end, found := st.outletBelow(); found {
		spans = append(spans, span{top: outlet, end: end})
	}
	var reaches orb.MultiLineString
	for _, s := range spans {
		line, err := st.Rivers.Line(s.top, s.end)
		if err != nil {
			return "", err
		}
		reaches = append(reaches, line)
	}
	return wkt.MarshalString(reaches), nil
}

// plantNotices sums up the inference, and names the plants whose rows need mending.
func plantNotices(e env.Env, rows []tables.Plant, findings []finding) (notices notice.List) {
	const mostNamed = 20
	count := map[finding]int{}
	var doubtful []string
	for i, f := range findings {
		count[f]++
		if row := rows[i]; f == farFromRivers || f == tooLarge {
			doubtful = append(doubtful, fmt.Sprintf("row %d (%s): %s", row.Row, cmp.Or(row.Name, row.ID), row.Note))
		}
	}
	prefix := "inputs.plants: " + filepath.Base(e.Survey.Inputs.Plants.Path)
	table := tables.Plants.Name() + ".csv"
	if n := count[inferred]; n > 0 {
		notices.Addf("%s: the rivers of %d of %d plants were inferred from the terrain and taken out; check them in %s, and give a line for any that is wrong", prefix, n, len(rows), table)
	}
	if n := count[noCapacity]; n > 0 {
		notices.Addf("%s: %d of %d plants have no capacity_kw or capacity_mw, so only the river within %g m of them is taken out", prefix, n, len(rows), e.Survey.Search.PlantBufferM)
	}
	if n := count[outsideTerrain]; n > 0 {
		notices.Addf("%s: %d of %d plants lie outside the terrain model; %s lists them", prefix, n, len(rows), table)
	}
	if more := len(doubtful) - mostNamed; more > 0 {
		doubtful = append(doubtful[:mostNamed], fmt.Sprintf("and %d more in %s", more, table))
	}
	if doubtful != nil {
		notices.Addf("%s: check the position and capacity of these plants, for which no intake was inferred: %s", prefix, strings.Join(doubtful, "; "))
	}
	return notices
}
