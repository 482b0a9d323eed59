package site

import (
	"fmt"
	"slices"
	"strings"
	"testing"

	"github.com/headrace/headrace/pipeline/internal/survey/env/envtest"
)

// source has a site for each letter of ids. Each carried cell is the id and the column's name.
func source(ids string, carried ...string) *Source {
	var sites []Site
	for _, id := range strings.Split(ids, "") {
		s := New(id)
		for _, column := range carried {
			s.Carried = append(s.Carried, id+column)
		}
		sites = append(sites, s)
	}
	src := FromSlice(sites)
	src.Carried = carried
	return src
}

func TestJoinKeepsEverySiteAndColumnInBatchesOfAnySize(t *testing.T) {
	joined := envtest.Must(Join(source("abc", "X", "Y"), source("de", "Z", "X")))(t)
	if !slices.Equal(joined.Carried, []string{"X", "Y", "Z"}) {
		t.Errorf("the columns are %v", joined.Carried)
	}
	want := []string{"a a aX,aY,", "b b bX,bY,", "c c cX,cY,", "d d dX,,dZ", "e e eX,,eZ"}
	for size := 1; size <= 6; size++ {
		var got []string
		for i := range joined.Batches(size) {
			for _, s := range envtest.Must(joined.Batch(i, size))(t) {
				got = append(got, fmt.Sprint(joined.ID(len(got)), " ", s.ID, " ", strings.Join(s.Carried, ",")))
			}
		}
		if !slices.Equal(got, want) {
			t.Errorf("batches of %d give %q", size, got)
		}
	}
}

func TestJoinRefusesASharedID(t *testing.T) {
	if _, err := Join(source("ab"), source("cb")); err == nil || !strings.Contains(err.Error(), `"b" is used twice`) {
		t.Errorf("got %v", err)
	}
}

func TestWithLeavesItsSourceAlone(t *testing.T) {
	src := source("a")
	named := src.With(func(sites []Site) { sites[0].Name = "Afon" })
	after := envtest.Must(named.Read(0, 1))(t)[0].Name
	before := envtest.Must(src.Read(0, 1))(t)[0].Name
	if before != "" || after != "Afon" {
		t.Errorf("the source has the name %q, and its copy %q", before, after)
	}
}
