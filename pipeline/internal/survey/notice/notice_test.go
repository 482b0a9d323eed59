package notice

import (
	"slices"
	"testing"
)

func TestNoticesAreASetInAFixedOrder(t *testing.T) {
	var l List
	l.Addf("%d is late", 2)
	l.Add("1 is early", "2 is late")
	want := []string{"0 is merged", "1 is early", "2 is late"}
	if got := Merge(l, nil, List{"1 is early", "0 is merged"}).Texts(); !slices.Equal(got, want) {
		t.Errorf("got %q, want %q", got, want)
	}
	if List(nil).Texts() == nil {
		t.Error("no notices are nil, which a manifest would hold as null")
	}
}

func TestCopiesOfAListGrowApart(t *testing.T) {
	first := append(make(List, 0, 8), "shared")
	second := first
	first.Add("first's")
	second.Add("second's")
	if first[1] != "first's" {
		t.Errorf("adding to a copy changed the original to %q", first)
	}
}
