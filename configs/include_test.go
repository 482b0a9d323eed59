package configs

import (
	"os"
	"path/filepath"
	"strings"
	"testing"
)

func parseWithIncluded(t *testing.T, survey, included string) (*Survey, error) {
	t.Helper()
	dir := t.TempDir()
	if err := os.WriteFile(filepath.Join(dir, "terms.yaml"), []byte(included), 0o666); err != nil {
		t.Fatal(err)
	}
	return Parse(filepath.Join(dir, "survey.yaml"), []byte(survey))
}

func TestAnIncludedFileLiesBetweenThePresetAndTheSurvey(t *testing.T) {
	s, err := parseWithIncluded(t, "finance: {life_years: 25}\ninclude: [terms.yaml]", "finance: {life_years: 50, discount_rate: 0.11}")
	if err != nil {
		t.Fatal(err)
	}
	if s.Finance.LifeYears != 25 || s.Finance.DiscountRate != 0.11 {
		t.Errorf("the life is %d and the rate %v; want the survey's 25 and the included 0.11", s.Finance.LifeYears, s.Finance.DiscountRate)
	}
}

func TestFaultsOfAnIncludedFileNameIt(t *testing.T) {
	for _, c := range []struct{ survey, included, want string }{
		{survey: "include: [absent.yaml]", included: "title: a", want: "absent.yaml: no such file"},
		{survey: "include: [terms.yaml]", included: "title: a\nfinance: {life_years: 0}", want: "terms.yaml: line 2"},
		{survey: "include: [terms.yaml]", included: "include: [terms.yaml]", want: "an included file may not set this"},
		{survey: "include: [terms.yaml]", included: "preset: generic", want: "an included file may not set this"},
	} {
		if _, err := parseWithIncluded(t, c.survey, c.included); err == nil || !strings.Contains(err.Error(), c.want) {
			t.Errorf("%q gives %v, want %q", c.included, err, c.want)
		}
	}
}
