package site

import (
	"fmt"
	"slices"
)

// Source yields the sites of a survey in batches, as the locate stage finds them.
type Source struct {
	// Count is the number of sites.
	Count int
	// Carried names the user's other columns.
	Carried []string
	// ID returns the id of site i, without the work of reading the site.
	ID func(i int) string
	// Read returns sites from to to-1, fresh for each call. It is safe for
	// concurrent use.
	Read func(from, to int) ([]Site, error)
}

// FromSlice returns a source of sites that are already in memory.
func FromSlice(sites []Site) *Source {
	return &Source{
		Count: len(sites),
		ID:    func(i int) string { return sites[i].ID },
		Read:  func(from, to int) ([]Site, error) { return slices.Clone(sites[from:to]), nil },
	}
}

// Batches returns the number of batches of the given size that hold the sites.
func (src *Source) Batches(size int) int { return (src.Count + size - 1) / size }

// Batch reads batch i of those.
func (src *Source) Batch(i, size int) ([]Site, error) {
	return src.Read(i*size, min((i+1)*size, src.Count))
}

// With returns a source that passes each batch through change.
func (src *Source) With(change func([]Site)) *Source {
	changed := *src
	changed.Read = func(from, to int) ([]Site, error) {
		sites, err := src.Read(from, to)
		if err != nil {
			return nil, err
		}
		change(sites)
		return sites, nil
	}
	return &changed
}

// Join returns the sites of a and then those of b, with the carried columns of
// both. It refuses an id that is in both.
func Join(a, b *Source) (*Source, error) {
	if a.Count == 0 {
		return b, nil
	}
	if b.Count == 0 {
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
	first := a.carrying(carried)
	second := b.carrying(carried)
	id := func(i int) string {
		if i < a.Count {
			return a.ID(i)
		}
		return b.ID(i - a.Count)
	}
	read := func(from, to int) ([]Site, error) {
		sites, err := first.Read(min(from, a.Count), min(to, a.Count))
		if err != nil {
			return nil, err
		}
		more, err := second.Read(max(from-a.Count, 0), max(to-a.Count, 0))
		return append(sites, more...), err
	}
	return &Source{Count: a.Count + b.Count, Carried: carried, ID: id, Read: read}, nil
}

// carrying spreads each site's carried cells over a wider list of columns.
func (src *Source) carrying(columns []string) *Source {
	return src.With(func(sites []Site) {
		for i := range sites {
			cells := make([]string, len(columns))
			for k, name := range src.Carried {
				cells[slices.Index(columns, name)] = sites[i].Carried[k]
			}
			sites[i].Carried = cells
		}
	})
}

func checkDistinct(a, b *Source) error {
	seen := make(map[string]bool, a.Count)
	for i := range a.Count {
		seen[a.ID(i)] = true
	}
	for i := range b.Count {
		if id := b.ID(i); seen[id] {
			return fmt.Errorf("the site_id %q is used twice among the listed sites, the weirs and the discovered sites; give the listed one another id", id)
		}
	}
	return nil
}
