package table

import (
	"archive/zip"
	"bytes"
	"compress/gzip"
	"encoding/csv"
	"errors"
	"fmt"
	"io/fs"
	"math/rand/v2"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/encoding/unicode/utf32"
)

var siteColumns = []string{"site_id", "name", "gross_head_m", "area_km2", "existing_civils", "surveyed"}

const (
	cleanSites = "site_id,name,gross_head_m,area_km2,existing_civils,surveyed\n" +
		"007,Café mill,2.5,1234.5,yes,2024-02-01\nW2,\"Falls, \"\"upper\"\"\",1.125,,no,2024-03-15\n"
	cleanResult = `007|Café mill|2.5|1234.5|true|2024-02-01` + "\n" + `W2|Falls, "upper"|1.125|NaN|false|2024-03-15` + "\n"
)

// describe reads every cell of a table of sites by its type.
func describe(t *Table, err error) (string, error) {
	var b strings.Builder
	for row := 0; err == nil && row < t.Len(); row++ {
		head, err1 := t.Number(row, t.Column("gross_head_m"))
		area, err2 := t.Number(row, t.Column("area_km2"))
		civils, _, err3 := t.Bool(row, t.Column("existing_civils"))
		date, err4 := t.Date(row, t.Column("surveyed"))
		err = errors.Join(err1, err2, err3, err4)
		fmt.Fprintf(&b, "%s|%s|%v|%v|%v|%s\n", t.Text(row, t.Column("site_id")), t.Text(row, t.Column("name")), head, area, civils, date.Format("2006-01-02"))
	}
	return b.String(), err
}

func save(t testing.TB, name, content string) string {
	path := filepath.Join(t.TempDir(), name)
	if err := os.WriteFile(path, []byte(content), 0o644); err != nil {
		t.Fatal(err)
	}
	return path
}

func encode(e encoding.Encoding, text string) string {
	out, _ := e.NewEncoder().String(text)
	return out
}

func zipped(parts map[string]string) string {
	var b bytes.Buffer
	w := zip.NewWriter(&b)
	for name, content := range parts {
		f, _ := w.Create(name)
		f.Write([]byte(content))
	}
	w.Close()
	return b.String()
}

func savedForms() map[string]string {
	change := func(pairs ...string) string { return strings.NewReplacer(pairs...).Replace(cleanSites) }
	var packed bytes.Buffer
	w := gzip.NewWriter(&packed)
	w.Write([]byte(cleanSites))
	w.Close()
	header, _, _ := strings.Cut(cleanSites, "\n")
	return map[string]string{
		"clean":           cleanSites,
		"byte-order mark": "\ufeff" + cleanSites,
		"UTF-16":          encode(unicode.UTF16(unicode.LittleEndian, unicode.UseBOM), cleanSites),
		"unmarked UTF-16": encode(unicode.UTF16(unicode.BigEndian, unicode.IgnoreBOM), cleanSites),
		"UTF-32":          encode(utf32.UTF32(utf32.LittleEndian, utf32.UseBOM), cleanSites),
		"Windows-1252":    encode(charmap.Windows1252, cleanSites),
		"stray byte":      "# \xa3\n" + cleanSites,
		"gzip":            packed.String(),
		"zip":             zipped(map[string]string{"sites.csv": cleanSites, "__MACOSX/._sites.csv": "x"}),
		"CRLF":            change("\n", "\r\n") + "\x1a",
		"CR":              change("\n", "\r"),
		"tabs":            change(", ", ", ", ",", "\t"),
		"spaces":          change(", ", ", ", ",", " , "),
		"sep line":        "sep=|\n" + change(", ", ", ", ",", "|"),
		"German":          change(", ", ", ", ",", ";", "1234.5", "1.234,5", ".", ",", "2024-02-01", "1.2.2024", "2024-03-15", "15.3.2024", "yes", "WAHR"),
		"French":          change(", ", ", ", ",", ";", "1234.5", "1\u202f234,5", ".", ",", "2024-02-01", "01/02/24", "2024-03-15", "15/03/24"),
		"American":        change("1234.5", `"1,234.5"`, "2024-02-01", "2/1/2024", "2024-03-15", "3/15/2024 12:00 AM", ",,", ",N/A,"),
		"title":           "Survey of mills\nName,Example\n,,,\n\n" + cleanSites,
		"empty rows":      change("\n", "\n\n,,,,,\n"),
		"header style":    change(header, " Site ID ,NAME,Gross head (m),Area (km²),Existing-Civils,Surveyed"),
		"empty columns":   "," + change("\n", ",\n,"),
		"final commas":    change("01\n", "01,\n", "15\n", "15,\n"),
		"joined files":    change("01\n", "01\n# second file\n"+header+"\n"),
		"units":           change("surveyed\n", "surveyed\n,,[m],km²,-,\n", "2.5", "2.5 m"),
		"totals":          cleanSites + "Total,,3.625,1234.5,,\n\nSource: a survey\n",
		"guards":          change("007", `="007"`, "2.5", "'2.5"),
	}
}

