package tables

import "github.com/headrace/headrace/econ/supply"

// Comparison has a row for each scenario, base first.
var Comparison = Table[ScenarioTotal]{name: "comparison", csv: true}

// ScenarioTotal totals the viable schemes of a scenario, and sets them beside those of base.
type ScenarioTotal struct {
	Scenario            string  `col:"scenario" doc:"Name of the scenario."`
	Description         string  `col:"description" doc:"Its description, and the swept values."`
	HurdleRate          float64 `col:"hurdle_rate" doc:"IRR that a scheme must reach to be counted in this row."`
	DiscountRate        float64 `col:"discount_rate" doc:"Rate of the present values."`
	Schemes             int     `col:"schemes" doc:"Number of viable schemes."`
	CapacityMW          float64 `col:"capacity_mw" doc:"Their capacity, MW."`
	EnergyGWh           float64 `col:"energy_gwh" doc:"Their output in a mean year, GWh."`
	Investment          float64 `col:"investment" doc:"Their capital cost."`
	NPV                 float64 `col:"npv" doc:"Their net present value."`
	CO2AvoidedT         float64 `col:"co2_avoided_t" doc:"Carbon dioxide that they avoid in a year, tonnes."`
	PublicCost          float64 `col:"public_cost" doc:"Present value of what they are paid beyond the market price, grants included."`
	PublicCostFirstYear float64 `col:"public_cost_first_year" doc:"The same in the first operating year, without grants."`
	ExtraCapacityMW     float64 `col:"extra_capacity_mw" doc:"Viable capacity beyond that of base, MW."`
	ExtraEnergyGWh      float64 `col:"extra_energy_gwh" doc:"Viable output beyond that of base, GWh a year."`
	CostPerExtraMWh     float64 `col:"public_cost_per_extra_mwh" doc:"Extra public cost over extra discounted output, both against the same scenario under the tariff of base, or without support if it has its own market price or on-site use; null where there is no extra output."`
	UnneededSupport     float64 `col:"unneeded_support" doc:"The part of the public cost that goes to sites that are viable without it."`
	MarketPriceOf       string  `col:"market_price_of" doc:"The scenario whose export price is taken as the market's."`
	DesignsOf           string  `col:"designs_of" doc:"The scenario that chose the schemes and their designs."`
	Sweep               string  `col:"sweep" doc:"The scenario that this is a step of."`
	SweepSetting        string  `col:"sweep_setting" doc:"The swept setting, where there is only one."`
	SweepValue          float64 `col:"sweep_value" doc:"Its value in this step."`
	TargetValue         float64 `col:"target_value" doc:"The lowest price or premium of a MWh, or grant share, that meets the target; null if none does."`
	Answer              string  `col:"answer" doc:"The answer to the target, in words. For a base with nothing viable, the price that would change that."`
	Currency            string  `col:"currency" doc:"Currency of every amount."`
	PriceYear           int     `col:"price_year" doc:"Year of their prices."`
}

// Sensitivity says how far each assumption moves a scenario's value.
var Sensitivity = Table[Swing]{name: "sensitivity", csv: true}

// Swing is one bar of a tornado chart (Ramos 2000, §10.2.5).
type Swing struct {
	Scenario          string  `col:"scenario" doc:"Name of the scenario."`
	Factor            string  `col:"factor" doc:"What is moved, with the schemes and their designs held."`
	LowLabel          string  `col:"low_label" doc:"Its low value."`
	HighLabel         string  `col:"high_label" doc:"Its high value."`
	CentralNPV        float64 `col:"central_npv" doc:"Net present value of the viable schemes."`
	LowNPV            float64 `col:"low_npv" doc:"That of the same schemes at the low value."`
	HighNPV           float64 `col:"high_npv" doc:"That of the same schemes at the high value."`
	CentralCapacityMW float64 `col:"central_capacity_mw" doc:"Viable capacity, MW."`
	LowCapacityMW     float64 `col:"low_capacity_mw" doc:"Capacity that is viable at the low value, MW."`
	HighCapacityMW    float64 `col:"high_capacity_mw" doc:"Capacity that is viable at the high value, MW."`
}

// SizeClasses counts the viable schemes by head and capacity.
var SizeClasses = Table[SizeClass]{name: "size_classes", csv: true}

// SizeClass is a cell of Jones's Tables 7.1, 7.3 and 7.5.
type SizeClass struct {
	Scenario string `col:"scenario" doc:"Name of the scenario."`
	Group    string `col:"group" doc:"Which viable schemes: all, pipeline or no_pipeline."`
	supply.ClassRow
}

// CostShares divides the cost of the viable schemes among its items.
var CostShares = Table[CostShare]{name: "cost_shares", csv: true}

// CostShare is a column of Jones's Tables 7.2, 7.4 and 7.6.
type CostShare struct {
	Scenario string `col:"scenario" doc:"Name of the scenario."`
	Group    string `col:"group" doc:"Which viable schemes: all, pipeline or no_pipeline."`
	Item     string `col:"item" doc:"One of the eight cost items of Jones's Table 7.2."`
	supply.ShareRow
}

// SampleEstimate scales up what was found at visited sites.
var SampleEstimate = Table[Stratum]{name: "sample_estimate", csv: true}

// Stratum is a row of Jones's Table 5.2.
type Stratum struct {
	Scenario string `col:"scenario" doc:"Name of the scenario."`
	Quantity string `col:"quantity" doc:"What the row totals: capacity_kw or energy_mwh."`
	supply.Stratum
}
