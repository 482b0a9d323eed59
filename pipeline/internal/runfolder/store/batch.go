// Package store keeps every candidate of a run, with its flows and options, as
// Arrow IPC files in the run folder. Appraisal reads nothing else, so a rerun
// from the folder gives the numbers of a full run.
//
// Record i of each file belongs to batch i. Columns are read by name: one that
// a later release adds is blank in an older store.
package store

import (
	"errors"
	"slices"
	"sync"

	"github.com/apache/arrow/go/v15/arrow"

	"github.com/headrace/headrace/data/batch"
	"github.com/headrace/headrace/hydrology/flow"
	"github.com/headrace/headrace/pipeline/internal/site"
)

// Batch is a run of sites as Arrow records.
type Batch struct {
	Sites   arrow.Record
	Options arrow.Record // the options of each site in turn
	Seasons arrow.Record // each distinct flow.Seasons, a row for each band
}

// link ties a site to its rows in the other records.
type link struct {
	Options int32 `col:"_options"` // how many
	Seasons int32 `col:"_seasons"` // counted from 1; 0 for none
}

type band struct {
	Shares [12]float64 `col:"shares,list"`
}

const bands = len(flow.Seasons{})

var errMismatch = errors.New("its tables do not belong together")

var spareOptions = sync.Pool{New: func() any { return new([]site.Option) }}

// Encode turns sites into a batch.
func Encode(sites []site.Site) Batch {
	total := 0
	for i := range sites {
		total += len(sites[i].Options)
	}
	spare := spareOptions.Get().(*[]site.Option)
	defer spareOptions.Put(spare)
	*spare = slices.Grow((*spare)[:0], total)
	options := *spare

	links := make([]link, len(sites))
	seasons := seasonsTable{byPointer: map[*flow.Seasons]int32{nil: 0}, byValue: map[flow.Seasons]int32{}}
	for i := range sites {
		s := &sites[i]
		links[i] = link{Options: int32(len(s.Options)), Seasons: seasons.numberOf(s.Seasons)}
		options = append(options, s.Options...)
	}
	return Batch{
		Sites:   batch.Beside(batch.Encode(sites), batch.Encode(links)),
		Options: batch.Encode(options),
		Seasons: batch.Encode(seasons.rows),
	}
}

// seasonsTable numbers the distinct seasons of a batch. Most sites share a
// pointer, which is quicker to look up than a value.
type seasonsTable struct {
	rows      []band
	byPointer map[*flow.Seasons]int32
	byValue   map[flow.Seasons]int32
}

func (t *seasonsTable) numberOf(seasons *flow.Seasons) int32 {
	if number, seen := t.byPointer[seasons]; seen {
		return number
	}
	number, seen := t.byValue[*seasons]
	if !seen {
		for _, shares := range seasons {
			t.rows = append(t.rows, band{Shares: shares})
		}
		number = int32(len(t.rows) / bands)
		t.byValue[*seasons] = number
	}
	t.byPointer[seasons] = number
	return number
}

// Decode turns a batch back into sites. They have no options if the batch has none.
func (b Batch) Decode() ([]site.Site, error) {
	rows := make([]int, b.Sites.NumRows())
	for i := range rows {
		rows[i] = i
	}
	sites, links, err := b.decodeRows(rows)
	if err != nil || b.Options == nil {
		return sites, err
	}
	options, err := batch.Decode[site.Option](b.Options)
	if err != nil {
		return nil, err
	}
	for i, l := range links {
		if l.Options == 0 {
			continue
		}
		if l.Options < 0 || int(l.Options) > len(options) {
			return nil, errMismatch
		}
		sites[i].Options = options[:l.Options:l.Options]
		options = options[l.Options:]
	}
	if len(options) > 0 {
		return nil, errMismatch
	}
	return sites, nil
}

// decodeRows returns some of the sites, without their options.
func (b Batch) decodeRows(rows []int) ([]site.Site, []link, error) {
	sites, sitesErr := batch.DecodeRows[site.Site](b.Sites, rows)
	links, linksErr := batch.DecodeRows[link](b.Sites, rows)
	seasons, seasonsErr := b.decodeSeasons()
	if err := errors.Join(sitesErr, linksErr, seasonsErr); err != nil {
		return nil, nil, err
	}
	for i, l := range links {
		if l.Seasons < 0 || int(l.Seasons) >= len(seasons) {
			return nil, nil, errMismatch
		}
		sites[i].Seasons = seasons[l.Seasons]
	}
	return sites, links, nil
}

// decodeSeasons returns the batch's seasons by the number in the _seasons column.
func (b Batch) decodeSeasons() ([]*flow.Seasons, error) {
	rows, err := batch.Decode[band](b.Seasons)
	if err != nil {
		return nil, err
	}
	seasons := []*flow.Seasons{nil}
	for ; len(rows) >= bands; rows = rows[bands:] {
		s := new(flow.Seasons)
		for k := range s {
			s[k] = rows[k].Shares
		}
		seasons = append(seasons, s)
	}
	return seasons, nil
}

func (b *Batch) records() [3]*arrow.Record {
	return [3]*arrow.Record{&b.Sites, &b.Options, &b.Seasons}
}
