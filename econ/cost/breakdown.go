package cost

import "slices"

// Breakdown is the capital cost of a scheme by component, in the currency and
// prices of the [Book]. Operation and maintenance, the last of Jones's 18
// components, is a yearly charge and belongs to the cash flow.
type Breakdown struct {
	Diversion       float64 `col:"cost_diversion" doc:"Dewatering, diversion works and a new weir."`
	Intake          float64 `col:"cost_intake" doc:"Intake, with its screens, gates and settling basin."`
	ScreenCleaning  float64 `col:"cost_screen_cleaning" doc:"Automatic screen cleaning."`
	Leat            float64 `col:"cost_leat" doc:"Leat and tailrace."`
	HeaderTank      float64 `col:"cost_header_tank" doc:"Header tank."`
	Pipeline        float64 `col:"cost_pipeline" doc:"Low and high pressure pipelines, laid."`
	TurboGenerator  float64 `col:"cost_turbo_generator" doc:"Turbines and generators."`
	Powerhouse      float64 `col:"cost_powerhouse" doc:"Powerhouse."`
	Protection      float64 `col:"cost_protection" doc:"Electrical protection and switchgear."`
	Control         float64 `col:"cost_control" doc:"Automatic flow and level control."`
	Transformer     float64 `col:"cost_transformer" doc:"Transformer or substation."`
	Transmission    float64 `col:"cost_transmission" doc:"Transmission line."`
	AccessRoad      float64 `col:"cost_access_road" doc:"Access road."`
	Installation    float64 `col:"cost_installation" doc:"Installing and commissioning the turbines and generators."`
	AdditionalWorks float64 `col:"cost_additional_works" doc:"Bank protection, excavation and tunnels."`
	GridConnection  float64 `col:"cost_grid_connection" doc:"The network operator's charge for a connection."`
	FishScreening   float64 `col:"cost_fish_screening" doc:"Fish screens and passage."`
	Other           float64 `col:"cost_other" doc:"Works that the cost model does not break down."`
	Penalty         float64 `col:"cost_penalty" doc:"Extra cost of building in a penalised area."`
	Engineering     float64 `col:"cost_engineering" doc:"Engineering fees and supervision."`
	Consenting      float64 `col:"cost_consenting" doc:"Studies, licences and planning consent."`
	Contingency     float64 `col:"cost_contingency" doc:"Contingencies."`
}

// component indexes amounts. The works come first, then what is charged on them.
type component int

const (
	diversion component = iota
	intake
	screenCleaning
	leat
	headerTank
	pipeline
	turboGenerator
	powerhouse
	protection
	control
	transformer
	transmission
	accessRoad
	installation
	additionalWorks
	gridConnection
	fishScreening
	other
	penalty
	engineering
	consenting
	contingency
	components
)

var componentNames = [components]string{
	"diversion", "intake", "screen_cleaning", "leat", "header_tank", "pipeline",
	"turbo_generator", "powerhouse", "protection", "control", "transformer", "transmission",
	"access_road", "installation", "additional_works", "grid_connection", "fish_screening", "other",
	"penalty", "engineering", "consenting", "contingency",
}

// amounts is a Breakdown that can be looped over.
type amounts [components]float64

func (a *amounts) breakdown() Breakdown {
	return Breakdown{
		a[diversion], a[intake], a[screenCleaning], a[leat], a[headerTank], a[pipeline],
		a[turboGenerator], a[powerhouse], a[protection], a[control], a[transformer], a[transmission],
		a[accessRoad], a[installation], a[additionalWorks], a[gridConnection], a[fishScreening], a[other],
		a[penalty], a[engineering], a[consenting], a[contingency],
	}
}

func (b *Breakdown) amounts() amounts {
	return amounts{
		b.Diversion, b.Intake, b.ScreenCleaning, b.Leat, b.HeaderTank, b.Pipeline,
		b.TurboGenerator, b.Powerhouse, b.Protection, b.Control, b.Transformer, b.Transmission,
		b.AccessRoad, b.Installation, b.AdditionalWorks, b.GridConnection, b.FishScreening, b.Other,
		b.Penalty, b.Engineering, b.Consenting, b.Contingency,
	}
}

// works returns the sum of the components that fees are charged on.
func (a *amounts) works() float64 {
	// Three short chains of additions run faster than one long one.
	var x, y, z float64
	for c := diversion; c < penalty; c += 3 {
		x, y, z = x+a[c], y+a[c+1], z+a[c+2]
	}
	return x + y + z
}

func (a *amounts) total() float64 {
	return a.works() + a[penalty] + a[engineering] + a[consenting] + a[contingency]
}

// Total returns the capital cost.
func (b Breakdown) Total() float64 {
	a := b.amounts()
	return a.total()
}

// Item is an amount of money for one component.
type Item struct {
	// Component is one of [Components].
	Component string
	Amount    float64
}

// Items lists the components, those that cost nothing included.
func (b Breakdown) Items() []Item {
	items := make([]Item, components)
	for c, amount := range b.amounts() {
		items[c] = Item{componentNames[c], amount}
	}
	return items
}

// Components returns the names by which settings and quotations know the
// components. Each has an output column of that name after "cost_".
func Components() []string { return slices.Clone(componentNames[:]) }

// Scaled returns the breakdown with every amount multiplied by factor.
func (b Breakdown) Scaled(factor float64) Breakdown {
	a := b.amounts()
	for c := range a {
		a[c] *= factor
	}
	return a.breakdown()
}
