package configs

import (
	"math"
	"slices"
	"testing"
)

func TestSummerFollowsTheHemisphereUnlessStated(t *testing.T) {
	for _, c := range []struct {
		settings    string
		latitudeDeg float64
		want        []int
	}{
		{latitudeDeg: 53, want: []int{6, 7, 8}},
		{latitudeDeg: math.NaN(), want: []int{6, 7, 8}},
		{latitudeDeg: -40, want: []int{12, 1, 2}},
		{settings: "reserved_flow: {summer_months: [6, 7, 8]}", latitudeDeg: -40, want: []int{6, 7, 8}},
		{settings: "reserved_flow: {summer_months: [12, 1, 2]}", latitudeDeg: -40, want: []int{12, 1, 2}},
	} {
		s, err := Parse("survey.yaml", []byte("preset: generic\n"+c.settings))
		if err != nil {
			t.Fatal(err)
		}
		stored, err := FromJSON("manifest.json", []byte(asJSON(t, s)))
		if err != nil {
			t.Fatal(err)
		}
		for _, survey := range []*Survey{s, stored} {
			if got := survey.ReservedFlow.AtLatitude(c.latitudeDeg).SummerMonths; !slices.Equal(got, c.want) {
				t.Errorf("%+v: got %v", c, got)
			}
		}
	}
}

func TestAnOlderRunKeepsItsSummer(t *testing.T) {
	s, err := FromJSON("manifest.json", []byte(`{"preset": "generic", "reserved_flow": {"summer_months": [6, 7, 8]}}`))
	if err != nil {
		t.Fatal(err)
	}
	if got := s.ReservedFlow.AtLatitude(-40).SummerMonths; !slices.Equal(got, []int{6, 7, 8}) {
		t.Errorf("got %v", got)
	}
}
