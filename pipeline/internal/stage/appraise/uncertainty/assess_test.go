package uncertainty

import (
	"fmt"
	"math"
	"slices"
	"testing"

	"github.com/headrace/headrace/data/batch"
	"github.com/headrace/headrace/hydrology/flow"
	"github.com/headrace/headrace/pipeline/internal/runfolder/tables"
	"github.com/headrace/headrace/pipeline/internal/site"
	"github.com/headrace/headrace/pipeline/internal/stage/design"
	"github.com/headrace/headrace/pipeline/internal/stage/stagetest"
	"github.com/headrace/headrace/pipeline/internal/survey/env/envtest"
)

// With a flat price and no charges, an IRR is the rate at which an annuity of the
// revenue repays the capital.
const plainMoney = `preset: uk-1987
tariff: {price_per_mwh: 20}
charges: {operation_share: 0, standing_per_month: 0, capacity_per_kva_month: 0}
`

func annuity(rate, years float64) float64 { return (1 - math.Pow(1+rate, -years)) / rate }

// assessed is a scheme on a river of 1 m³/s, once its uncertainty is filled in.
type assessed struct {
	Scheme
	assessor  *Assessor
	responses []Response
}

func assess(t *testing.T, settings string, flowFactors [2]float64, years []tables.GaugeYear) assessed {
	survey := envtest.Survey(t, plainMoney+settings, nil)
	designer := envtest.Must(design.New(survey))(t)
	model := envtest.Must(survey.Model())(t)

	sites := []site.Site{site.New("a")}
	at := &sites[0]
	regime := flow.FromQ95(1, 0.1, 0.5)
	at.Flows = site.Flows{MeanFlowM3S: 1, Q95M3S: 0.1, Curve: regime.Annual, Seasons: regime.Seasons, FlowFactors: flowFactors, RecordGauge: "g"}
	at.AreaKM2 = 20
	at.GrossHeadM = 60
	at.PipelineM = 900
	designer.Run(sites)

	row := batch.Blank[tables.Scheme]()
	s := assessed{Scheme: Scheme{Scheme: &row, Site: at, Chosen: &at.Options[0], Money: at.Money(&at.Options[0])}}
	row.Design = envtest.Must(designer.Design(at, s.Chosen))(t)
	row.Measures = model.Appraise(&s.Money)
	s.assessor = NewAssessor(survey, model, designer, years)
	s.responses = envtest.Must(s.assessor.Assess(&s.Scheme, nil))(t)
	return s
}

// paybackYears is the annuity at which the scheme breaks even.
func (s assessed) paybackYears() float64 { return s.CapitalCost / (20 * s.EnergyMWh) }

// energyOnRiver returns the energy of the scheme's design on a river scaled by a factor.
func (s assessed) energyOnRiver(t *testing.T, factor float64) float64 {
	at := *s.Site
	at.Curve = at.Curve.Scaled(factor)
	return envtest.Must(s.assessor.design.Hold(&at, s.Chosen))(t).EnergyMWh
}

func TestErrorOfCostMovesTheIRR(t *testing.T) {
	s := assess(t, "uncertainty: {cost_p90_factor: 0.8, cost_p10_factor: 1.5, draws: 4000}", [2]float64{math.NaN(), math.NaN()}, nil)
	for i, costFactor := range []float64{1.5, 1, 0.8} {
		stagetest.Near(t, fmt.Sprint("the annuity at the IRR of a cost error of ", costFactor), annuity(s.IRRRange[i], 30), costFactor*s.paybackYears())
		stagetest.Near(t, "the energy, with no error of flow", s.EnergyRangeMWh[i], s.EnergyMWh)
	}

	envtest.Check(t, s.assessor.Add(t.Context(), 3, s.responses))
	bands := s.assessor.Bands([]float64{math.NaN(), s.IRR})
	stagetest.Within(t, "the band's low cost, as a factor", bands[0].Low[tables.BandCost]/s.CapitalCost, 0.8, 0.02)
	stagetest.Within(t, "the band's high cost, as a factor", bands[0].High[tables.BandCost]/s.CapitalCost, 1.5, 0.05)
	stagetest.Near(t, "the band's energy", bands[0].Low[tables.BandEnergy], s.EnergyMWh)
	stagetest.Near(t, "the capacity that surely reaches the IRR", bands[1].Low[tables.BandCapacity], 0)
	stagetest.Near(t, "the capacity that may reach it", bands[1].High[tables.BandCapacity], s.CapacityKW)
	stagetest.Within(t, "the most that a draw costs if it reaches the IRR, as a factor", bands[1].High[tables.BandCost]/s.CapitalCost, 0.96, 0.03)

	hurdle := fmt.Sprintf("finance: {hurdle_rate: %.12f}\n", s.IRRRange[tables.P90])
	stagetest.Near(t, "the chance of the IRR at P90", assess(t, hurdle+"uncertainty: {cost_p10_factor: 1.5}", [2]float64{1, 1}, nil).ChanceViable, 0.9)
}

