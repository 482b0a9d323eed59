package gauge

import "github.com/headrace/headrace/hydrology/physics"

// Lengths holds Jones's rules for how far a record can be trusted (1988, §2.3.2).
type Lengths struct {
	LongYears  float64 `yaml:"long_years" doc:"Years of record from which the observed curve is used as it stands." range:"(0,"`
	ShortYears float64 `yaml:"short_years" doc:"Years of record from which the observed shape is used, with the estimated mean flow." range:"(0,"`
}

// Use says what a record is long enough to give.
type Use int

// The uses of a record, from the shortest to the longest.
const (
	UseNothing Use = iota
	UseShape
	UseAll
)

// Use returns what the record is long enough to give. A few missing days do
// not cost a record its class.
func (l Lengths) Use(s *Summary) Use {
	years := s.Years() + maxGapDays/physics.DaysPerCalendarYear
	switch {
	case s.Regime.Annual.Mean() <= 0:
		return UseNothing
	case years >= l.LongYears:
		return UseAll
	case years >= l.ShortYears:
		return UseShape
	}
	return UseNothing
}
