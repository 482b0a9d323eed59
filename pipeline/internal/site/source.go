package site

// Source yields the sites of a survey in batches, as the locate stage finds them.
type Source struct {
	// Count is the number of sites.
	Count int
	// Carried names the user's other columns.
	Carried []string
	// Read returns sites from to to-1, fresh for each call. It is safe for
	// concurrent use.
	Read func(from, to int) ([]Site, error)
}

// FromSlice returns a source of sites that are already in memory.
func FromSlice(sites []Site) *Source {
	return &Source{Count: len(sites), Read: func(from, to int) ([]Site, error) {
		return append([]Site(nil), sites[from:to]...), nil
	}}
}