func TestEverySavedFormReadsAsTheCleanFile(t *testing.T) {
	for name, content := range savedForms() {
		got, err := describe(Read(save(t, "sites.csv", content), Options{Known: siteColumns}))
		if err != nil || got != cleanResult {
			t.Errorf("%s: got\n%s%v", name, got, err)
		}
	}
}

func TestAssumptionsAreNoticed(t *testing.T) {
	forms := savedForms()
	forms["short rows"] = "site_id,name,area_km2\na\nb,c\n"
	forms["misspelt"] = "site_id,gros_head_m\na,1\n"
	forms["twin notes"] = "site_id,note,Note\na,1,2\n"
	for name, want := range map[string]string{
		"clean": "", "Windows-1252": "read as Windows-1252", "title": "found in row 5", "totals": "from row 4", "units": "units in row 2",
		"short rows": "2 row(s) have fewer cells", "misspelt": "looks like gross_head_m", "twin notes": "is called Note_3",
	} {
		table, err := Parse("f", []byte(forms[name]), Options{Known: siteColumns})
		if err != nil {
			t.Fatal(err)
		}
		if got := strings.Join(table.Notices, "\n"); !strings.Contains(got, want) || want == "" && got != "" {
			t.Errorf("%s: got notices %q, want %q", name, got, want)
		}
	}
}

func TestFaultsNamePlaceAndCure(t *testing.T) {
	const head = "site_id,name,gross_head_m\n"
	for content, want := range map[string]string{
		"":                                  "f: the table is empty",
		head + "a,b,1,5\n":                  "row 2 has 4 cells but the header in row 1 has 3",
		head + "a,b,\nc,d,e,\n":             "row 3 has 4 cells",
		head + "a,b,1\nc,2\n":               "row 3 has 2 cells",
		head + "a,\"b,1\nc,d,2\n":           "row 2: a quote opens cell 2",
		head + "a,\"b,1\nc,\"d\",2\n":       "row 2: a quote opens cell 2",
		head + "a,\"b\nb\",1\n\nc,d,12 ft":  `f: row 5, gross_head_m: "12 ft" is not a number`,
		head + ",,ft\na,b,12\n":             `row 2, gross_head_m: "ft" is not a number`,
		head + "a,b,\"1,234\"\n":            `"1,234" may mean 1234 or 1.234; set in.decimal`,
		head + "a,b\x00,1\n":                "line 2 holds a NUL",
		"site_id,Site ID\na,b\n":            "columns 1 and 2 are both named",
		"site_id,surveyed\na,01/02/2024\n":  "set in.date_order",
		"site_id,existing_civils\na,some\n": "neither yes nor no",
		"\xd0\xcf\x11\xe0":                  "save it as plain .xlsx",
		"\x89PNG\x00\x01":                   "not a text table",
		"PAR1\x15 cut short":                "damaged or cut short",
		strings.Repeat("a,", maxColumns+1):  "over the limit of 16384 columns",
	} {
		if _, err := describe(Parse("f", []byte(content), Options{Known: siteColumns, Setting: "in"})); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%.60q: got %v, want %q", content, err, want)
		}
	}
	if _, err := Read("absent.csv", Options{}); !errors.Is(err, fs.ErrNotExist) {
		t.Errorf("an absent file gave %v", err)
	}
	if _, err := Read(save(t, "cut.csv.gz", savedForms()["gzip"][:40]), Options{}); err == nil || !strings.Contains(err.Error(), "cut short") {
		t.Errorf("half a gzip file gave %v", err)
	}
}

