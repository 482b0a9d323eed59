package tables

// Deployment holds what is expected to be built, year by year, under the
// scenarios that have deployment settings.
var Deployment = Table[DeploymentYear]{name: "deployment", csv: true}

// DeploymentYear is one year of one region.
type DeploymentYear struct {
	Scenario string `col:"scenario" doc:"Name of the scenario."`
	Region   string `col:"region" doc:"The region; blank for the whole survey."`
	Year     int    `col:"year" doc:"Calendar year."`

	AddedSchemes    float64 `col:"added_schemes" doc:"Expected number of schemes that start to run in the year."`
	AddedCapacityKW float64 `col:"added_capacity_kw" doc:"Their capacity, kW."`
	AddedEnergyMWh  float64 `col:"added_energy_mwh" doc:"Their output in a mean year, MWh."`
	Investment      float64 `col:"investment" doc:"Their capital cost."`
	PublicCost      float64 `col:"public_cost" doc:"All that they will be paid beyond the market price, grants included, as a present value when they are built."`
	PublicSpending  float64 `col:"public_spending" doc:"Support and grants paid in the year, to all the schemes added so far."`

	CumulativeCapacityKW     float64 `col:"cumulative_capacity_kw" doc:"Capacity added from the first year to the end of this one, kW."`
	CumulativeEnergyMWh      float64 `col:"cumulative_energy_mwh" doc:"Its output in a mean year, MWh."`
	CumulativeInvestment     float64 `col:"cumulative_investment" doc:"Its capital cost."`
	CumulativePublicSpending float64 `col:"cumulative_public_spending" doc:"Support and grants paid up to the end of this year, not discounted."`

	Low  DeploymentBand `col:"added_capacity_kw_p90,added_energy_mwh_p90,investment_p90,public_spending_p90,cumulative_capacity_kw_p90,cumulative_energy_mwh_p90,cumulative_investment_p90,cumulative_public_spending_p90" doc:"The amount that is exceeded with 90% chance; null without draws."`
	High DeploymentBand `col:"added_capacity_kw_p10,added_energy_mwh_p10,investment_p10,public_spending_p10,cumulative_capacity_kw_p10,cumulative_energy_mwh_p10,cumulative_investment_p10,cumulative_public_spending_p10" doc:"The amount that is exceeded with 10% chance; null without draws."`
}

// DeploymentBand is one end of the 80% interval of each amount of a year.
type DeploymentBand = [8]float64

// The places of the amounts in a DeploymentBand.
const (
	AddedCapacity = iota
	AddedEnergy
	AddedInvestment
	AddedSpending
	CumulativeCapacity
	CumulativeEnergy
	CumulativeInvestment
	CumulativeSpending
)
