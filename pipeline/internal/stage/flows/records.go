package flows

import (
	"fmt"
	"math"
	"strings"
	"time"

	"github.com/headrace/headrace/configs"
	"github.com/headrace/headrace/data/records"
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
	r, err := records.Read(g.path, records.Options{Options: input.TableOptions("inputs.flows", in, nil), Units: in.Units})
	if err != nil {
		return err
	}
	daily := gauge.Record{Start: r.Start, FlowM3S: r.FlowM3S}
	summary, err := daily.Summarise()
	if err != nil {
		return fmt.Errorf("%s: %w", g.path, err)
	}
	if err := g.checkUnit(summary.Regime.Annual.Mean()); err != nil {
		return err
	}
	g.note(r.Notices...)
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

// otherUnitRatio is the ratio of two mean flows, either way, beyond which they
// are taken to be in different units. It is assumed.
const otherUnitRatio = 10

// checkUnit refuses a record whose mean cannot be in m³/s.
func (g *Gauge) checkUnit(meanM3S float64) error {
	const cure = "set inputs.flows.units, or state the unit in the file's header"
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
