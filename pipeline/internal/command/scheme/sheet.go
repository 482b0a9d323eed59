package scheme

import (
	"errors"
	"fmt"
	"math"
	"strings"

	"github.com/headrace/headrace/configs"
	"github.com/headrace/headrace/econ/finance"
	"github.com/headrace/headrace/econ/tariff"
	"github.com/headrace/headrace/hydrology/plant"
	"github.com/headrace/headrace/hydrology/turbine"
	"github.com/headrace/headrace/pipeline/internal/site"
	"github.com/headrace/headrace/pipeline/internal/stage/appraise"
	"github.com/headrace/headrace/pipeline/internal/stage/design"
)

// Sheet is the appraisal of one scheme. It has one of Hydro, Tidal and Store.
type Sheet struct {
	Name      string `json:"name"`
	Preset    string `json:"preset"`
	Scenario  string `json:"scenario"`
	Currency  string `json:"currency"`
	PriceYear int    `json:"price_year"`
	*Hydro
	Tidal *turbine.TidalYield `json:"tidal"`
	Store *plant.Cycle        `json:"pumped_store"`
	// Warnings are what to check, and Notices what was assumed.
	Warnings []string `json:"warnings"`
	Notices  []string `json:"notices"`

	tides []tideClass
}

// tideClass counts the tides of one range.
type tideClass struct {
	rangeM, tidesPerYear float64
}

// Hydro is the appraisal of a scheme on a river, canal, main or dam.
type Hydro struct {
	Site        siteWater         `json:"site"`
	Scheme      site.Design       `json:"scheme"`
	CostModel   string            `json:"cost_model"`
	Suitable    []string          `json:"suitable_turbines"`
	Similar     *similar          `json:"similar"`
	Economics   finance.Measures  `json:"economics"`
	CashFlow    []finance.Year    `json:"cash_flow"`
	Duration    []durationPoint   `json:"duration"`
	Efficiency  []efficiencyPoint `json:"efficiency"`
	DesignFlows []sizing          `json:"design_flows"`
	Closure     *closure          `json:"closure"`
	Daily       *daily            `json:"daily"`
	Environment []string          `json:"environment"`

	inputs       design.Inputs
	output       tariff.Output
	jets         int
	discountRate float64
	hurdleRate   float64
}

// siteWater is the head and the flows of the site, and the use that the scheme makes of them.
type siteWater struct {
	ID           string  `json:"site_id"`
	GrossHeadM   float64 `json:"gross_head_m"`
	AreaKM2      float64 `json:"area_km2"`
	MeanFlowM3S  float64 `json:"mean_flow_m3s"`
	Q95M3S       float64 `json:"q95_m3s"`
	ReservedM3S  float64 `json:"reserved_flow_m3s"` // the mean of the months
	LeatM        float64 `json:"leat_m"`
	TakenShare   float64 `json:"taken_share"`
	RunningShare float64 `json:"running_share"`
}

// similar is a geometrically similar turbine of another size or head.
type similar struct {
	FlowM3S  float64 `json:"flow_m3s"`
	SpeedRPM float64 `json:"speed_rpm"`
}

// sizing is the best design of one design flow.
type sizing struct {
	DesignFlowM3S float64 `json:"design_flow_m3s"`
	Turbine       string  `json:"turbine"`
	Units         int     `json:"units"`
	CapacityKW    float64 `json:"capacity_kw"`
	EnergyMWh     float64 `json:"energy_mwh"`
	IRR           float64 `json:"irr"`
	NPV           float64 `json:"npv"`
}

func newSheet(name string, sc *appraise.Scenario) *Sheet {
	s := sc.Settings
	return &Sheet{
		Name:      name,
		Preset:    s.Preset,
		Scenario:  sc.Name,
		Currency:  s.Money.Currency,
		PriceYear: s.Money.PriceYear,
	}
}

func (sh *Sheet) warn(text string) {
	if text != "" {
		sh.Warnings = append(sh.Warnings, text)
	}
}

// develop designs a site afresh, and returns the option that a survey would take.
func (sh *Sheet) develop(sc *appraise.Scenario, at *site.Site) (site.Option, error) {
	sites := []site.Site{*at}
	sc.Designer().Run(sites)
	*at = sites[0]
	if !at.Live() {
		return site.Option{}, refusal(at)
	}
	best, limit, ok := sc.Develop(at)
	if !ok {
		return best, errors.New("every design is larger than the last band of the tariff; leave to_kw out of that band")
	}
	if limit != "" {
		sh.warn("a survey would screen this scheme out: " + limit)
	}
	return best, nil
}

// refusal words the reason why a site was rejected or failed.
func refusal(at *site.Site) error {
	if strings.HasPrefix(at.Detail, at.Reason) {
		return errors.New(at.Detail)
	}
	return fmt.Errorf("%s: %s", at.Reason, at.Detail)
}

