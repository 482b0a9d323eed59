package appraise

import (
	"github.com/headrace/headrace/econ/network"
	"github.com/headrace/headrace/econ/supply"
	"github.com/headrace/headrace/pipeline/internal/runfolder/tables"
)

// selectFrom keeps every site from a table. Of those that share a river it
// keeps the set of greatest NPV, and then fills the free reaches.
func selectFrom(s *Scenario, batches []offers) (*selection, error) {
	if !s.Settings.Discover {
		return &selection{by: s, picks: takeAll(batches)}, nil
	}
	c, err := newContest(s, batches)
	if err != nil {
		return nil, err
	}
	economic, err := economicPotential(s, batches)
	return &selection{by: s, picks: c.winners(), envelope: c.envelope(), economic: economic}, err
}

// takeAll moves the picks out of every batch.
func takeAll(batches []offers) []pick {
	n := 0
	for _, o := range batches {
		n += len(o.picks)
	}
	picks := make([]pick, 0, n)
	for b := range batches {
		picks = append(picks, batches[b].picks...)
		batches[b].picks = nil
	}
	return picks
}

// contest is the sites that compete for the rivers under one scenario.
type contest struct {
	*Scenario
	sites []contestant
	tree  *network.Tree
}

type contestant struct {
	onRiver bool
	npv     []float64 // by rate
	best    []int32   // by rate, the place in picks of the design that earns it
	picks   []pick
}

func (c *contestant) pickAt(rate int) *pick { return &c.picks[c.best[rate]] }

func newContest(s *Scenario, batches []offers) (*contest, error) {
	c := &contest{Scenario: s}
	var reaches []network.Reach
	for _, o := range batches {
		for i, offered := range o.sites {
			reaches = append(reaches, offered.reach)
			c.sites = append(c.sites, contestant{
				onRiver: offered.reach.Basin != 0,
				npv:     o.npv[i*len(s.rates):],
				best:    o.best[i*len(s.rates):],
				picks:   o.picks[offered.firstPick:],
			})
		}
	}
	var err error
	c.tree, err = network.NewTree(reaches, s.Settings.Search.MinSpacingM)
	return c, err
}

// npvAt writes the NPV of each site at one of the scenario's rates.
func (c *contest) npvAt(rate int, npv []float64) {
	for i := range c.sites {
		npv[i] = c.sites[i].npv[rate]
	}
}

// winners returns the best set at the hurdle rate, and what fills the free
// reaches at each lower rate.
func (c *contest) winners() (picks []pick) {
	for i, round := range c.tree.Fill(c.rounds, c.npvAt) {
		if !c.sites[i].onRiver {
			round = 0
		}
		if round >= 0 {
			picks = append(picks, *c.sites[i].pickAt(round))
		}
	}
	return picks
}

// envelope solves the selection afresh at each of the envelope's rates.
func (c *contest) envelope() (points []tables.EnvelopePoint) {
	npv := make([]float64, len(c.sites))
	for rate := c.rounds; rate < len(c.rates); rate++ {
		c.npvAt(rate, npv)
		var total supply.Total
		var totalNPV float64
		for _, i := range c.tree.Select(npv, nil) {
			o := &c.sites[i].pickAt(rate).option
			total.Add(o.CapacityKW, o.EnergyMWh, o.CapitalCost*c.Model.CapitalFactor())
			totalNPV += npv[i]
		}
		points = append(points, tables.EnvelopePoint{
			Scenario:    c.Name,
			HurdleRate:  c.Settings.Selection.EnvelopeRates[rate-c.rounds],
			Schemes:     total.Schemes,
			CapacityKW:  total.CapacityKW,
			EnergyMWh:   total.EnergyMWh,
			CapitalCost: total.CapitalCost,
			NPV:         totalNPV,
		})
	}
	return points
}
