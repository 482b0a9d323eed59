package tariff

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"slices"

	"github.com/headrace/headrace/econ/money"
)

// Context is what a tariff needs to know of the appraisal around it.
type Context struct {
	Years     int     // operating years
	Inflation float64 // a year, as a fraction
	Money     money.Converter
}

// Plan is a checked tariff in the money of the run. It is safe for concurrent use.
type Plan struct {
	parts      [Parts]schedule
	exportOnly [Parts]bool
	oneWay     bool // the contract for difference pays nothing back
	onSite     *OnSite
	grant      grantRule
}

// grantRule is a [Grant] in the money of the run. A limit that is not set is +Inf.
type grantRule struct{ share, perKW, max, upToKW float64 }

// NewPlan checks t and compiles it. An error starts with the key at fault.
func NewPlan(t Tariff, c Context) (*Plan, error) {
	if err := t.check(); err != nil {
		return nil, err
	}
	p := &Plan{onSite: t.OnSite}
	for part := range p.parts {
		p.parts[part].yearFactors = make([]float64, c.Years)
	}
	var firstErr error
	add := func(part int, key string, s Support, multiple float64) {
		s.Basis = s.Within(t.Basis)
		if err := p.add(part, s, multiple, c); err != nil {
			firstErr = cmp.Or(firstErr, fmt.Errorf("%s: %w", key, err))
		}
	}
	add(export, "tariff", Support{Price: t.Price}, 1)
	if t.OnSite != nil {
		add(onSite, "tariff.on_site", Support{Price: t.OnSite.Price}, 1)
	}
	if t.FeedIn != nil {
		add(guaranteed, "tariff.feed_in", *t.FeedIn, 1)
	}
	if d := t.ContractForDifference; d != nil {
		add(guaranteed, "tariff.contract_for_difference", d.Support, 1)
		p.oneWay = d.OneWay
	}
	if t.Premium != nil {
		add(premium, "tariff.premium", t.Premium.Support, 1)
		p.exportOnly[premium] = t.Premium.ExportOnly
	}
	if cert := t.Certificates; cert != nil {
		add(certificates, "tariff.certificates", cert.Support, valueOr(cert.PerMWh, 1))
		p.exportOnly[certificates] = cert.ExportOnly
	}
	if firstErr != nil {
		return nil, firstErr
	}
	if g := t.Grant; g != nil {
		scale, err := c.Money.Factor(g.Within(t.Basis))
		if err != nil {
			return nil, fmt.Errorf("tariff.grant: %w", err)
		}
		p.grant = grantRule{
			share:  g.Share,
			perKW:  g.PerKW * scale,
			max:    valueOr(g.Max, math.Inf(1)) * scale,
			upToKW: valueOr(g.UpToKW, math.Inf(1)),
		}
	}
	return p, nil
}

// add compiles the price of one part, times multiple.
func (p *Plan) add(part int, s Support, multiple float64, c Context) error {
	if err := s.Validate(); err != nil {
		return err
	}
	if s.PathFile != "" {
		return fmt.Errorf("path_file %s has not been read; put its rows in path", s.PathFile)
	}
	if valueOr(s.Indexation, 1) != 1 && c.Inflation == 0 {
		return errors.New("indexation below 1 has no effect while finance.inflation is 0; set the inflation that you expect")
	}
	scale, err := c.Money.Factor(s.Basis)
	if err != nil {
		return err
	}
	term := min(c.Years, valueOr(s.TermYears, c.Years))
	yearFactors := s.yearFactors(c.Years, term, c.Inflation)
	p.parts[part] = newSchedule(s.Price, scale*multiple, yearFactors, Rate.monthPerMWh)
	// A premium or certificates may stop at some output. The other parts may not.
	if part < premium && !p.parts[part].pricesAllOutput() {
		return errors.New("the tiers leave a gap above the last one; leave to_mwh out of it")
	}
	if part == guaranteed {
		// The exports are displaced only for the term of the guarantee.
		copy(p.parts[displaced].yearFactors[:term], p.parts[export].yearFactors)
	}
	return nil
}

// Grant returns the capital grant to a scheme.
func (p *Plan) Grant(capitalCost, capacityKW float64) float64 {
	if capacityKW > p.grant.upToKW {
		return 0
	}
	return min(p.grant.share*capitalCost+p.grant.perKW*capacityKW, p.grant.max, capitalCost)
}

// EdgesKW returns, in rising order, the capacities just above which a payment
// changes. A developer may do best to size a plant to one of them.
func (p *Plan) EdgesKW() []float64 {
	edges := []float64{p.grant.upToKW}
	for _, s := range p.parts {
		for _, b := range s.bands {
			edges = append(edges, b.toKW)
		}
	}
	slices.Sort(edges)
	return slices.DeleteFunc(slices.Compact(edges), func(kw float64) bool { return kw == 0 || math.IsInf(kw, 1) })
}

// LimitKW returns the largest capacity for which energy has a price: +Inf,
// unless the bands of the export or on-site price end.
func (p *Plan) LimitKW() float64 {
	limit := math.Inf(1)
	for _, s := range p.parts[:guaranteed] {
		if n := len(s.bands); n > 0 {
			limit = min(limit, s.bands[n-1].toKW)
		}
	}
	return limit
}