func TestTheColumnDecidesTheDecimalMark(t *testing.T) {
	for content, want := range map[string]string{
		"a,b\n1.234,1\n":               "1.234",
		"a;b\n1.234;1\n":               "refused",
		"a;b\n1,234;1\n":               "refused",
		"a\tb\n1,234\t1\n":             "refused",
		"a;b\n1,234;1\n0,5;1\n":        "1.234",
		"a;b\n1.234;1\n0,5;1\n":        "1234",
		"a;b\n1.234;1\n1.234.567;1\n":  "1234",
		"a;b\n1.234;0,5\n":             "1234",
		"a;b\n1.234;0.5\n":             "1.234",
		"a;b\n1,234;0.5\n":             "refused",
		"a\tb\n1,234\t0.5\n":           "1234",
		"a,b\n1.234,0.5\n\"2,5\",1\n":  "refused",
		"a;b\n1,234;1\n2,5;1\n2.5;1\n": "refused",
	} {
		table, err := Parse("f", []byte(content), Options{})
		if err != nil {
			t.Fatal(err)
		}
		v, err := table.Number(0, 0)
		if got := fmt.Sprint(v); err == nil && got != want || err != nil && want != "refused" {
			t.Errorf("%q: got %v, %v; want %s", content, v, err, want)
		}
	}
}

func TestOptionsDecide(t *testing.T) {
	o := Options{
		Encoding: "cp1250", Delimiter: ":", Decimal: "comma", DateOrder: "mdy", HeaderRow: 2,
		Columns: map[string]string{"site_id": "name", "name": "River", "gross_head_m": "Fall"}, Known: siteColumns,
	}
	content := encode(charmap.Windows1250, "site_id:name:area_km2\nName:River:Fall:surveyed\n1:Łyna:1,234:01/02/2024\n")
	if got, err := describe(Parse("f", []byte(content), o)); err != nil || got != "1|Łyna|1.234|NaN|false|2024-01-02\n" {
		t.Errorf("got %s%v", got, err)
	}
	for want, o := range map[string]Options{
		"not a known encoding": {Encoding: "runic"}, "not a delimiter": {Delimiter: "ab"}, "not a decimal mark": {Decimal: "x"},
		"not an order": {DateOrder: "x"}, "row 9 is empty": {HeaderRow: 9}, "does not have the decimal mark": {Decimal: ","},
		`no column "Fall"`: {Columns: map[string]string{"name": "Fall"}}, "not a column that is read": {Columns: map[string]string{"x": "name"}, Known: siteColumns},
	} {
		if _, err := describe(Parse("f", []byte(cleanSites), o)); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %q", err, want)
		}
	}
}

// encoding/csv is the independent writer.
func TestWhatEncodingCSVWritesIsReadBack(t *testing.T) {
	r := rand.New(rand.NewPCG(1, 1))
	pieces := []string{"a", "é", ",", ";", "\t", `"`, "\n", " ", "1", "|"}
	for range 300 {
		rows := [][]string{{"site_id", "name", "other"}}
		for range 1 + r.IntN(5) {
			row := make([]string, 3)
			for i := range row {
				for range r.IntN(4) {
					row[i] += pieces[r.IntN(len(pieces))]
				}
				row[i] = "<" + row[i] + ">"
			}
			rows = append(rows, row)
		}
		var b bytes.Buffer
		w := csv.NewWriter(&b)
		w.Comma, w.UseCRLF = rune(",;\t"[r.IntN(3)]), r.IntN(2) == 0
		w.WriteAll(rows)
		text := b.String()
		table, err := Parse("f", b.Bytes(), Options{Known: siteColumns})
		if err != nil || table.Len() != len(rows)-1 {
			t.Fatalf("%q: %v", text, err)
		}
		for i, want := range rows[1:] {
			if got := []string{table.Text(i, 0), table.Text(i, 1), table.Text(i, 2)}; !slices.Equal(got, want) {
				t.Fatalf("%q: got %q, want %q", text, got, want)
			}
		}
	}
}

