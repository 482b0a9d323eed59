package cost

import "github.com/headrace/headrace/hydrology/plant"

// userPrices are a book's factors and unit costs.
type userPrices struct {
	factors   amounts
	unitCosts [componentCount]*UnitCost
}

// overrides are the user's changes to one estimate.
type overrides struct {
	user   *userPrices
	works  *Works
	option *plant.Option
	active bool // there is at least one
}

func (e *overrides) apply(a *amounts, c component) {
	if e.active {
		a[c] = e.overridden(c, a[c])
	}
}

// overridden prefers a quotation, then a unit cost, then the factored estimate.
func (e *overrides) overridden(c component, estimate float64) float64 {
	for _, q := range e.works.Quotes {
		if q.Component == componentNames[c] {
			return q.Amount
		}
	}
	if e.user == nil {
		return estimate
	}
	if u := e.user.unitCosts[c]; u != nil {
		return u.price(c.lengthM(e.works), e.option)
	}
	return estimate * e.user.factors[c]
}

func (u *UnitCost) price(lengthM float64, o *plant.Option) float64 {
	return u.Fixed + u.PerKW*o.CapacityKW + u.PerM3S*o.DesignFlowM3S + u.PerUnit*float64(o.Units) + u.PerM*lengthM
}
