package discover

import (
	"math"
	"strconv"

	"github.com/paulmach/orb"

	"github.com/headrace/headrace/pipeline/internal/site"
)

// A lake this near above an intake may be a reservoir, with its dam as the fall.
const belowLakeM = 300

// candidate returns the site record of a layout.
func (b *basin) candidate(l layout) (site.Site, error) {
	r := b.Rivers
	s := b.described(l.top)
	top := b.Mouth + l.top
	foot := b.Mouth + l.foot
	width, height := r.CellSize()
	s.ID = positionID(r.Point(top), min(width, height))
	s.GrossHeadM = math.Round(l.headM*100) / 100 // to the centimetre
	s.PipelineM = math.Round(l.pipelineM)
	s.LeatM = 0
	powerhouse := r.Position(r.Down(foot))
	access := b.accessAt(b.stations[l.foot].down)
	s.PowerhouseEasting = powerhouse[0]
	s.PowerhouseNorthing = powerhouse[1]
	s.AltitudeM = r.Profile(r.Down(foot)).GroundM
	s.TransmissionM = access.TransmissionM
	s.AccessRoadM = access.AccessRoadM
	s.OnSiteDemand = access.OnSiteDemand
	s.Excluded = l.excluded
	s.Designations = b.designations(l)
	if l.costFactor > 1 {
		s.CostFactor = l.costFactor
	}
	r.FlagCut(&s, top)
	doubtfulBelowM := 2 * b.env.Survey.Search.MinTerrainHeadM
	if l.headM < doubtfulBelowM {
		s.Warn("so low a head may be an error of the terrain model; measure it")
	}
	if b.isBelowLake(l.top) {
		s.Warn("the intake is at the outlet of a lake; if that is a reservoir, its flow is regulated and its dam is part of the head")
	}
	if b.env.Survey.Search.Outlines {
		var err error
		if s.Outline, err = r.Outline(top); err != nil {
			return s, err
		}
	}
	r.Deplete(&s, top, foot)
	return s, r.Draw(&s, top, foot)
}

// designations names the penalised areas that a layout enters, from its intake to its powerhouse.
func (b *basin) designations(l layout) string {
	names := b.landAt(l.top).Designations
	powerhouse := b.stations[l.foot].down
	for at := l.top; at != powerhouse; {
		at = b.stations[at].down
		names = site.JoinDesignations(names, b.landAt(at).Designations)
	}
	return names
}

// isBelowLake reports whether the main stem has a lake within belowLakeM above a station.
func (b *basin) isBelowLake(intake int32) bool {
	end := b.Rivers.End(b.Mouth+intake) - b.Mouth
	// The main stem's stations follow one another upstream.
	for i := intake + 1; i < end && b.stations[i].down == i-1; i++ {
		if b.stations[i].distanceM-b.stations[intake].distanceM > belowLakeM {
			return false
		}
		if b.stations[i].lake {
			return true
		}
	}
	return false
}

// positionID names a cell by its centre, with just enough decimals to tell it
// from its neighbours: E265125N351275, or W3.9871N53.0421.
func positionID(p orb.Point, cellSize float64) string {
	decimals := max(0, int(math.Ceil(math.Log10(2/cellSize))))
	var id []byte
	for axis, letters := range [2]string{"EW", "NS"} {
		letter := letters[0]
		if p[axis] < 0 {
			letter = letters[1]
		}
		id = strconv.AppendFloat(append(id, letter), math.Abs(p[axis]), 'f', decimals, 64)
	}
	return string(id)
}
