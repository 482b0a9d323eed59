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

// Output is what a tariff needs to know of a scheme.
type Output struct {
	CapacityKW   float64
	EnergyMWh    float64     // in a mean year
	MonthlyMWh   [12]float64 // adds up to EnergyMWh; read only where prices differ by month
	OnSiteDemand bool
}

// Income holds the yearly payments to one scheme, part by part, before their
// movement from year to year. [Plan.Year] turns it into money.
type Income [Parts]float64

// The parts of an Income.
const (
	export     = iota
	onSite     // purchases avoided
	guaranteed // a feed-in or strike price
	displaced  // the exports that the guaranteed price stands in for
	premium
	certificates

	// Parts is the length of an Income. It may grow.
	Parts
)

// Plan is a checked tariff in the money of the run. It is safe for concurrent use.
type Plan struct {
	parts      [Parts]schedule
	exportOnly [Parts]bool
	oneWay     bool
	use        *OnSite
	grant      struct{ share, perKW, max, upToKW float64 }
}

// NewPlan checks t and compiles it. An error starts with the key at fault.
func NewPlan(t Tariff, c Context) (*Plan, error) {
	if err := t.check(); err != nil {
		return nil, err
	}
	p := &Plan{use: t.OnSite}
	for part := range p.parts {
		p.parts[part].profile = make([]float64, c.Years)
	}
	var first error
	add := func(part int, key string, s Support, multiple float64) {
		s.Basis = s.Within(t.Basis)
		if err := p.add(part, s, multiple, c); err != nil {
			first = cmp.Or(first, fmt.Errorf("%s: %w", key, err))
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
	if first != nil {
		return nil, first
	}
	if g := t.Grant; g != nil {
		scale, err := c.Money.Factor(g.Within(t.Basis))
		if err != nil {
			return nil, fmt.Errorf("tariff.grant: %w", err)
		}
		p.grant.share, p.grant.perKW = g.Share, g.PerKW*scale
		p.grant.max, p.grant.upToKW = valueOr(g.Max, math.Inf(1))*scale, valueOr(g.UpToKW, math.Inf(1))
	}
	return p, nil
}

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
	p.parts[part] = newSchedule(s.Price, scale*multiple, s.profile(c.Years, term, c.Inflation), Rate.monthPerMWh)
	if part < premium && !p.parts[part].pricesAllOutput() {
		return errors.New("the tiers leave a gap above the last one; leave to_mwh out of it")
	}
	if part == guaranteed {
		copy(p.parts[displaced].profile[:term], p.parts[export].profile)
	}
	return nil
}

// Income returns the payments to a scheme. One that is larger than the last
// band of a support gets none of it.
func (p *Plan) Income(o *Output) (in Income) {
	used, exported := p.split(o)
	in[export], _ = p.parts[export].value(o, exported)
	if used > 0 {
		in[onSite], _ = p.parts[onSite].value(o, used)
	}
	if amount, qualifies := p.parts[guaranteed].value(o, exported); qualifies {
		in[guaranteed], in[displaced] = amount, in[export]
	}
	for part := premium; part <= certificates; part++ {
		if p.exportOnly[part] {
			in[part], _ = p.parts[part].value(o, exported)
		} else {
			in[part], _ = p.parts[part].value(o, exported+used)
		}
	}
	return in
}

// split returns the shares of the energy that are used on site and exported.
func (p *Plan) split(o *Output) (used, exported float64) {
	if p.use == nil || !(o.OnSiteDemand || p.use.AllSites) {
		return 0, 1
	}
	used = p.use.Utilisation
	if p.use.MaxMWh != nil {
		used = min(used, *p.use.MaxMWh/o.EnergyMWh)
	}
	if p.use.Isolated {
		return used, 0
	}
	return used, 1 - used
}

// UsefulShare returns the share of a scheme's energy that is not spilled.
func (p *Plan) UsefulShare(o *Output) float64 {
	used, exported := p.split(o)
	return used + exported
}

// Isolated reports whether a scheme runs without a connection to the grid.
func (p *Plan) Isolated(o *Output) bool {
	return p.use != nil && p.use.Isolated && (o.OnSiteDemand || p.use.AllSites)
}

// Year returns the revenue of an operating year, counted from 0: what the
// energy sells for or saves, and the support on top. Support is negative where
// a guaranteed price is below the export price.
func (p *Plan) Year(in *Income, year int) (sales, support float64) {
	sales = in[export]*p.parts[export].profile[year] + in[onSite]*p.parts[onSite].profile[year]
	support = in[guaranteed]*p.parts[guaranteed].profile[year] - in[displaced]*p.parts[displaced].profile[year]
	if p.oneWay {
		support = max(support, 0)
	}
	return sales, support + in[premium]*p.parts[premium].profile[year] + in[certificates]*p.parts[certificates].profile[year]
}

// HourlyRevenue returns the first year's sales and support of a scheme whose
// energy is not spread evenly over the day, as with a pond. hourlyMWh holds a
// year's energy by month and hour, and stands in for the energy of o.
func (p *Plan) HourlyRevenue(o Output, hourlyMWh *[12][24]float64) float64 {
	o.EnergyMWh, o.MonthlyMWh = 0, [12]float64{}
	for month := range hourlyMWh {
		for _, mwh := range hourlyMWh[month] {
			o.EnergyMWh, o.MonthlyMWh[month] = o.EnergyMWh+mwh, o.MonthlyMWh[month]+mwh
		}
	}
	shaped := *p
	for part, s := range p.parts {
		if len(s.bands) > 0 {
			shaped.parts[part] = newSchedule(s.source, s.scale, s.profile, func(r Rate, month int) float64 {
				return r.shapedPerMWh(month, &hourlyMWh[month])
			})
		}
	}
	income := shaped.Income(&o)
	sales, support := shaped.Year(&income, 0)
	return sales + support
}

// Linear reports whether [Plan.Year] is linear in the Income.
func (p *Plan) Linear() bool { return !p.oneWay }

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
