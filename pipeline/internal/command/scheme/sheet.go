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

	tides [][2]float64
}

// Hydro is the appraisal of a scheme on a river, canal, main or dam.
type Hydro struct {
	Site        water             `json:"site"`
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

	in           design.Inputs
	output       tariff.Output
	jets         int
	discountRate float64
	hurdleRate   float64
}

// water is what the scheme has to work with.
type water struct {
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

func refusal(at *site.Site) error {
	if strings.HasPrefix(at.Detail, at.Reason) {
		return errors.New(at.Detail)
	}
	return fmt.Errorf("%s: %s", at.Reason, at.Detail)
}

// appraise fills in all that follows from a design. extras may be nil.
func (sh *Sheet) appraise(sc *appraise.Scenario, at *site.Site, o *site.Option, extras *configs.Site) (err error) {
	settings := new(*sc.Settings)
	settings.Design.Details = true
	settings.Costs.Compare = true
	if _, err := settings.Model(); err != nil {
		// All else was checked when the scenario was opened.
		settings.Costs.Compare = false
		sh.Notices = append(sh.Notices, "The cost models are not compared, since the others are not in the money of costs.")
	}
	stage, err := design.New(settings)
	if err != nil {
		return err
	}
	h := &Hydro{
		CostModel:    settings.Costs.Model,
		discountRate: settings.Finance.DiscountRate,
		hurdleRate:   settings.Finance.Hurdle(),
	}
	if h.in, err = stage.Inputs(at); err != nil {
		return err
	}
	if h.Scheme, err = stage.Design(at, o); err != nil {
		return err
	}
	sh.Hydro = h
	h.Scheme.ScaleCosts(sc.Model.CapitalFactor())
	money := at.Money(o)
	h.output = money.Output
	h.jets = settings.Design.Jets
	h.Economics = sc.Model.Appraise(&money)
	h.CashFlow = sc.Model.CashFlow(&money)

	option := &h.Scheme.Option
	h.Site = water{
		ID:          at.ID,
		GrossHeadM:  option.NetHeadM + option.HeadLossM,
		AreaKM2:     at.AreaKM2,
		MeanFlowM3S: h.in.Site.MeanFlowM3S,
		Q95M3S:      h.in.Site.Q95M3S,
		LeatM:       h.in.Site.LeatM,
	}
	unit := turbine.Unit{NetHeadM: option.NetHeadM, FlowM3S: option.DesignFlowM3S / float64(option.Units)}
	h.Suitable = stage.Designer.Suitable(h.Site.GrossHeadM, unit.FlowM3S)
	h.traceDuration(stage.Designer)
	h.sweep(sc, at)
	var tankM float64
	if extras != nil {
		tankM = extras.SurgeTankM
		if extras.Similar != nil {
			like, rpm := unit.Similar(h.Scheme.SpeedRPM, extras.Similar.Scale, extras.Similar.NetHeadM)
			h.Similar = &similar{FlowM3S: like.FlowM3S, SpeedRPM: rpm}
		}
	}
	sh.warn(at.Warnings)
	sh.warn(option.Warning)
	if h.Economics.SeveralIRRs {
		sh.warn("the cash flow has several rates of return, and the highest is given; judge the scheme by its NPV")
	}
	sh.simulateClosure(tankM)
	if h.Scheme.NeedsTank {
		sh.warn("the pipe needs a surge tank, a relief valve or a slower closure, and none is in the cost")
	}
	if !site.Known(at.AltitudeM) && site.Known(h.Scheme.SettingM) {
		sh.Notices = append(sh.Notices, "The site gives no altitude_m, so the turbine's setting is for sea level.")
	}
	h.listEnvironment(settings)
	return nil
}

// sweep finds the best design at each of a range of design flows.
func (h *Hydro) sweep(sc *appraise.Scenario, at *site.Site) {
	s := &h.in.Site
	baseM3S := s.MeanFlowM3S - s.Q95M3S
	if len(s.Schedule) > 0 || !(baseM3S > 0) {
		baseM3S = s.Regime.Annual[0] / 2
	}
	const steps = 24
	lastM3S := max(2.4*baseM3S, 1.2*h.Scheme.DesignFlowM3S)
	var sites []site.Site
	for i := 2; i <= steps; i++ {
		try := *at
		// A given loss is that of the given design flow alone.
		try.DesignFlowM3S = lastM3S * float64(i) / steps
		try.HeadLossM = math.NaN()
		if !(try.DesignFlowM3S > at.MaxFlowM3S) {
			sites = append(sites, try)
		}
	}
	sc.Designer().Run(sites)
	for i := range sites {
		if o, _, ok := sc.Develop(&sites[i]); ok {
			money := at.Money(&o)
			h.DesignFlows = append(h.DesignFlows, sizing{
				DesignFlowM3S: o.DesignFlowM3S,
				Turbine:       o.Turbine,
				Units:         int(o.Units),
				CapacityKW:    o.CapacityKW,
				EnergyMWh:     o.EnergyMWh,
				IRR:           sc.Model.IRR(&money),
				NPV:           sc.Model.NPV(&money),
			})
		}
	}
}
