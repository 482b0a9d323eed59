package flows

import (
	"fmt"
	"math"
	"strings"
	"time"

	"github.com/headrace/headrace/data/records"
	"github.com/headrace/headrace/hydrology/gauge"
	"github.com/headrace/headrace/pipeline/internal/site"
	"github.com/headrace/headrace/pipeline/internal/survey/input"
)

// readRecord replaces the table's statistics by those of the daily record, as
// far as its length allows. A record that cannot be read leaves them alone.
func (gs *GaugeTable) readRecord(g *Gauge) {
	s := gs.env.Survey
	in := s.Inputs.Flows
	r, err := records.Read(g.path, records.Options{Options: input.TableOptions("inputs.flows", in, nil), Units: in.Units})
	var summary gauge.Summary
	if err == nil {
		if summary, err = (gauge.Record{Start: r.Start, FlowM3S: r.FlowM3S}).Summarise(); err != nil {
			err = fmt.Errorf("%s: %w", g.path, err)
		}
	}
	if err == nil {
		err = g.checkUnit(summary.Regime.Annual.Mean())
	}
	if err != nil {
		g.recordFault = err.Error()
		g.note(g.recordFault)
		return
	}
	g.note(r.Notices...)
	g.Daily = gauge.Record{Start: r.Start, FlowM3S: r.FlowM3S}
	g.Summary = summary
	g.Years = g.Daily.WaterYears(time.Month(s.Simulation.WaterYearStart))
	for _, flag := range r.Flags {
		if flag != "" {
			g.FlaggedDays++
		}
	}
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

// checkUnit refuses a record whose mean cannot be in m³/s.
func (g *Gauge) checkUnit(meanM3S float64) error {
	const cure = "set inputs.flows.units, or state the unit in the file's header"
	if fault := excessRunoff(meanM3S, g.AreaKM2, g.SAARMM); fault != "" {
		return fmt.Errorf("%s: %s; %s", g.path, fault, cure)
	}
	if math.Abs(math.Log(meanM3S/g.MeanFlowM3S)) > math.Log(10) && meanM3S > 0 && excessRunoff(g.MeanFlowM3S, g.AreaKM2, g.SAARMM) == "" {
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
