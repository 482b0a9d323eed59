package tables

// Curves holds each scenario's cumulative totals against IRR (Jones 1988, Figure 5.9).
var Curves = Table[CurvePoint]{name: "curves", csv: true}

// CurvePoint totals a scheme and all that rank above it.
type CurvePoint struct {
	Ranked
	IRR         float64 `col:"irr" doc:"Its IRR; null where it has none."`
	CapacityKW  float64 `col:"cumulative_capacity_kw" doc:"Capacity of this scheme and all that rank above it, kW."`
	EnergyMWh   float64 `col:"cumulative_energy_mwh" doc:"Their output in a mean year, MWh."`
	CapitalCost float64 `col:"cumulative_capital_cost" doc:"Their capital cost."`
	CurveBand
}

// Ranked is the place of a row of the curves table, or of the schemes table.
type Ranked struct {
	Scenario string `col:"scenario" doc:"Name of the scenario."`
	Rank     int    `col:"rank" doc:"Rank of the scheme that this row adds."`
}

// CurveBand is the 80% interval of the totals at a point.
type CurveBand struct {
	Low  [3]float64 `col:"cumulative_capacity_kw_p90,cumulative_energy_mwh_p90,cumulative_capital_cost_p90" doc:"Total of the schemes that reach this row's IRR, as exceeded with 90% chance."`
	High [3]float64 `col:"cumulative_capacity_kw_p10,cumulative_energy_mwh_p10,cumulative_capital_cost_p10" doc:"The same total, as exceeded with 10% chance."`
}

// The places of the totals in each end of a band.
const (
	BandCapacity = iota
	BandEnergy
	BandCost
)

// Envelope holds the best set of discovered schemes at each of several hurdle rates.
var Envelope = Table[EnvelopePoint]{name: "envelope", csv: true}

// EnvelopePoint is the best set of schemes for one hurdle rate.
type EnvelopePoint struct {
	Scenario    string  `col:"scenario" doc:"Name of the scenario."`
	HurdleRate  float64 `col:"hurdle_rate" doc:"Rate at which the designs and the set of schemes were chosen afresh."`
	Schemes     int     `col:"schemes" doc:"Number of schemes in the set."`
	CapacityKW  float64 `col:"capacity_kw" doc:"Their capacity, kW."`
	EnergyMWh   float64 `col:"energy_mwh" doc:"Their output in a mean year, MWh."`
	CapitalCost float64 `col:"capital_cost" doc:"Their capital cost."`
	NPV         float64 `col:"npv" doc:"Their net present value at the hurdle rate."`
}
