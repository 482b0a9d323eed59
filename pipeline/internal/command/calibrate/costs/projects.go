package costs

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"github.com/headrace/headrace/configs"
	"github.com/headrace/headrace/data/batch"
	"github.com/headrace/headrace/data/table"
	"github.com/headrace/headrace/econ/cost"
	"github.com/headrace/headrace/econ/money"
	"github.com/headrace/headrace/hydrology/plant"
	"github.com/headrace/headrace/pipeline/internal/runfolder/tables"
	"github.com/headrace/headrace/pipeline/internal/site"
)

const setting = "inputs.built_schemes"

// The kinds of project that the survey designs.
const (
	piped = "pipe"
	weir  = "weir"
)

var columns = []string{
	"site_id", "name", "country", "kind", "capacity_kw", "gross_head_m", "design_flow_m3s", "pipeline_m", "pipe_diameter_m",
	"grid_line_m", "access_road_m", "annual_mwh", "cost", "currency", "cost_year", "cost_basis",
}

// project is a built scheme. A figure that it does not state is NaN.
type project struct {
	tables.BuiltScheme
	pipeDiameterM, gridLineM, accessRoadM, annualMWh float64

	// faulty is set if its Reason is a fault of its row, and not just its kind or country.
	faulty bool
	// note tells of something in its row that was passed over.
	note string

	works  cost.Works
	design plant.Option
}

func (p *project) usable() bool { return p.Reason == "" }

// refuse leaves the project out for a fault of its row. The first reason stands.
func (p *project) refuse(format string, args ...any) {
	if p.usable() {
		p.Reason = fmt.Sprintf(format, args...)
		p.faulty = true
	}
}

func (p *project) assume(column string) {
	p.Assumed = strings.TrimPrefix(p.Assumed+", "+column, ", ")
}

// readProjects returns a project for every row. One that cannot be used has its Reason.
func readProjects(t *table.Table, s *configs.Survey) ([]*project, error) {
	if _, err := t.Require("cost"); err != nil {
		return nil, err
	}
	projects := make([]*project, t.Len())
	firstRow := map[string]int{}
	for i := range projects {
		p := row{Table: t, index: i}.project(s.Money)
		if earlier, repeated := firstRow[p.ID]; repeated && p.ID != "" {
			p.refuse("its site_id is that of row %d", earlier)
		} else {
			firstRow[p.ID] = p.Row
		}
		projects[i] = p
	}
	return projects, nil
}

// row is one row of the table of projects.
type row struct {
	*table.Table
	index int
}

func (r row) text(column string) string {
	if r.Blank(r.index, r.Column(column)) {
		return ""
	}
	return r.Text(r.index, r.Column(column))
}

// amount reads a cell that is blank, or a number of 0 or more.
func (r row) amount(p *project, column string) float64 {
	x, err := r.Number(r.index, r.Column(column))
	if err != nil || x < 0 {
		p.refuse("%s is %q, which is not a number of 0 or more", column, r.text(column))
		return math.NaN()
	}
	return x
}

// size reads a cell that is blank, or a number above 0.
func (r row) size(p *project, column string) float64 {
	x := r.amount(p, column)
	if x == 0 {
		p.refuse("%s is 0; leave it blank if it is not known", column)
		return math.NaN()
	}
	return x
}

func (r row) project(converter money.Converter) *project {
	p := &project{BuiltScheme: batch.Blank[tables.BuiltScheme]()}
	p.ID = r.text("site_id")
	p.Name = r.text("name")
	p.Row = r.Line(r.index)
	p.Country = r.text("country")
	p.CapacityKW = r.size(p, "capacity_kw")
	p.GrossHeadM = r.size(p, "gross_head_m")
	p.DesignFlowM3S = r.size(p, "design_flow_m3s")
	p.PipelineM = r.amount(p, "pipeline_m")
	p.pipeDiameterM = r.size(p, "pipe_diameter_m")
	p.gridLineM = r.amount(p, "grid_line_m")
	p.accessRoadM = r.amount(p, "access_road_m")
	p.annualMWh = r.size(p, "annual_mwh")
	p.readBasis(r.text("cost_basis"))
	p.Cost = r.cost(p, converter)
	p.readKind(r.Text(r.index, r.Column("kind"))) // A kind that is said to be unknown is not a blank.
	return p
}

func (p *project) readKind(kind string) {
	p.Kind = strings.ToLower(kind)
	switch p.Kind {
	case "":
		p.Kind = piped
		if p.PipelineM == 0 {
			p.Kind = weir
		}
	case piped, "piped", "pipeline":
		p.Kind = piped
	case weir:
	default:
		p.Reason = cmp.Or(p.Reason, fmt.Sprintf("its kind is %s, not %s or %s", kind, piped, weir))
	}
}

// A cost_basis that holds one of these words marks a budget, or a final cost.
var (
	budgetWords = []string{"announced", "budget", "estimate", "planned", "forecast"}
	finalWords  = []string{"reported", "actual", "outturn", "final", "financ"}
)

func (p *project) readBasis(basis string) {
	holds := func(word string) bool { return strings.Contains(strings.ToLower(basis), word) }
	saysBudget := slices.ContainsFunc(budgetWords, holds)
	saysFinal := slices.ContainsFunc(finalWords, holds)
	p.Budget = saysBudget && !saysFinal
	if basis != "" && saysBudget == saysFinal {
		p.note = fmt.Sprintf("its cost_basis, %q, is taken as a final cost; write budget or actual", basis)
	}
}

// cost returns the project's cost in the money of the survey.
func (r row) cost(p *project, converter money.Converter) float64 {
	published := r.size(p, "cost")
	year := r.size(p, "cost_year")
	currency := strings.ToUpper(r.text("currency"))
	switch {
	case !site.Known(published):
		p.refuse("it has no cost")
	case !site.Known(year):
		p.refuse("it has no cost_year")
	case year != math.Trunc(year):
		p.refuse("its cost_year, %g, is not a year", year)
	case currency == "":
		p.refuse("it has no currency")
	}
	if !p.usable() {
		return math.NaN()
	}
	factor, err := converter.Factor(money.Basis{Currency: currency, PriceYear: int(year)})
	if err == nil {
		return published * factor
	}
	err = errors.Unwrap(err)
	if converted, column := r.convertedCost(converter); column != "" {
		p.note = fmt.Sprintf("its %s is used, since %v", column, err)
		return converted
	}
	p.refuse("its cost in %s of %g cannot be converted: %v", currency, year, err)
	return math.NaN()
}

var convertedColumn = regexp.MustCompile(`^COST_([A-Z]{3})_(\d{4})$`)

// convertedCost returns the cost from a column such as cost_gbp_2025, and that
// column's name, or "" if there is none that can be used.
func (r row) convertedCost(converter money.Converter) (amount float64, column string) {
	for i, name := range r.Columns {
		match := convertedColumn.FindStringSubmatch(strings.ToUpper(strings.TrimSpace(name)))
		if match == nil {
			continue
		}
		year, _ := strconv.Atoi(match[2])
		factor, rateErr := converter.Factor(money.Basis{Currency: match[1], PriceYear: year})
		amount, cellErr := r.Number(r.index, i)
		if rateErr == nil && cellErr == nil && amount > 0 {
			return amount * factor, name
		}
	}
	return 0, ""
}
