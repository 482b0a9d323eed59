package design

import (
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"
	"unicode"

	"github.com/headrace/headrace/econ/cost"
	"github.com/headrace/headrace/hydrology/flow"
	"github.com/headrace/headrace/hydrology/physics"
	"github.com/headrace/headrace/hydrology/plant"
)

// splitList splits a cell that holds a list. A comma splits only before a space,
// so that a decimal comma or a thousands mark is refused and not misread.
func splitList(cell string) []string {
	cell = strings.NewReplacer(", ", " ", "=", " = ", ":", " = ").Replace(cell)
	return strings.FieldsFunc(cell, func(r rune) bool { return r == ';' || unicode.IsSpace(r) })
}

func parseAmount(word string) (float64, error) {
	x, err := strconv.ParseFloat(word, 64)
	if err != nil || !(x >= 0) || math.IsInf(x, 0) {
		return 0, fmt.Errorf("%q is not a number of 0 or more; use a point for decimals, and no units or thousands marks", word)
	}
	return x, nil
}

// eachPair reads a list of key=number.
func eachPair(cell, example string, use func(key string, value float64) error) error {
	if cell == "" {
		return nil
	}
	for pair := range slices.Chunk(splitList(cell), 3) {
		if len(pair) < 3 || pair[1] != "=" {
			return fmt.Errorf("%q is not a list of pairs such as %s", cell, example)
		}
		value, err := parseAmount(pair[2])
		if err == nil {
			err = use(pair[0], value)
		}
		if err != nil {
			return err
		}
	}
	return nil
}

func parseQuotes(cell string) (quotes []cost.Item, err error) {
	err = eachPair(cell, "turbo_generator=180000 pipeline=95000", func(name string, price float64) (err error) {
		quotes, err = AddQuote(quotes, name, price)
		return err
	})
	return quotes, err
}

// AddQuote adds the price of a component, which may be named as its column is.
func AddQuote(quotes []cost.Item, name string, price float64) ([]cost.Item, error) {
	name = strings.TrimPrefix(strings.ToLower(name), "cost_")
	if !slices.Contains(cost.Components(), name) {
		return nil, fmt.Errorf("%q is not a cost component; use one of %s", name, strings.Join(cost.Components(), ", "))
	}
	if slices.ContainsFunc(quotes, func(q cost.Item) bool { return q.Component == name }) {
		return nil, fmt.Errorf("%s is quoted twice; keep one", name)
	}
	if !(price >= 0) {
		return nil, fmt.Errorf("the price of %s is not a number of 0 or more", name)
	}
	return append(quotes, cost.Item{Component: name, Amount: price}), nil
}

func parseHeadCurve(cell string) (curve [][2]float64, err error) {
	err = eachPair(cell, "17.7=2.58 31.9=2.05", func(word string, headM float64) error {
		flowM3S, err := parseAmount(word)
		curve = append(curve, [2]float64{flowM3S, headM})
		return err
	})
	return curve, err
}

func parseSchedule(cell string) ([]plant.Period, error) {
	if cell == "" {
		return nil, nil
	}
	w := splitList(cell)
	if len(w) != 1 && len(w) != 12 {
		return nil, fmt.Errorf("%q holds %d values; give one flow, or twelve from January, with spaces between", cell, len(w))
	}
	flows := make([]float64, len(w))
	for i := range w {
		var err error
		if flows[i], err = parseAmount(w[i]); err != nil {
			return nil, err
		}
	}
	return Monthly(flows), nil
}

// Monthly returns the schedule of one steady flow, or of twelve from January.
func Monthly(flowsM3S []float64) []plant.Period {
	periods := make([]plant.Period, 12)
	for m := range periods {
		periods[m] = plant.Period{
			Month:   m,
			Days:    physics.DaysPerCalendarYear * flow.MonthShares[m],
			FlowM3S: flowsM3S[m%len(flowsM3S)],
		}
	}
	return periods
}
