package flows

import (
	"math"
	"path/filepath"
	"slices"
	"strings"

	"github.com/headrace/headrace/hydrology/regional"
	"github.com/headrace/headrace/pipeline/internal/site"
)

// Distances from a gauge, both assumed.
const (
	// nearGaugeKM is that within which a site is told of a record that is not used.
	nearGaugeKM = 2
	// atGaugeKM is that within which a site of the same area has the gauge's river.
	atGaugeKM = 0.1
)

// recordDoubts returns what is to be said of a gauge's record, with files called
// by their names alone, so that results do not depend on where the inputs lie.
func (g *Gauge) recordDoubts(folder string) (doubts []string) {
	for _, text := range g.recordNotices {
		doubts = append(doubts, "gauge "+g.ID+": "+text)
	}
	if g.recordFault != "" {
		doubts = append(doubts, "the record of gauge "+g.ID+" is not used: "+g.recordFault)
	}
	for i, text := range doubts {
		doubts[i] = strings.Replace(text, ": "+filepath.Clean(folder)+string(filepath.Separator), ": ", 1)
	}
	return doubts
}

// warnOfRecords passes on the doubts about the records that touch a site, and
// rejects a site at a gauge whose river never flows.
func (st *Stage) warnOfRecords(s *site.Site, c *regional.Catchment, donors []string) {
	for _, g := range st.doubtedRecords {
		km := c.Outlet.DistanceKM(g.Outlet)
		drawsOnIt := g.ID == s.RecordGauge || slices.Contains(donors, g.ID)
		missesIt := g.Record == nil && km <= nearGaugeKM
		if !drawsOnIt && !missesIt {
			continue
		}
		for _, doubt := range g.recordDoubts(st.survey.Inputs.Flows.Path) {
			s.Warn("%s", doubt)
		}
		tolerance := st.survey.Hydrology.Donors.AreaMisfit
		sameRiver := km <= atGaugeKM && math.Abs(c.AreaKM2/g.AreaKM2-1) <= tolerance
		hasOtherMean := site.Known(c.MeanFlowM3S) || g.MeanFlowM3S > 0
		if g.dry && sameRiver && !hasOtherMean {
			s.Reject("no runoff", "the river never flows in the record of gauge %s", g.ID)
		}
	}
}