// appraise fills in all that follows from a design. extras may be nil.
func (sh *Sheet) appraise(sc *appraise.Scenario, at *site.Site, o *site.Option, extras *configs.Site) error {
	settings := sh.detailedSettings(sc)
	stage, err := design.New(settings)
	if err != nil {
		return err
	}
	inputs, err := stage.Inputs(at)
	if err != nil {
		return err
	}
	scheme, err := stage.Design(at, o)
	if err != nil {
		return err
	}
	scheme.ScaleCosts(sc.Model.CapitalFactor())
	money := at.Money(o)
	h := &Hydro{
		Site: siteWater{
			ID:          at.ID,
			GrossHeadM:  scheme.NetHeadM + scheme.HeadLossM,
			AreaKM2:     at.AreaKM2,
			MeanFlowM3S: inputs.Site.MeanFlowM3S,
			Q95M3S:      inputs.Site.Q95M3S,
			LeatM:       inputs.Site.LeatM,
		},
		Scheme:       scheme,
		CostModel:    settings.Costs.Model,
		Economics:    sc.Model.Appraise(&money),
		CashFlow:     sc.Model.CashFlow(&money),
		inputs:       inputs,
		output:       money.Output,
		jets:         settings.Design.Jets,
		discountRate: settings.Finance.DiscountRate,
		hurdleRate:   settings.Finance.Hurdle(),
	}
	sh.Hydro = h

	operation := stage.Designer.Operation(&h.inputs.Site, &h.Scheme.Option)
	year := h.intervals(operation)
	h.addWaterUse(year)
	h.Duration = durationPoints(year)
	h.Efficiency = h.efficiencyCurve(operation)
	h.sweepDesignFlow(sc, at)
	h.listEnvironment(settings)

	unit := turbine.Unit{NetHeadM: scheme.NetHeadM, FlowM3S: scheme.DesignFlowM3S / float64(scheme.Units)}
	h.Suitable = stage.Designer.Suitable(h.Site.GrossHeadM, unit.FlowM3S)
	if extras == nil {
		extras = &configs.Site{}
	}
	if extras.Similar != nil {
		like, rpm := unit.Similar(scheme.SpeedRPM, extras.Similar.Scale, extras.Similar.NetHeadM)
		h.Similar = &similar{FlowM3S: like.FlowM3S, SpeedRPM: rpm}
	}

	sh.warn(at.Warnings)
	sh.warn(scheme.Warning)
	if h.Economics.SeveralIRRs {
		sh.warn("the cash flow has several rates of return, and the highest is given; judge the scheme by its NPV")
	}
	sh.simulateClosure(extras.SurgeTankM)
	if scheme.NeedsTank {
		sh.warn("the pipe needs a surge tank, a relief valve or a slower closure, and none is in the cost")
	}
	if !site.Known(at.AltitudeM) && site.Known(scheme.SettingM) {
		sh.Notices = append(sh.Notices, "The site gives no altitude_m, so the turbine's setting is for sea level.")
	}
	return nil
}

// detailedSettings returns a scenario's settings with the engineering details
// turned on, and the comparison of cost models where that is possible.
func (sh *Sheet) detailedSettings(sc *appraise.Scenario) *configs.Survey {
	settings := *sc.Settings
	settings.Design.Details = true
	settings.Costs.Compare = true
	if _, err := settings.Model(); err != nil {
		// All else was checked when the scenario was opened.
		settings.Costs.Compare = false
		sh.Notices = append(sh.Notices, "The cost models are not compared, since the others are not in the money of costs.")
	}
	return &settings
}

// sweepDesignFlow finds the best design at each of a range of design flows.
func (h *Hydro) sweepDesignFlow(sc *appraise.Scenario, at *site.Site) {
	sites := h.trialSites(at)
	sc.Designer().Run(sites)
	for i := range sites {
		best, _, ok := sc.Develop(&sites[i])
		if !ok {
			continue
		}
		money := at.Money(&best)
		h.DesignFlows = append(h.DesignFlows, sizing{
			DesignFlowM3S: best.DesignFlowM3S,
			Turbine:       best.Turbine,
			Units:         int(best.Units),
			CapacityKW:    best.CapacityKW,
			EnergyMWh:     best.EnergyMWh,
			IRR:           sc.Model.IRR(&money),
			NPV:           sc.Model.NPV(&money),
		})
	}
}

// trialSites returns copies of a site, each with another design flow. The flows
// run from 0.2 to 2.4 times the mean less Q95, or on past the scheme's own.
func (h *Hydro) trialSites(at *site.Site) (sites []site.Site) {
	const (
		firstStep, lastStep = 2, 24
		lastMultiple        = 2.4
		pastOwnFlow         = 1.2
	)
	s := &h.inputs.Site
	referenceM3S := s.MeanFlowM3S - s.Q95M3S
	if len(s.Schedule) > 0 || !(referenceM3S > 0) {
		referenceM3S = s.Regime.Annual[0] / 2 // half of the greatest flow
	}
	lastM3S := max(lastMultiple*referenceM3S, pastOwnFlow*h.Scheme.DesignFlowM3S)
	for step := firstStep; step <= lastStep; step++ {
		trial := *at
		trial.DesignFlowM3S = lastM3S * float64(step) / lastStep
		trial.HeadLossM = math.NaN() // A given loss is that of the given design flow alone.
		if trial.DesignFlowM3S > at.MaxFlowM3S {
			break
		}
		sites = append(sites, trial)
	}
	return sites
}
