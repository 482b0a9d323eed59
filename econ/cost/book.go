package cost

import (
	"errors"
	"fmt"
	"maps"
	"slices"
	"strings"
)

// Book holds the settings under the key costs.
type Book struct {
	Currency  string `yaml:"currency" doc:"ISO 4217 code of the currency of every cost and price."`
	PriceYear int    `yaml:"price_year" doc:"Year of every cost and price." range:"1900,2200"`
	Model     string `yaml:"model" doc:"The model that gives the capital cost." enum:"jones,retscreen,aggidis,ornl"`
	Compare   bool   `yaml:"compare" doc:"Whether each scheme also gets its capital cost under every model, and their spread."`

	Factors   map[string]float64  `yaml:"factors" doc:"Multiplier of the model's estimate, by component." range:"0,"`
	UnitCosts map[string]UnitCost `yaml:"unit_costs" doc:"Your own prices, by component; each replaces the model's estimate."`

	Calibration *Calibration `yaml:"calibration" merge:"replace" doc:"The fit of the model to built schemes, as headrace calibrate writes it; null for none."`

	Jones     Jones     `yaml:"jones" doc:"The components of Jones (1988, chapter 4), in pounds of April 1987."`
	Modern    Modern    `yaml:"modern" doc:"Costs that Jones did not meet, added under the jones and aggidis models."`
	RETScreen RETScreen `yaml:"retscreen" doc:"Inputs to RETScreen's formula costing, which is in Canadian dollars of 2000."`
	Aggidis   Aggidis   `yaml:"aggidis" doc:"Electro-mechanical cost of Aggidis et al. (2010), in euros of 2008."`
	ORNL      ORNL      `yaml:"ornl" doc:"Whole cost of a project on a new stream of ORNL (2015), in US dollars of 2014."`
}

// UnitCost is a price in the book's own currency and year.
type UnitCost struct {
	Fixed   float64 `yaml:"fixed" doc:"Sum for each scheme." range:"0,"`
	PerKW   float64 `yaml:"per_kw" doc:"Price of each kW of capacity." range:"0,"`
	PerM3S  float64 `yaml:"per_m3s" doc:"Price of each m³/s of design flow." range:"0,"`
	PerUnit float64 `yaml:"per_unit" doc:"Price for each turbine." range:"0,"`
	PerM    float64 `yaml:"per_m" doc:"Price of each metre, for leat, pipeline, transmission, grid_connection and access_road." range:"0,"`
}

// Modern holds the costs of today's rules, in the book's own currency and year.
type Modern struct {
	GridConnection UnitCost `yaml:"grid_connection" doc:"The network operator's charge; per_m is on top of Jones's line."`
	Consenting     UnitCost `yaml:"consenting" doc:"Surveys, abstraction licence and planning consent."`
	FishScreening  UnitCost `yaml:"fish_screening" doc:"Fine screens and fish passage."`
}

// Aggidis is a cost of Coefficient × kW^PowerExponent × head^HeadExponent for
// each unit.
type Aggidis struct {
	Index         float64 `yaml:"index" doc:"Value of a euro of 2008 in the book's currency and year." range:"(0,"`
	Coefficient   float64 `yaml:"coefficient" doc:"Cost of a unit of 1 kW at 1 m of head, euros." range:"(0,"`
	PowerExponent float64 `yaml:"power_exponent" doc:"Exponent of a unit's capacity in kW." range:"0,2"`
	HeadExponent  float64 `yaml:"head_exponent" doc:"Exponent of the net head in m." range:"-2,2"`
}

// ORNL is a cost of Coefficient × MW^PowerExponent × feet^HeadExponent.
type ORNL struct {
	Index         float64 `yaml:"index" doc:"Value of a US dollar of 2014 in the book's currency and year." range:"(0,"`
	Coefficient   float64 `yaml:"coefficient" doc:"Cost of 1 MW at 1 foot of head, dollars." range:"(0,"`
	PowerExponent float64 `yaml:"power_exponent" doc:"Exponent of the capacity in MW." range:"0,2"`
	HeadExponent  float64 `yaml:"head_exponent" doc:"Exponent of the net head in feet." range:"-2,2"`
}

// Validate checks the rules that span several settings.
func (b Book) Validate() error {
	if len(b.Currency) != 3 || strings.Trim(b.Currency, "ABCDEFGHIJKLMNOPQRSTUVWXYZ") != "" {
		return fmt.Errorf("currency %q is not a code of three capitals, such as GBP", b.Currency)
	}
	for _, name := range slices.Sorted(maps.Keys(b.Factors)) {
		if _, err := findComponent(name); err != nil {
			return fmt.Errorf("factors: %w", err)
		}
	}
	for _, name := range slices.Sorted(maps.Keys(b.UnitCosts)) {
		c, err := findComponent(name)
		if err != nil {
			return fmt.Errorf("unit_costs: %w", err)
		}
		if b.UnitCosts[name].PerM > 0 && !c.hasLength() {
			return fmt.Errorf("unit_costs.%s.per_m: this component has no length; use fixed, per_kw, per_m3s or per_unit", name)
		}
	}
	if b.Modern.Consenting.PerM > 0 || b.Modern.FishScreening.PerM > 0 {
		return errors.New("modern: only grid_connection has a length; remove per_m from the others")
	}
	if b.Calibration != nil {
		if err := b.Calibration.Validate(); err != nil {
			return fmt.Errorf("calibration: %w", err)
		}
	}
	return b.Jones.check()
}

func findComponent(name string) (component, error) {
	if c := slices.Index(componentNames[:], name); c >= 0 {
		return component(c), nil
	}
	return 0, fmt.Errorf("%q is not a cost component; use one of %s", name, strings.Join(componentNames[:], ", "))
}

// lengthM returns the length that a component's price a metre applies to.
func (c component) lengthM(w *Works) float64 {
	switch c {
	case leat:
		return w.LeatM
	case pipeline:
		return w.PipelineM
	case transmission, gridConnection:
		return w.TransmissionM
	case accessRoad:
		return w.AccessRoadM
	}
	return 0
}

// hasLength reports whether a component can be priced by the metre.
func (c component) hasLength() bool {
	return c.lengthM(&Works{PipelineM: 1, LeatM: 1, TransmissionM: 1, AccessRoadM: 1}) > 0
}