func TestErrorOfFlowMovesTheEnergyAndTheIRR(t *testing.T) {
	for _, rule := range []string{"{rule: uk}", "{rule: specific_flow, litres_per_s_km2: 5}"} {
		s := assess(t, "uncertainty: {cost_p90_factor: 1, cost_p10_factor: 1}\nreserved_flow: "+rule, [2]float64{0.7, 1.2}, nil)
		for i, factor := range []float64{0.7, 1, 1.2} {
			energyMWh := s.energyOnRiver(t, factor)
			stagetest.Near(t, fmt.Sprint("the energy at a flow error of ", factor), s.EnergyRangeMWh[i], energyMWh)
			stagetest.Near(t, "the annuity at its IRR", annuity(s.IRRRange[i], 30), s.CapitalCost/(20*energyMWh))
		}
	}
}

// The logarithm of the payback period is that of cost less that of energy, so
// its two errors add in quadrature.
func TestErrorsOfFlowAndCostCombine(t *testing.T) {
	s := assess(t, "uncertainty: {cost_p90_factor: 0.909, cost_p10_factor: 1.1}", [2]float64{1 / 1.2, 1.2}, nil)
	byFlow := math.Log(s.energyOnRiver(t, 1.2)/s.energyOnRiver(t, 1/1.2)) / 2
	got := math.Log(annuity(s.IRRRange[tables.P90], 30)/annuity(s.IRRRange[tables.P10], 30)) / 2
	stagetest.Within(t, "half the range of the log of payback", got, math.Hypot(byFlow, math.Log(1.1)), 0.003)
}

func TestNoDrawsMeansNoPercentiles(t *testing.T) {
	s := assess(t, "uncertainty: {draws: 0}", [2]float64{0.7, 1.2}, nil)
	if site.Known(s.ChanceViable) || site.Known(s.DryYearMWh) || s.responses != nil || s.assessor.Bands([]float64{0.1}) != nil {
		t.Errorf("got %+v", s.SchemeUncertainty)
	}
}

// Ten of twenty years spend half of their days in flood and half in drought. The
// rest are always in flood, so the two kinds yield 2/3 and 4/3 of the mean.
func TestDryYearsFollowTheGaugesRecord(t *testing.T) {
	const flood, drought = 0, flow.Knots - 2
	years := []tables.GaugeYear{{Gauge: "other"}}
	for i := range 20 {
		y := tables.GaugeYear{Gauge: "g", Year: 2000 + i}
		y.Shares[flood] = 1
		if i >= 5 && i < 15 {
			y.Shares[flood] = 0.5
			y.Shares[drought] = 0.5
		}
		years = append(years, y)
	}
	s := assess(t, "", [2]float64{1, 1}, years)
	stagetest.Near(t, "the dry year's share of the mean", s.DryYearMWh/s.EnergyMWh, 2.0/3)
	stagetest.Near(t, "the annuity with ten dry years first", annuity(s.IRRDryDecade, 30)-annuity(s.IRRDryDecade, 10)/3, s.paybackYears())

	s = assess(t, "simulation: {dry_year_exceedance: 0.5}", [2]float64{1, 1}, years)
	stagetest.Near(t, "the median year's share of the mean", s.DryYearMWh/s.EnergyMWh, 1)
}

// One year is always in flood, and the other always in the band from Q45 to Q50.
func TestYearsYieldFollowsItsUsableFlow(t *testing.T) {
	k := slices.Index(flow.Exceedances[:], 0.45)
	years := []tables.GaugeYear{{Gauge: "g", Year: 2000}, {Gauge: "g", Year: 2001}}
	years[0].Shares[0] = 1
	years[1].Shares[k] = 1
	s := assess(t, "simulation: {dry_year_exceedance: 0.999}", [2]float64{1, 1}, years)
	usableM3S := (s.Site.Curve[k]+s.Site.Curve[k+1])/2 - s.Site.Q95M3S
	designer := s.assessor.design
	in := envtest.Must(designer.Inputs(s.Site))(t)
	share := designer.Designer.Operation(&in.Site, &s.Option).PowerKW(usableM3S, usableM3S) / s.CapacityKW
	stagetest.Within(t, "the drier year's share of the mean", s.DryYearMWh/s.EnergyMWh, 2*share/(1+share), 0.002)
}

func TestProfileNeverFalls(t *testing.T) {
	p := profile{4, 6, 5, 7, 6}
	p.makeMonotonic()
	if p != (profile{4, 5, 5, 7, 7}) {
		t.Errorf("got %v", p)
	}
	certain := profile{0.06, 0.06, 0.06, 0.06, 0.06}
	stagetest.Near(t, "the chance of a certain return", certain.chanceOf(0.06), 1)
	stagetest.Near(t, "the chance of more", certain.chanceOf(0.07), 0)
}
