package table

import (
	"strings"

	"github.com/headrace/headrace/data/internal/cell"
)

// JoinIDs returns, for each id, the position of its partner in others, or -1.
//
// Equal ids pair first, with the first where others repeats one. The rest pair
// if they differ only as spreadsheets make them differ: in leading zeros, a
// final ".0", letter case or the space round them. That needs both lists to
// spell the id in one way only, so two distinct ids are never merged: given 007
// and 07, neither takes 7.
func JoinIDs(ids, others []string) []int {
	exact := make(map[string]int, len(others))
	for i := len(others) - 1; i >= 0; i-- {
		exact[others[i]] = i
	}
	partners := make([]int, len(ids))
	complete := true
	for i, id := range ids {
		j, ok := exact[id]
		if !ok || id == "" {
			j = -1
			complete = false
		}
		partners[i] = j
	}
	if complete {
		return partners
	}
	ours := soleSpellings(ids)
	theirs := soleSpellings(others)
	for i, id := range ids {
		if k := looseID(id); partners[i] < 0 && ours[k] != "" && theirs[k] != "" {
			partners[i] = exact[theirs[k]]
		}
	}
	return partners
}

// soleSpellings maps each loose id to its spelling, or to "" if it has several.
func soleSpellings(ids []string) map[string]string {
	spellings := make(map[string]string, len(ids))
	for _, id := range ids {
		k := looseID(id)
		if earlier, ok := spellings[k]; (ok && earlier != id) || k == "" {
			id = ""
		}
		spellings[k] = id
	}
	return spellings
}

func looseID(id string) string {
	id = strings.TrimSpace(id)
	if digits := strings.TrimSuffix(id, ".0"); cell.Digits(digits) {
		return strings.TrimLeft(digits[:len(digits)-1], "0") + digits[len(digits)-1:]
	}
	return strings.ToLower(id)
}
