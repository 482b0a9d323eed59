package flows

import (
	"fmt"
	"math"
	"slices"
	"strings"
	"time"

	"github.com/headrace/headrace/configs"
	"github.com/headrace/headrace/data/records"
	"github.com/headrace/headrace/hydrology/flow"
	"github.com/headrace/headrace/hydrology/gauge"
	"github.com/headrace/headrace/pipeline/internal/site"
	"github.com/headrace/headrace/pipeline/internal/survey/input"
)

// useRecord replaces the table's statistics by those of the daily record, as
// far as its length allows. A record that cannot be read leaves them alone.
func (g *Gauge) useRecord(s *configs.Survey) {
	if err := g.readRecord(s); err != nil {
		g.recordFault = err.Error()
		g.note(g.recordFault)
		return
	}
	summary := g.Summary
	observed := &summary.Regime.Annual
	if observed.Mean() == 0 {
		g.dry = summary.Years() >= s.Hydrology.Records.LongYears
		g.recordFault = fmt.Sprintf("%s: the river never flows in this record of %d days", g.path, summary.Days)
		g.note(g.recordFault)
		return
	}
	switch s.Hydrology.Records.Use(&summary) {
	case gauge.UseNothing:
		g.note(fmt.Sprintf("its record has %.1f years of flow, too few to use", summary.Years()))
		return
	case gauge.UseShape:
		g.Source = "short record"
	case gauge.UseAll:
		g.Source = LongRecord
		g.MeanFlowM3S = observed.Mean()
	}
	g.Record = &summary.Regime
	g.BFI = site.Or(summary.BFI, g.BFI)
	g.Q95M3S = g.MeanFlowM3S * observed.Q95() / observed.Mean()
}

// readRecord sets the gauge's Daily, Summary, Years and FlaggedDays.
func (g *Gauge) readRecord(s *configs.Survey) error {
	in := s.Inputs.Flows
	options := records.Options{
		Options: input.TableOptions("inputs.flows", in, nil),
		Units:   in.Units,
		Station: g.ID,
		// A publisher's depth of runoff is over the area that it publishes.
		AreaKM2: site.Or(g.Site.PublishedAreaKM2, g.AreaKM2),
	}
	options.LeastMeanM3S, options.MostMeanM3S = MeanFlowBounds(g.AreaKM2, g.SAARMM, g.PETMM)
	if g.MeanFlowM3S > 0 {
		options.LeastMeanM3S = g.MeanFlowM3S / tableMeanRatio
		options.MostMeanM3S = g.MeanFlowM3S * tableMeanRatio
	}
	r, err := records.Read(g.path, options)
	if err != nil {
		return err
	}
	daily, seasonNotices, err := WholeSeasons(g.path, gauge.Record{Start: r.Start, FlowM3S: r.FlowM3S}, s.Simulation)
	if err != nil {
		return fmt.Errorf("%w; give the gauge's observed_mean_flow_m3s instead", err)
	}
	summary, err := daily.Summarise()
	if err != nil {
		return fmt.Errorf("%s: %w", g.path, err)
	}
	if err := g.checkUnit(summary.Regime.Annual.Mean()); err != nil {
		return err
	}
	g.recordNotices = slices.Concat(g.recordNotices, r.Notices, seasonNotices)
	g.note(g.recordNotices...)
	g.Daily = daily
	g.Summary = summary
	g.Years = daily.WaterYears(time.Month(s.Simulation.WaterYearStart))
	for _, flag := range r.Flags {
		if flag != "" {
			g.FlaggedDays++
		}
	}
	return nil
}

// The allowances with which a unit is tested. All are assumed.
const (
	// tableMeanRatio is how far, either way, a record's mean may be from the table's.
	tableMeanRatio = 1.5
	// climateError is the share by which rainfall and evaporation may be wrong.
	climateError = 0.2
	// driestOmega is the shape of Budyko's curve for a catchment that evaporates nearly all it can.
	driestOmega = 5
	// highPETMM stands in for an evaporation that is not known.
	highPETMM = 1200
)

// MeanFlowBounds returns the least and the most mean flow that a catchment's
// water balance allows. Both are NaN without an area or a rainfall.
func MeanFlowBounds(areaKM2, rainfallMM, petMM float64) (leastM3S, mostM3S float64) {
	leastRainfallMM := (1 - climateError) * rainfallMM
	mostPETMM := (1 + climateError) * site.Or(petMM, highPETMM)
	leastMM := flow.BudykoRunoffMM(leastRainfallMM, mostPETMM, driestOmega)
	mostMM := (1 + climateError) * rainfallMM
	return flow.MeanFlow(leastMM, areaKM2), flow.MeanFlow(mostMM, areaKM2)
}

// otherUnitRatio is the ratio of two mean flows, either way, beyond which they
// are taken to be in different units. It is assumed.
const otherUnitRatio = 10

// checkUnit refuses a record whose mean cannot be in m³/s.
func (g *Gauge) checkUnit(meanM3S float64) error {
	const cure = "check the area, and the unit in the file or, if it states none, in inputs.flows.units"
	if fault := excessRunoff(meanM3S, g.AreaKM2, g.SAARMM); fault != "" {
		return fmt.Errorf("%s: %s; %s", g.path, fault, cure)
	}
	farFromTable := meanM3S > 0 && math.Abs(math.Log(meanM3S/g.MeanFlowM3S)) > math.Log(otherUnitRatio)
	tableIsPlausible := excessRunoff(g.MeanFlowM3S, g.AreaKM2, g.SAARMM) == ""
	if farFromTable && tableIsPlausible {
		return fmt.Errorf("%s: its mean of %.4g m³/s is far from the table's %.4g; %s", g.path, meanM3S, g.MeanFlowM3S, cure)
	}
	return nil
}

func (g *Gauge) note(texts ...string) {
	if g.Note != "" {
		texts = append([]string{g.Note}, texts...)
	}
	g.Note = strings.Join(texts, "; ")
}
