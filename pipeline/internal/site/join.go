package site

import (
	"fmt"
	"slices"
)

// With returns a source that passes each batch through change.
func (src *Source) With(change func([]Site) error) *Source {
	if src.Count == 0 {
		return src
	}
	return &Source{Count: src.Count, Carried: src.Carried, Read: func(from, to int) ([]Site, error) {
		sites, err := src.Read(from, to)
		if err != nil {
			return nil, err
		}
		return sites, change(sites)
	}}
}

// Join returns the sites of a and then those of b, with the carried columns of
// both. It refuses an id that is in both.
func Join(a, b *Source) (*Source, error) {
	if a.Count == 0 {
		return b, nil
	} else if b.Count == 0 {
		return a, nil
	}
	if err := checkDistinct(a, b); err != nil {
		return nil, err
	}
	carried := slices.Clone(a.Carried)
	for _, name := range b.Carried {
		if !slices.Contains(carried, name) {
			carried = append(carried, name)
		}
	}
	a = a.carrying(carried)
	b = b.carrying(carried)
	return &Source{Count: a.Count + b.Count, Carried: carried, Read: func(from, to int) ([]Site, error) {
		first, err := a.Read(min(from, a.Count), min(to, a.Count))
		if err != nil {
			return nil, err
		}
		second, err := b.Read(max(from-a.Count, 0), max(to-a.Count, 0))
		return append(first, second...), err
	}}, nil
}

// carrying spreads each site's carried cells over a wider list of columns.
func (src *Source) carrying(columns []string) *Source {
	return src.With(func(sites []Site) error {
		for i := range sites {
			cells := make([]string, len(columns))
			for k, name := range src.Carried {
				cells[slices.Index(columns, name)] = sites[i].Carried[k]
			}
			sites[i].Carried = cells
		}
		return nil
	})
}

func checkDistinct(sources ...*Source) error {
	const batch = 1024
	seen := map[string]bool{}
	for _, src := range sources {
		for from := 0; from < src.Count; from += batch {
			sites, err := src.Read(from, min(from+batch, src.Count))
			if err != nil {
				return err
			}
			for i := range sites {
				if seen[sites[i].ID] {
					return fmt.Errorf("the site_id %q is used twice among the listed sites, the weirs and the discovered sites; give the listed one another id", sites[i].ID)
				}
				seen[sites[i].ID] = true
			}
		}
	}
	return nil
}
