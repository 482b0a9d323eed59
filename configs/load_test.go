package configs

import (
	"encoding/json"
	"fmt"
	"path/filepath"
	"strings"
	"testing"

	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/unicode"
)

func mustParse(t *testing.T, text string) *Survey {
	t.Helper()
	s, err := Parse(filepath.Join("work", "survey.yaml"), []byte(text))
	if err != nil {
		t.Fatal(err)
	}
	return s
}

func asJSON(t *testing.T, s *Survey) string {
	t.Helper()
	text, err := json.Marshal(s)
	if err != nil {
		t.Fatal(err)
	}
	return string(text)
}

func TestFileLiesOverItsPreset(t *testing.T) {
	s := mustParse(t, "preset: uk-1987\nscreening: {min_head_m: 1.5}\ninputs:\n  sites: a/sites.csv\n  soil: {path: soil.tif, band: 2}\n")
	// 25 and 50 kW are the limits of Jones (1988), §5.2.1.
	if got := s.Screening; got.MinHeadM != 1.5 || got.MinCapacityKW != 25 || got.MinRemoteCapacityKW != 50 {
		t.Errorf("screening is %+v", got)
	}
	if got := s.Files()["inputs.sites.path"]; got != filepath.Join("work", "a", "sites.csv") || s.Inputs.Soil.Band != 2 {
		t.Errorf("sites at %q, soil %+v", got, s.Inputs.Soil)
	}
}

func TestFaultsNameFileLineAndCause(t *testing.T) {
	for text, want := range map[string]string{
		"\nscrening: {}":                          "line 2, screning: unknown setting; did you mean screening?",
		"screening:\n  min_head: 3":               "line 2, screening.min_head: unknown setting; did you mean min_head_m?",
		"screening:\n  min_head_m: 2,5":           `line 2, screening.min_head_m: "2,5" is not a number`,
		"screening:\n  min_head_m: .nan":          "is not a number",
		"screening:\n  min_head_m:":               "line 2, screening.min_head_m: has no value",
		"screening:\n  min_head_m: -1":            "line 2, screening.min_head_m: -1 must be at least 0",
		"screening:\n  min_data_share: 90":        "write 0.9 for 90%",
		"screening:\n  min_data_share: 90%":       "as a fraction",
		"screening:\n\n  max_capacity_kw: 10":     "line 3, screening.max_capacity_kw: 10 is below min_capacity_kw",
		"screening: [1]":                          "line 1, screening: needs a map of keys, not a list",
		"screening:\n\tmin_head_m: 1":             "line 2: indented with a tab",
		"preset: uk-1988":                         `line 1, preset: "uk-1988" is not one of`,
		"preset: base":                            "is not one of",
		"version: 99\nnovelty: 1":                 "line 1, version: format 99 is newer",
		"title: a\ntitle: b":                      "line 2",
		"title: a\n---\ntitle: b":                 "a second document",
		"inputs:\n  dem: *.tif":                   "line 2",
		"inputs:\n  soil: {band: 1}":              "line 2, inputs.soil: has options but no path",
		"inputs:\n  sites: \"a\\new.csv\"":        "write a Windows path with /",
		"inputs:\n  sites: \"c:\\data\\s.csv\"":   "write a Windows path with /",
		"discover: maybe":                         `"maybe" is not true or false`,
		"just some words":                         "needs a map of keys",
		"a: " + strings.Repeat("[", 100):          "nested more than",
		"inputs:\n  soil: {path: a, band: 1.5}\n": "not a whole number",
	} {
		_, err := Parse("survey.yaml", []byte(text))
		if err == nil || !strings.HasPrefix(err.Error(), "survey.yaml") || !strings.Contains(err.Error(), want) {
			t.Errorf("%q:\n got %v\nwant %s", text, err, want)
		}
	}
}