func TestResembles(t *testing.T) {
	known := []string{"gross_head_m", "q95_m3s", "northing", "lat", "bfi", "name", "area_km2", "site_id"}
	for name, want := range map[string]string{
		"gross_haed_m": "gross_head_m", "Gross head (ft)": "gross_head_m", "gross_head": "gross_head_m", "head_m": "gross_head_m",
		"nothing": "northing", "area": "area_km2", "area_ha": "area_km2", "q95_m3": "q95_m3s",
		"q5_m3s": "", "q50_m3s": "", "lon": "", "notes": "", "date": "", "owner": "", "site_type": "",
	} {
		if got := resembles(name, known); got != want {
			t.Errorf("%s resembles %q, want %q", name, got, want)
		}
	}
}

func TestJoinNeverMergesDistinctIDs(t *testing.T) {
	r := rand.New(rand.NewPCG(2, 2))
	pool := []string{"7", "07", "007", "7.0", "0", "00", "a", "A", "70", "7.00", ""}
	pick := func() (ids []string) {
		for range r.IntN(6) {
			ids = append(ids, pool[r.IntN(len(pool))])
		}
		return ids
	}
	for range 2000 {
		ids, others, owner := pick(), pick(), map[int]string{}
		for i, j := range JoinIDs(ids, others) {
			if exact := slices.Index(others, ids[i]); ids[i] != "" && exact >= 0 && j != exact {
				t.Fatalf("%q, %q: %q missed its equal", ids, others, ids[i])
			}
			if earlier, taken := owner[j]; j >= 0 && taken && earlier != ids[i] {
				t.Fatalf("%q, %q: %q and %q were merged", ids, others, earlier, ids[i])
			}
			owner[j] = ids[i]
		}
	}
}

// touch reads every cell in every way.
func touch(t *testing.T, table *Table) {
	for row := range min(table.Len(), 50) {
		for col := range min(len(table.Columns), 50) {
			if v, err := table.Number(row, col); err == nil && !table.Blank(row, col) && v-v != 0 {
				t.Fatalf("%q was read as %v", table.Text(row, col), v)
			}
			table.Date(row, col)
			table.Bool(row, col)
		}
	}
}

func FuzzDelimited(f *testing.F) {
	for _, content := range savedForms() {
		f.Add([]byte(content))
	}
	f.Fuzz(func(t *testing.T, data []byte) {
		for _, o := range []Options{{}, {Known: siteColumns}} {
			if table, err := Parse("f", bytes.Clone(data), o); err == nil {
				touch(t, table)
			}
		}
	})
}

func BenchmarkMillionSites(b *testing.B) {
	text := []byte("site_id,easting,northing,gross_head_m,pipeline_m,area_km2,saar_mm,bfi\n")
	for i := range 1_000_000 {
		text = fmt.Appendf(text, "S%07d,%d,%d,%.1f,%d,%.3f,%d,0.%02d\n", i, 200000+i/7, 300000+i/3, float64(i%2000)/10, i%3000, float64(i%99999)/1000, 900+i%2000, i%100)
	}
	b.SetBytes(int64(len(text)))
	b.ReportAllocs()
	for b.Loop() {
		table, err := Parse("f", bytes.Clone(text), Options{Known: siteColumns})
		for row := 0; err == nil && row < table.Len(); row++ {
			for col := 1; err == nil && col < len(table.Columns); col++ {
				_, err = table.Number(row, col)
			}
		}
		if err != nil {
			b.Fatal(err)
		}
	}
}
