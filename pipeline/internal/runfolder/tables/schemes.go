package tables

import (
	"github.com/headrace/headrace/econ/finance"
	"github.com/headrace/headrace/pipeline/internal/site"
)

// Schemes lists the schemes of each scenario in turn, by rank.
var Schemes = Table[Scheme]{name: "schemes", csv: true}

// Scheme is one row of the schemes table.
type Scheme struct {
	SiteID             string  `col:"site_id" doc:"The site's id."`
	Scenario           string  `col:"scenario" doc:"Name of the scenario."`
	Rank               int     `col:"rank" doc:"Place in the scenario by falling IRR, from 1."`
	Name               string  `col:"name" doc:"The site's name."`
	Region             string  `col:"region" doc:"The site's region."`
	Easting            float64 `col:"easting" doc:"Easting of the intake."`
	Northing           float64 `col:"northing" doc:"Northing of the intake."`
	PowerhouseEasting  float64 `col:"powerhouse_easting" doc:"Easting of the powerhouse, where known."`
	PowerhouseNorthing float64 `col:"powerhouse_northing" doc:"Northing of the powerhouse, where known."`
	Viable             bool    `col:"viable" doc:"Whether the IRR reaches the scenario's hurdle rate."`
	GrossHeadM         float64 `col:"gross_head_m" doc:"Fall from intake to tailrace, m."`
	ExistingCivils     bool    `col:"existing_civils" doc:"Whether existing civil works are used again."`
	site.Design
	CostPerKW float64 `col:"cost_per_kw" doc:"Capital cost for each kW of capacity."`
	finance.Measures
	PublicCost          float64 `col:"public_cost" doc:"Present value of what the scheme would be paid beyond the market price, grant included."`
	PublicCostFirstYear float64 `col:"public_cost_first_year" doc:"The same in the first operating year, without the grant."`
	ViableUnaided       bool    `col:"viable_unaided" doc:"Whether the site would reach the hurdle rate at the market price alone."`
	Warnings            string  `col:"warnings" doc:"What to check of the site before relying on its figures."`
	ReachWKT            string  `col:"reach_wkt" doc:"The depleted reach of river, where known."`
	SchemeUncertainty
}

// SchemeUncertainty says how far a scheme's energy and return may be out.
type SchemeUncertainty struct {
	EnergyRangeMWh [3]float64 `col:"energy_mwh_p90,energy_mwh_p50,energy_mwh_p10" doc:"Mean annual energy that is exceeded with 90%, 50% and 10% chance, MWh."`
	IRRRange       [3]float64 `col:"irr_p90,irr_p50,irr_p10" doc:"IRR that is exceeded with 90%, 50% and 10% chance, from errors of flow and cost."`
	ChanceViable   float64    `col:"chance_viable" doc:"Chance that the IRR reaches the hurdle rate."`
	DryYearMWh     float64    `col:"dry_year_energy_mwh" doc:"Energy of a dry year on the record of the site's record_gauge, MWh."`
	IRRDryDecade   float64    `col:"irr_dry_decade" doc:"IRR if the first ten years are the driest ten in a row of that record."`
}

// The places of the percentiles in a range.
const (
	P90 = iota
	P50
	P10
)

// The schemes table is wide and may be long, so most readers take one of these
// views of it. A view reads only its own columns.
var (
	SchemeTotals  = view[SchemeTotal](Schemes)
	SchemeDesigns = view[SchemeDesign](Schemes)
	SchemePlaces  = view[SchemePlace](Schemes)
)

// SchemeTotal holds the columns of a scheme that are summed and charted.
type SchemeTotal struct {
	Scenario     string  `col:"scenario"`
	Region       string  `col:"region"`
	CapacityKW   float64 `col:"capacity_kw"`
	EnergyMWh    float64 `col:"energy_mwh"`
	CapitalCost  float64 `col:"capital_cost"`
	GrossRevenue float64 `col:"gross_revenue"`
	IRR          float64 `col:"irr"`
	LCOEPerMWh   float64 `col:"lcoe_per_mwh"`
}

// SchemeDesign holds what was chosen at a site, and its main figures.
type SchemeDesign struct {
	SiteID        string  `col:"site_id"`
	Scenario      string  `col:"scenario"`
	Rank          int     `col:"rank"`
	Turbine       string  `col:"turbine"`
	Units         int     `col:"units"`
	Pipes         int     `col:"pipes"`
	DesignFlowM3S float64 `col:"design_flow_m3s"`
	PipeDiameterM float64 `col:"pipe_diameter_m"`
	HeadLossM     float64 `col:"head_loss_m"`
	GrossHeadM    float64 `col:"gross_head_m"`
	CapacityKW    float64 `col:"capacity_kw"`
	EnergyMWh     float64 `col:"energy_mwh"`
	CapitalCost   float64 `col:"capital_cost"`
	NPV           float64 `col:"npv"`
	IRR           float64 `col:"irr"`
}

// SchemePlace holds where a scheme is.
type SchemePlace struct {
	SiteID             string  `col:"site_id"`
	Easting            float64 `col:"easting"`
	Northing           float64 `col:"northing"`
	PowerhouseEasting  float64 `col:"powerhouse_easting"`
	PowerhouseNorthing float64 `col:"powerhouse_northing"`
	ReachWKT           string  `col:"reach_wkt"`
}
