// Package forecast gives the table of deployment: what is expected to be built in
// each year and region, with its band.
package forecast

import (
	"math"
	"slices"
	"time"

	"github.com/headrace/headrace/configs"
	"github.com/headrace/headrace/econ/deployment"
	"github.com/headrace/headrace/econ/network"
)

// Stock is all that could be built under a scenario, at each date.
type Stock struct {
	Sites   []Site
	Periods []Period
	// Regions are all those of the survey, even where nothing could be built.
	Regions    []string
	HurdleRate float64
	SpacingM   float64
}

// Site is a place where a scheme could be built at some date.
type Site struct {
	Reach        network.Reach
	Region       string
	Designations []string
}

// Period holds the best set of schemes for those who commit from one day on.
type Period struct {
	From    time.Time
	Schemes []Scheme
}

// Scheme is an offer, with what it gives and costs.
type Scheme struct {
	deployment.Offer
	EnergyMWh, CapitalCost float64
	PublicCost, Grant      float64
	// Support is what it is paid beyond the market price, by operating year.
	Support []float64
}

// HasDesignation reports whether any site has the named designation.
func (s *Stock) HasDesignation(name string) bool {
	return slices.ContainsFunc(s.Sites, func(at Site) bool { return slices.Contains(at.Designations, name) })
}

// Model returns the model of the stock, and the rules that the settings give it.
func (s *Stock) Model(d *configs.Deployment) (*deployment.Model, deployment.Rules) {
	sites := make([]deployment.Site, len(s.Sites))
	for i, at := range s.Sites {
		sites[i] = deployment.Site{Reach: at.Reach, Consent: chanceOfConsent(d.Consent, at.Designations)}
	}
	periods := make([]deployment.Period, len(s.Periods))
	for i, p := range s.Periods {
		periods[i].From = p.From
		for _, scheme := range p.Schemes {
			periods[i].Offers = append(periods[i].Offers, scheme.Offer)
		}
	}
	rules := deployment.Rules{
		FirstYear:       d.FirstYear,
		LastYear:        d.LastYear,
		HurdleRate:      s.HurdleRate,
		UptakePerPoint:  *d.UptakePerPoint,
		LeadYears:       *d.LeadYears,
		LeadSpreadYears: d.LeadSpreadYears,
		StartKWPerYear:  math.Inf(1),
	}
	if d.Industry != nil {
		rules.StartKWPerYear = 1e3 * d.Industry.StartMWPerYear
		rules.Growth = *d.Industry.Growth
	}
	return deployment.NewModel(sites, s.SpacingM, periods), rules
}

// SchemeOf returns the scheme that an addition of the stock's model stands for.
func (s *Stock) SchemeOf(a deployment.Addition) *Scheme {
	return &s.Periods[a.Period].Schemes[a.Offer]
}

func chanceOfConsent(c *configs.Consent, designations []string) float64 {
	if c == nil {
		return 1
	}
	var chances []float64
	for _, name := range designations {
		if chance, listed := c.ByDesignation[name]; listed {
			chances = append(chances, chance)
		}
	}
	if len(chances) == 0 {
		return *c.Chance
	}
	return slices.Min(chances)
}
