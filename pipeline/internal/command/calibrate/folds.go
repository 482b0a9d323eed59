package calibrate

import (
	"fmt"
	"slices"
	"strconv"

	"github.com/headrace/headrace/hydrology/regional"
)

// stationsPerArea turns a British station number into its hydrometric area:
// station 54022 is in area 54.
const stationsPerArea = 1000

// assignFolds puts each gauge in a group, and deals the groups in order into folds.
func (s *study) assignFolds() error {
	heldOut, err := s.assignGroups()
	if err != nil {
		return err
	}
	var groups []string
	for i := range s.used {
		groups = append(groups, s.used[i].Group)
	}
	slices.Sort(groups)
	groups = slices.Compact(groups)

	s.folds = min(s.Survey.Calibration.Folds, len(groups))
	sizes := make([]int, s.folds)
	for i := range s.used {
		rank, _ := slices.BinarySearch(groups, s.used[i].Group)
		fold := rank % s.folds
		s.fold = append(s.fold, fold)
		sizes[fold]++
	}
	if left := len(s.used) - slices.Max(sizes); left < regional.MinGauges {
		return s.Survey.Errorf("calibration.group_by", "%s: too few gauges: holding out the largest fold leaves %d, and a fit needs %d; use more folds, smaller groups, or group_by: gauge",
			s.Survey.Inputs.Gauges.Path, left, regional.MinGauges)
	}
	s.validation = fmt.Sprintf("%s held out in %d folds", heldOut, s.folds)
	return nil
}

// assignGroups gives a group to each gauge that the table gives none, and says
// in words what the groups are.
func (s *study) assignGroups() (description string, err error) {
	groupBy := s.Survey.Calibration.GroupBy
	tableHasGroups := false
	alone := 0
	for i := range s.used {
		g := &s.used[i]
		switch {
		case g.Group != "":
			tableHasGroups = true
		case groupBy == "hydrometric_area":
			station, err := strconv.Atoi(g.ID)
			if err != nil {
				return "", s.Survey.Errorf("calibration.group_by", "gauge %q has no number from which to take a hydrometric area; use basin, or add a group column", g.ID)
			}
			g.Group = fmt.Sprintf("%03d", station/stationsPerArea)
		case groupBy == "basin" && g.Terrain.Basin != 0:
			g.Group = fmt.Sprint("basin ", g.Terrain.Basin)
		default:
			g.Group = "gauge " + g.ID
			alone++
		}
	}
	if groupBy == "basin" && alone > 0 {
		s.notices.Addf("%d of %d gauges were not traced on a terrain model and have no basin, so each is held out alone and those on one river flatter each other; add a group column to the table.", alone, len(s.used))
	}
	switch {
	case tableHasGroups:
		return "The table's groups of gauges", nil
	case alone == len(s.used):
		return "Single gauges", nil
	case groupBy == "hydrometric_area":
		return "Whole hydrometric areas", nil
	}
	return "Whole river basins", nil
}
