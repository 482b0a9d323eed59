package appraise

import (
	"errors"
	"fmt"
	"math"
	"path/filepath"
	"slices"

	"github.com/headrace/headrace/configs"
	"github.com/headrace/headrace/data/table"
	"github.com/headrace/headrace/econ/supply"
	"github.com/headrace/headrace/pipeline/internal/runfolder/tables"
	"github.com/headrace/headrace/pipeline/internal/survey/env"
	"github.com/headrace/headrace/pipeline/internal/survey/input"
	"github.com/headrace/headrace/pipeline/internal/survey/notice"
)

// quantities are the columns of the visits that can be totalled.
var quantities = [2]string{"capacity_kw", "energy_mwh"}

// visits are what was found at a sample of the sites (Jones 1988, §5.3.2).
type visits struct {
	path     string
	ids      []string
	accepted []bool
	revised  [len(quantities)][]float64 // nil for a column that the table lacks
}

// deskSite is a scheme as the survey found it.
type deskSite struct {
	id                           string
	headM, capacityKW, energyMWh float64
}

func readVisits(r *input.Reader, in configs.Input) (*visits, error) {
	t, err := r.Table("analysis.visits", in, []string{"site_id", "accepted", quantities[0], quantities[1]})
	if err != nil {
		return nil, err
	}
	id, idErr := t.Require("site_id")
	accepted, acceptedErr := t.Require("accepted")
	_, capacityErr := t.Require(quantities[0])
	if err := errors.Join(idErr, acceptedErr, capacityErr); err != nil {
		return nil, err
	}
	v := &visits{path: in.Path}
	seen := map[string]bool{}
	for row := range t.Len() {
		name := t.Text(row, id)
		yes, given, err := t.Bool(row, accepted)
		switch {
		case err != nil:
			return nil, err
		case !given:
			return nil, t.Errorf(row, accepted, "is blank; write yes or no, and list only the sites that were visited")
		case name == "" || seen[name]:
			return nil, t.Errorf(row, id, "%q is blank or listed twice; give each visited site one row", name)
		}
		seen[name] = true
		v.ids = append(v.ids, name)
		v.accepted = append(v.accepted, yes)
		for q, quantity := range quantities {
			column := t.Column(quantity)
			if column < 0 {
				continue
			}
			value, err := t.Number(row, column)
			if err != nil {
				return nil, err
			}
			if yes && !(value > 0) {
				return nil, t.Errorf(row, column, "an accepted site needs its revised figure, above 0")
			}
			v.revised[q] = append(v.revised[q], value)
		}
	}
	return v, nil
}

// estimate scales the visits up to all the schemes of a scenario.
func (v *visits) estimate(s *Scenario, desk []deskSite) (rows []tables.Stratum, notices notice.List, err error) {
	ids := make([]string, len(desk))
	for i := range desk {
		ids[i] = desk[i].id
	}
	schemeOf := table.JoinIDs(v.ids, ids)
	var unmatched []string
	for k, i := range schemeOf {
		if i < 0 {
			unmatched = append(unmatched, v.ids[k])
		}
	}
	if len(unmatched) == len(v.ids) && s.Name == configs.BaseScenario {
		return nil, nil, env.BadInput(fmt.Errorf("%s: no site_id in it is that of a scheme; take the ids from schemes.csv", v.path))
	}
	if len(unmatched) > 0 {
		notices.Add(s.notice("the estimate from %s leaves out the visits to sites that have no scheme: %s.", filepath.Base(v.path), firstFew(unmatched)))
	}

	for q, revised := range v.revised {
		if revised == nil || len(unmatched) == len(v.ids) {
			continue
		}
		sites := make([]supply.Site, len(desk))
		for i, d := range desk {
			amounts := [len(quantities)]float64{d.capacityKW, d.energyMWh}
			sites[i] = supply.Site{HeadM: d.headM, CapacityKW: d.capacityKW, Desk: amounts[q]}
		}
		for k, i := range schemeOf {
			if i >= 0 {
				sites[i].Visited = true
				sites[i].Accepted = v.accepted[k]
				sites[i].Revised = revised[k]
			}
		}
		confidence := s.Settings.Analysis.Confidence
		strata, total := supply.Extrapolate(sites, s.classes(), confidence)
		for _, h := range append(slices.Clip(strata), total) {
			rows = append(rows, tables.Stratum{Scenario: s.Name, Quantity: quantities[q], Stratum: h})
		}
		if q == 0 && s.Name == configs.BaseScenario {
			notices.Add(wordEstimate(total, confidence))
		}
	}
	return rows, notices, nil
}

// wordEstimate states the estimate of capacity.
func wordEstimate(total supply.Stratum, confidence float64) string {
	interval := fmt.Sprintf("%.4g%% interval %.2f to %.2f", 100*confidence, total.Low/1e3, total.High/1e3)
	if math.IsNaN(total.High) {
		interval = "too few visits for an interval"
	}
	return fmt.Sprintf("From %d visits, the sites are estimated to hold %.2f MW (%s), apart from classes with no visit, where the survey found %.2f MW.",
		total.Visited, total.Estimate/1e3, interval, total.Unsampled/1e3)
}
