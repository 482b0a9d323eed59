package appraise

import (
	"math"
	"path/filepath"
	"testing"

	"github.com/headrace/headrace/configs"
	"github.com/headrace/headrace/data/records"
	"github.com/headrace/headrace/econ/tariff"
	"github.com/headrace/headrace/hydrology/flow"
	"github.com/headrace/headrace/hydrology/gauge"
	"github.com/headrace/headrace/hydrology/plant"
	"github.com/headrace/headrace/pipeline/internal/survey/env/envtest"
)

func jonesSurvey(t *testing.T) *configs.Survey { return envtest.Must(configs.Preset("uk-1987"))(t) }

// pencePerKWh returns the mean price that an output earns under Jones's Table 4.3.
func pencePerKWh(t *testing.T, s *configs.Survey, monthlyMWh [12]float64) float64 {
	output := tariff.Output{CapacityKW: 100, MonthlyMWh: monthlyMWh}
	for _, mwh := range monthlyMWh {
		output.EnergyMWh += mwh
	}
	plan := envtest.Must(s.Model())(t).Plan()
	income := plan.Income(&output)
	sales, _ := plan.Year(&income, 0)
	return sales / output.EnergyMWh / 10
}

// Jones (1988), Table 4.4, whose 2.258 for June is a misprint. He cuts off the
// fourth decimal.
func TestJonesTable44(t *testing.T) {
	s := jonesSurvey(t)
	for month, want := range [12]float64{3.958, 2.842, 2.25, 2.25, 2.25, 2.25, 2.25, 2.25, 2.25, 2.25, 2.842, 3.958} {
		var energy [12]float64
		energy[month] = 1
		if got := pencePerKWh(t, s, energy); math.Abs(got-want) > 0.001 {
			t.Errorf("month %d pays %.4f p/kWh, want %g", month+1, got, want)
		}
	}
	if got := pencePerKWh(t, s, [12]float64{1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1}); math.Abs(got-2.635) > 0.002 {
		t.Errorf("the mean month pays %.4f p/kWh, want 2.635", got)
	}
}

// table45 is Jones (1988), Table 4.5.
var table45 = []struct {
	gauge                string
	bfi, q95Share, pence float64
}{
	{"71005", 0.21, 0.059, 2.72}, {"74001", 0.28, 0.096, 2.73}, {"27002", 0.39, 0.133, 2.76},
	{"27006", 0.47, 0.166, 2.73}, {"27041", 0.67, 0.254, 2.76}, {"29002", 0.87, 0.373, 2.73},
}

// checkTable45 sizes a scheme at Qm - Q95 on each river that has a regime. Jones
// does not name its turbine; a crossflow at 20 m suits all six.
func checkTable45(t *testing.T, regimeOf func(row int) (flow.Regime, bool)) {
	s := jonesSurvey(t)
	designer := plant.NewDesigner(s.Design)
	var bias, rivers float64
	for i, row := range table45 {
		regime, ok := regimeOf(i)
		if !ok {
			continue
		}
		mean, q95 := regime.Annual.Mean(), regime.Annual.Q95()
		at := plant.Site{GrossHeadM: 20, Regime: regime, Take: flow.ConstantTake(q95), MeanFlowM3S: mean, Q95M3S: q95}
		option := envtest.Must(designer.Evaluate(at, plant.Choice{Turbine: "crossflow", DesignFlowM3S: mean - q95}))(t)
		got := pencePerKWh(t, s, option.MonthlyMWh)
		t.Logf("gauge %s: %.3f p/kWh, Jones %.2f (%+.3f)", row.gauge, got, row.pence, got-row.pence)
		if math.Abs(got-row.pence) > 0.12 {
			t.Fail()
		}
		bias, rivers = bias+got-row.pence, rivers+1
	}
	t.Logf("mean bias %+.3f p/kWh over %g rivers", bias/rivers, rivers)
}

func TestJonesTable45FromCurves(t *testing.T) {
	checkTable45(t, func(i int) (flow.Regime, bool) { return flow.FromQ95(1, table45[i].q95Share, table45[i].bfi), true })
}

func TestJonesTable45FromRecords(t *testing.T) {
	dir := envtest.RealData(t, "gb/flows")
	checkTable45(t, func(i int) (flow.Regime, bool) {
		if table45[i].gauge == "71005" {
			return flow.Regime{}, false // not among the records
		}
		record := envtest.Must(records.Read(filepath.Join(dir, table45[i].gauge+".csv.gz"), records.Options{}))(t)
		return envtest.Must(gauge.Record{Start: record.Start, FlowM3S: record.FlowM3S}.Summarise())(t).Regime, true
	})
}
