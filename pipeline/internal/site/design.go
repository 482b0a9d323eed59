package site

import (
	"github.com/headrace/headrace/econ/cost"
	"github.com/headrace/headrace/econ/finance"
	"github.com/headrace/headrace/hydrology/plant"
)

// Option is one way to build a scheme at a site. It holds what appraisal needs
// to choose, and what the design stage needs to rebuild the rest.
type Option struct {
	Turbine       string  `col:"turbine"`
	Units         int32   `col:"units"`
	Pipes         int32   `col:"pipes"`
	DesignFlowM3S float64 `col:"design_flow_m3s"`
	PipeDiameterM float64 `col:"pipe_diameter_m"`
	HeadLossM     float64 `col:"head_loss_m"`
	CapacityKW    float64 `col:"capacity_kw"`
	EnergyMWh     float64 `col:"energy_mwh"`
	CapitalCost   float64 `col:"capital_cost"`
	WaterM3       float64 `col:"water_m3"`
	// MonthShares are the shares of EnergyMWh, from January.
	MonthShares [12]float32 `col:"month_shares,list"`
}

// MonthlyMWh returns the energy of each month, which adds up to EnergyMWh.
func (o *Option) MonthlyMWh() (months [12]float64) {
	var sum float64
	for _, share := range o.MonthShares {
		sum += float64(share)
	}
	if sum == 0 {
		return months
	}
	scale := o.EnergyMWh / sum
	for m, share := range o.MonthShares {
		months[m] = float64(share) * scale
	}
	return months
}

// Choice returns the decisions that fix the option's design.
func (o *Option) Choice() plant.Choice {
	return plant.Choice{
		Turbine:       o.Turbine,
		Units:         int(o.Units),
		DesignFlowM3S: o.DesignFlowM3S,
		PipeDiameterM: o.PipeDiameterM,
		Pipes:         int(o.Pipes),
		HeadLossM:     o.HeadLossM,
	}
}

// SetMoney sets what the cash flow of the option rests on, at a site in the given region.
func (o *Option) SetMoney(to *finance.Scheme, region string, onSiteDemand bool) {
	to.CapitalCost = o.CapitalCost
	to.WaterM3 = o.WaterM3
	to.Region = region
	to.CapacityKW = o.CapacityKW
	to.EnergyMWh = o.EnergyMWh
	to.MonthlyMWh = o.MonthlyMWh()
	to.OnSiteDemand = onSiteDemand
}

// Money returns what the cash flow of an option at the site rests on.
func (s *Site) Money(o *Option) finance.Scheme {
	var money finance.Scheme
	o.SetMoney(&money, s.Region, s.OnSiteDemand)
	return money
}

// Design is a chosen option in full: the engineering columns of the schemes
// table. Its capital cost is the total of its Breakdown.
type Design struct {
	plant.Option
	PipelineM     float64 `col:"pipeline_m" doc:"Length of pipe that is costed, in m."`
	TransmissionM float64 `col:"transmission_m" doc:"Length of line that is costed, in m."`
	AccessRoadM   float64 `col:"access_road_m" doc:"Length of road that is costed, in m."`
	cost.Breakdown
	// Comparison is blank unless costs.compare is set.
	cost.Comparison
	// Detail is blank unless design.details is set.
	plant.Detail
}

// ScaleCosts multiplies every amount of money by factor.
func (d *Design) ScaleCosts(factor float64) {
	d.Breakdown = d.Breakdown.Scaled(factor)
	d.Comparison.Jones *= factor
	d.Comparison.RETScreen *= factor
	d.Comparison.Aggidis *= factor
	d.Comparison.ORNL *= factor
}
