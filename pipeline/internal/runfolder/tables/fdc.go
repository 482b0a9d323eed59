package tables

import (
	"context"

	"github.com/apache/arrow/go/v15/arrow"

	"github.com/headrace/headrace/data/batch"
	"github.com/headrace/headrace/hydrology/flow"
	"github.com/headrace/headrace/pipeline/internal/site"
)

// FDC holds the flow duration curves of the sites.
var FDC = Table[DurationCurve]{name: "fdc"}

// DurationCurve is one duration curve, with a column for each of flow.Exceedances.
type DurationCurve struct {
	SiteID      string     `col:"site_id" doc:"The site's id."`
	Month       int32      `col:"month" doc:"1 to 12, or 0 for the whole year."`
	MeanFlowM3S float64    `col:"mean_flow_m3s" doc:"Mean flow of the month or year, in m³/s."`
	FlowM3S     flow.Curve `col:"q0_m3s,q0_2_m3s,q1_m3s,q2_5_m3s,q5_m3s,q7_5_m3s,q10_m3s,q15_m3s,q20_m3s,q25_m3s,q30_m3s,q35_m3s,q40_m3s,q45_m3s,q50_m3s,q55_m3s,q60_m3s,q65_m3s,q70_m3s,q75_m3s,q80_m3s,q85_m3s,q90_m3s,q95_m3s,q99_m3s,q100_m3s" doc:"Flow exceeded for that percentage of the time, in m³/s; q2_5 is 2.5%."`
}

// wholeYear is the Month of an annual curve.
const wholeYear = 0

// DurationCurves returns the curves of the sites that have flows.
func DurationCurves(sites []site.Site, monthly bool) []DurationCurve {
	rows := make([]DurationCurve, 0, len(sites))
	for i := range sites {
		s := &sites[i]
		if s.Seasons == nil {
			continue
		}
		rows = append(rows, DurationCurve{SiteID: s.ID, Month: wholeYear, MeanFlowM3S: s.MeanFlowM3S, FlowM3S: s.Curve})
		if !monthly {
			continue
		}
		regime := s.Regime()
		for m := range 12 {
			rows = append(rows, DurationCurve{SiteID: s.ID, Month: int32(m + 1), MeanFlowM3S: regime.MonthMean(m), FlowM3S: regime.Month(m)})
		}
	}
	return rows
}

// AnnualCurves returns the annual curves of the wanted sites, by id. It decodes
// no others, as the table may hold a million.
func AnnualCurves(ctx context.Context, dir string, wanted func(siteID string) bool) (map[string]flow.Curve, error) {
	type key struct {
		SiteID string `col:"site_id"`
		Month  int32  `col:"month"`
	}
	curves := map[string]flow.Curve{}
	err := FDC.ScanRecords(ctx, dir, func(rec arrow.Record) error {
		keys, err := batch.Decode[key](rec)
		if err != nil {
			return err
		}
		var indices []int
		for i, k := range keys {
			if k.Month == wholeYear && wanted(k.SiteID) {
				indices = append(indices, i)
			}
		}
		rows, err := batch.DecodeRows[DurationCurve](rec, indices)
		for _, row := range rows {
			curves[row.SiteID] = row.FlowM3S
		}
		return err
	})
	return curves, err
}