func TestEveryFaultIsListed(t *testing.T) {
	_, err := Parse("survey.yaml", []byte("one: 1\ntwo: 2\nscreening: {min_head_m: x}"))
	if err == nil || strings.Count(err.Error(), "survey.yaml: line") != 3 {
		t.Errorf("got %v, want three faults", err)
	}
}

func TestAliasesCannotMultiplyWithoutLimit(t *testing.T) {
	text := "a0: &a0 [1, 1]\n"
	for i := 1; i < 40; i++ {
		text += fmt.Sprintf("a%d: &a%[1]d [*a%d, *a%[2]d]\n", i, i-1)
	}
	if _, err := Parse("survey.yaml", []byte(text)); err == nil || !strings.Contains(err.Error(), "more than") {
		t.Errorf("got %v", err)
	}
}

func TestFilesSavedOnWindowsReadTheSame(t *testing.T) {
	const clean = "preset: uk-1987\ntitle: Dŵr £ survey\ndiscover: false\ninputs:\n  sites: data/sites.csv\n"
	want := asJSON(t, mustParse(t, clean))
	utf16, _ := unicode.UTF16(unicode.LittleEndian, unicode.UseBOM).NewEncoder().String(clean)
	for name, text := range map[string]string{
		"byte-order mark":     "\ufeff" + clean,
		"CRLF":                strings.ReplaceAll(clean, "\n", "\r\n"),
		"UTF-16":              utf16,
		"backslashes":         strings.ReplaceAll(clean, "/", `\`),
		"no-break spaces":     strings.ReplaceAll(clean, " ", "\u00a0"),
		"capitals and yes/no": strings.NewReplacer("uk-1987", "UK-1987", "false", "No").Replace(clean),
	} {
		if got := asJSON(t, mustParse(t, text)); got != want {
			t.Errorf("%s changes the settings", name)
		}
	}
	ansi, _ := charmap.Windows1252.NewEncoder().String("title: £5 café\n")
	if s := mustParse(t, ansi); s.Title != "£5 café" || len(s.Notices()) != 1 {
		t.Errorf("Windows-1252: title %q, notices %q", s.Title, s.Notices())
	}
}

func TestPresetsSurviveTheManifest(t *testing.T) {
	for _, name := range presetNames {
		s := mustParse(t, "preset: "+name+"\ninputs: {sites: {path: s.csv, columns: {site_id: '007'}}}")
		stored := asJSON(t, s)
		again, err := FromJSON("manifest.json", []byte(stored))
		if err != nil {
			t.Fatal(err)
		}
		if asJSON(t, again) != stored {
			t.Errorf("%s changes on the way through JSON", name)
		}
	}
}

func TestChangesLeaveTheOriginalAlone(t *testing.T) {
	s := mustParse(t, "gates: {max_failed_share: 0.1}\ninputs: {sites: {path: s.csv, columns: {name: A}}}")
	before := asJSON(t, s)
	c, err := s.With("gates: {max_failed_share: 0.2}\ninputs: {sites: {columns: {name: B}}}")
	if err != nil {
		t.Fatal(err)
	}
	if *c.Gates.MaxFailedShare != 0.2 || c.Inputs.Sites.Columns["name"] != "B" || asJSON(t, s) != before {
		t.Errorf("changed copy %+v, original changed: %v", c.Inputs.Sites, asJSON(t, s) != before)
	}
}

func FuzzParse(f *testing.F) {
	f.Add("preset: uk-1987\ninputs: {sites: a.csv}\nscreening: &s\n  min_head_m: 1\n")
	f.Add("a: &a {b: 1}\nscreening: {<<: *a}\nscenarios:\n- name: x\n  tariff: {price_per_mwh: 9}\n")
	f.Add("\xff\xfet\x00:\x00")
	f.Fuzz(func(t *testing.T, text string) {
		if s, err := Parse("survey.yaml", []byte(text)); (s == nil) == (err == nil) {
			t.Errorf("survey %v with error %v", s, err)
		}
	})
}
