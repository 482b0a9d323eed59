package tariff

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

// Income returns the payments to a scheme. One that is larger than the last
// band of a support gets none of it.
func (p *Plan) Income(o *Output) (in Income) {
	used, exported := p.split(o)
	in[export], _ = p.parts[export].value(o, exported)
	if used > 0 {
		in[onSite], _ = p.parts[onSite].value(o, used)
	}
	if amount, qualifies := p.parts[guaranteed].value(o, exported); qualifies {
		in[guaranteed] = amount
		in[displaced] = in[export]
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
	if !p.usesOnSite(o) {
		return 0, 1
	}
	used = p.onSite.Utilisation
	if p.onSite.MaxMWh != nil {
		used = min(used, *p.onSite.MaxMWh/o.EnergyMWh)
	}
	if p.onSite.Isolated {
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
	return p.usesOnSite(o) && p.onSite.Isolated
}

// usesOnSite reports whether any of a scheme's energy is used on site.
func (p *Plan) usesOnSite(o *Output) bool {
	return p.onSite != nil && (o.OnSiteDemand || p.onSite.AllSites)
}

// Year returns the revenue of an operating year, counted from 0: what the
// energy sells for or saves, and the support on top. Support is negative where
// a guaranteed price is below the export price.
func (p *Plan) Year(in *Income, year int) (sales, support float64) {
	paid := func(part int) float64 { return in[part] * p.parts[part].yearFactors[year] }
	sales = paid(export) + paid(onSite)
	support = paid(guaranteed) - paid(displaced)
	if p.oneWay {
		support = max(support, 0)
	}
	return sales, support + paid(premium) + paid(certificates)
}

// HourlyRevenue returns the first year's sales and support of a scheme whose
// energy is not spread evenly over the day, as with a pond. hourlyMWh holds a
// year's energy by month and hour, and stands in for the energy of o.
func (p *Plan) HourlyRevenue(o Output, hourlyMWh *[12][24]float64) float64 {
	o.EnergyMWh = 0
	o.MonthlyMWh = [12]float64{}
	for month := range hourlyMWh {
		for _, mwh := range hourlyMWh[month] {
			o.EnergyMWh += mwh
			o.MonthlyMWh[month] += mwh
		}
	}
	shaped := *p
	for part, s := range p.parts {
		if len(s.bands) > 0 {
			shaped.parts[part] = newSchedule(s.source, s.scale, s.yearFactors, func(r Rate, month int) float64 {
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
