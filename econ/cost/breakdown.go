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

// component indexes amounts. The works come first, then from penalty on what is
// charged on them.
//
// docs/architecture.md has the steps for adding one.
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
	componentCount
)

var componentNames = [componentCount]string{
	diversion:       "diversion",
	intake:          "intake",
	screenCleaning:  "screen_cleaning",
	leat:            "leat",
	headerTank:      "header_tank",
	pipeline:        "pipeline",
	turboGenerator:  "turbo_generator",
	powerhouse:      "powerhouse",
	protection:      "protection",
	control:         "control",
	transformer:     "transformer",
	transmission:    "transmission",
	accessRoad:      "access_road",
	installation:    "installation",
	additionalWorks: "additional_works",
	gridConnection:  "grid_connection",
	fishScreening:   "fish_screening",
	other:           "other",
	penalty:         "penalty",
	engineering:     "engineering",
	consenting:      "consenting",
	contingency:     "contingency",
}

// amounts is a Breakdown that can be looped over.
type amounts [componentCount]float64

func (a *amounts) breakdown() Breakdown {
	return Breakdown{
		Diversion:       a[diversion],
		Intake:          a[intake],
		ScreenCleaning:  a[screenCleaning],
		Leat:            a[leat],
		HeaderTank:      a[headerTank],
		Pipeline:        a[pipeline],
		TurboGenerator:  a[turboGenerator],
		Powerhouse:      a[powerhouse],
		Protection:      a[protection],
		Control:         a[control],
		Transformer:     a[transformer],
		Transmission:    a[transmission],
		AccessRoad:      a[accessRoad],
		Installation:    a[installation],
		AdditionalWorks: a[additionalWorks],
		GridConnection:  a[gridConnection],
		FishScreening:   a[fishScreening],
		Other:           a[other],
		Penalty:         a[penalty],
		Engineering:     a[engineering],
		Consenting:      a[consenting],
		Contingency:     a[contingency],
	}
}

func (b *Breakdown) amounts() amounts {
	return amounts{
		diversion:       b.Diversion,
		intake:          b.Intake,
		screenCleaning:  b.ScreenCleaning,
		leat:            b.Leat,
		headerTank:      b.HeaderTank,
		pipeline:        b.Pipeline,
		turboGenerator:  b.TurboGenerator,
		powerhouse:      b.Powerhouse,
		protection:      b.Protection,
		control:         b.Control,
		transformer:     b.Transformer,
		transmission:    b.Transmission,
		accessRoad:      b.AccessRoad,
		installation:    b.Installation,
		additionalWorks: b.AdditionalWorks,
		gridConnection:  b.GridConnection,
		fishScreening:   b.FishScreening,
		other:           b.Other,
		penalty:         b.Penalty,
		engineering:     b.Engineering,
		consenting:      b.Consenting,
		contingency:     b.Contingency,
	}
}

// works returns the sum of the components that fees are charged on.
func (a *amounts) works() float64 {
	// Three short chains of additions run faster than one long one.
	var x, y, z float64
	const inThrees = penalty - penalty%3
	for c := diversion; c < inThrees; c += 3 {
		x += a[c]
		y += a[c+1]
		z += a[c+2]
	}
	for c := inThrees; c < penalty; c++ {
		x += a[c]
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
	items := make([]Item, componentCount)
	for c, amount := range b.amounts() {
		items[c] = Item{Component: componentNames[c], Amount: amount}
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
