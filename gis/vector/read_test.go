package vector

import (
	"archive/zip"
	"bytes"
	"compress/gzip"
	"fmt"
	"math"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/paulmach/orb"
	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/unicode"

	"github.com/headrace/headrace/gis/crs"
)

func must[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}

func britishGrid() crs.CRS { return must(crs.FromEPSG(27700)) }

func fixture(name string) string { return string(must(os.ReadFile(filepath.Join("testdata", name)))) }

// save writes files, given as names and contents by turns, and returns the path of the first.
func save(t testing.TB, files ...string) string {
	dir := t.TempDir()
	for i := 0; i < len(files); i += 2 {
		if err := os.WriteFile(filepath.Join(dir, files[i]), []byte(files[i+1]), 0o666); err != nil {
			t.Fatal(err)
		}
	}
	return filepath.Join(dir, files[0])
}

func zipped(files ...string) string {
	var b bytes.Buffer
	w := zip.NewWriter(&b)
	for i := 0; i < len(files); i += 2 {
		must(must(w.Create(files[i])).Write([]byte(files[i+1])))
	}
	w.Close()
	return b.String()
}

func gzipped(text string) string {
	var b bytes.Buffer
	w := gzip.NewWriter(&b)
	must(w.Write([]byte(text)))
	w.Close()
	return b.String()
}

// shapefile returns parts of the plain fixture under other extensions' case or another name.
func shapefile(stem string, extensions ...string) (files []string) {
	for _, ext := range extensions {
		files = append(files, stem+"."+ext, fixture("plain."+strings.ToLower(ext)))
	}
	return files
}

// The areas are those of source.geojson: a square less its hole, and a triangle with a square.
func TestEveryFormatGivesTheSameLayer(t *testing.T) {
	source := fixture("source.geojson")
	for name, path := range map[string]string{
		"GeoJSON":                "testdata/source.geojson",
		"with a BOM":             save(t, "a.json", "\ufeff"+strings.ReplaceAll(source, "\n", "\r\n")),
		"UTF-16":                 save(t, "a.json", must(unicode.UTF16(unicode.LittleEndian, unicode.UseBOM).NewEncoder().String(source))),
		"Windows-1252":           save(t, "a.json", must(charmap.Windows1252.NewEncoder().String(source))),
		"gzip":                   save(t, "a.geojson.gz", gzipped(source)),
		"Shapefile":              "testdata/plain.shp",
		"named by its .dbf":      "testdata/plain.dbf",
		"no .shx or .cpg":        save(t, shapefile("a", "shp", "DBF", "PRJ")...),
		"its folder":             filepath.Dir(save(t, shapefile("a", "shp", "shx", "dbf", "prj", "cpg")...)),
		"zipped on a Mac":        save(t, "a.zip", zipped(append(shapefile("in/a", "shp", "shx", "dbf", "prj"), "__MACOSX/in/._a.shp", "x")...)),
		"Z and M, in EPSG:3035":  "testdata/zm.zip",
		"GeoPackage":             "testdata/layers.gpkg",
		"straight curves with Z": "testdata/curves.gpkg",
		"an awkward name":        save(t, "a #1 100%.gpkg", fixture("layers.gpkg")),
		"zipped GeoPackage":      save(t, "a.zip", zipped("a.gpkg", fixture("layers.gpkg"))),
	} {
		l, err := Read(path, Options{})
		if err != nil || len(l.Features) != 3 {
			t.Errorf("%s: got %v, %v", name, l, err)
			continue
		}
		tr := must(crs.NewTransform(l.CRS, britishGrid()))
		for i, want := range []float64{960000, 510000} {
			parts := must(tr.Geometry(l.Features[i].Polygons())).(orb.MultiPolygon)
			if got := signedArea(parts); math.Abs(got-want) > 0.1 || len(parts) != i+1 || math.Abs(parts.Bound().Min[1]-350000) > 0.01 {
				t.Errorf("%s, feature %d: area %g in %v", name, i+1, got, parts)
			}
		}
		got := fmt.Sprint(l.Columns, l.Features[0].Properties, l.Features[1].Properties)
		if got != "[site_id name head gauge] map[gauge:27072 head:12.5 name:Côte d'Or site_id:027072] map[gauge:5 head: name:=1+1 site_id:B]" {
			t.Errorf("%s: got %s", name, got)
		}
		if got := fmt.Sprint(l.Features[2].Problem); !strings.Contains(got, `feature 3 (site_id "C"): the geometry is null`) {
			t.Errorf("%s: got %s", name, got)
		}
	}
}

func TestChoiceOfLayer(t *testing.T) {
	two := save(t, "a.zip", zipped("rivers.json", `{"type":"LineString","coordinates":[[0,0],[1,1]]}`, "outlets.json", `{"type":"Point","coordinates":[1,1]}`))
	for path, o := range map[string]Options{"testdata/layers.gpkg": {Points: true}, "./testdata/layers.gpkg": {Layer: "Outlets"}, two: {Layer: "outlets"}} {
		if l, err := Read(path, o); err != nil || l.Features[0].Geometry.GeoJSONType() != "Point" {
			t.Errorf("%s: got %v, %v", path, l, err)
		}
		if _, err := Read(path, Options{Layer: "lakes"}); err == nil || !strings.Contains(err.Error(), "outlets") {
			t.Errorf("%s: got %v, want a list of the layers", path, err)
		}
	}
}

func square(x, y, side float64, properties string) string {
	return fmt.Sprintf(`{"type":"Feature","properties":{%s},"geometry":{"coordinates":[[[%g,%g],[%g,%[3]g],[%[4]g,%g],[%[2]g,%[5]g],[%[2]g,%[3]g]]],"type":"Polygon"}}`,
		properties, x, y, x+side, y+side) + "\n"
}

func TestFolderGivesAFeatureForEachFile(t *testing.T) {
	path := save(t,
		"027072.geojson", square(26e4, 35e4, 100, ""),
		"28.1.zip", zipped("any.json", square(26e4, 35e4, 100, "")+square(260100, 35e4, 100, "")),
		"background.json", square(26e4, 35e4, 100, `"DN":1`)+square(260100, 35e4, 100, `"DN":0`),
		"broken.json", "{",
		"degrees.json", square(-4, 53, 0.01, ""),
		"overlap.json", square(26e4, 35e4, 100, "")+square(260050, 35e4, 100, ""),
		"readme.txt", "not a layer")
	l := must(Read(filepath.Dir(path), Options{CRS: britishGrid()}))
	var got []string
	for _, f := range l.Features {
		got = append(got, fmt.Sprintf("%s %.3g %t", f.ID, signedArea(f.Polygons()), f.Problem != nil))
	}
	// A hundredth of a degree at 53° N is 671 m by 1113 m.
	want := "027072 1e+04 false, 28.1 2e+04 false, background 0 true, broken 0 true, degrees 7.47e+05 false, overlap 0 true"
	if strings.Join(got, ", ") != want || !l.PerFile {
		t.Errorf("got %q", got)
	}
}

func TestUnstatedSystems(t *testing.T) {
	for _, c := range []struct {
		path     string
		fallback crs.CRS
		want     int
	}{
		{save(t, "a.json", square(-4, 53, 0.1, "")), crs.CRS{}, 4326},
		{save(t, "a.json", square(-4, 53, 0.1, "")), britishGrid(), 4326},
		{save(t, "a.json", square(-4, 53, 0.1, "")), must(crs.FromEPSG(4277)), 4277},
		{save(t, shapefile("a", "shp", "dbf")...), britishGrid(), 27700},
		{"testdata/zm.zip", britishGrid(), 3035},
	} {
		if l, err := Read(c.path, Options{CRS: c.fallback}); err != nil || l.CRS.EPSG() != c.want {
			t.Errorf("%s with %s: got %v, %v; want EPSG:%d", c.path, c.fallback, l, err, c.want)
		}
	}
}

func TestRefusals(t *testing.T) {
	source := fixture("source.geojson")
	var claimsMuch bytes.Buffer
	w := zip.NewWriter(&claimsMuch)
	must(must(w.CreateRaw(&zip.FileHeader{Name: "a.json", CompressedSize64: 20, UncompressedSize64: 1 << 40})).Write([]byte(source[:20])))
	w.Close()
	for want, path := range map[string]string{
		"check the path":                     "testdata/absent.shp",
		"the file is empty":                  save(t, "a.json", ""),
		"line 6, feature 2: the text ends":   save(t, "a.json", source[:strings.Index(source, "[271000")]),
		`line 5, feature 2: found "'B'`:      save(t, "a.json", strings.Replace(source, `"B"`, `'B'`, 1)),
		"Krovak":                             save(t, "a.json", strings.Replace(source, "27700", "5514", 1)),
		"is not a longitude and latitude":    save(t, "a.json", strings.Replace(source, "27700", "4326", 1)),
		"no coordinate system is stated":     save(t, shapefile("a", "shp", "dbf")...),
		"not GeoJSON; convert Esri JSON":     save(t, "a.json", `{"features":[{"geometry":{"rings":[]}}]}`),
		".kml file is not GeoJSON":           save(t, "a.kml", "<kml/>"),
		"deeper than the limit":              save(t, "a.json", `{"a":`+strings.Repeat("[", 1000)),
		"larger than the limit":              save(t, "a.zip", claimsMuch.String()),
		"feature 1: the file is cut short":   save(t, "a.shp", fixture("plain.shp")[:150]),
		"the .dbf file is cut short":         save(t, "a.shp", fixture("plain.shp"), "a.dbf", fixture("plain.dbf")[:200]),
		`the encoding "Klingon" is not know`: save(t, append(shapefile("a", "shp", "dbf"), "a.cpg", "Klingon")...),
		"not a sound GeoPackage":             save(t, "a.gpkg", fixture("layers.gpkg")[:700]),
		"archive is damaged":                 save(t, "a.zip", fixture("zm.zip")[:300]),
	} {
		if _, err := Read(path, Options{}); err == nil || !strings.Contains(err.Error(), want) || !strings.HasPrefix(err.Error(), path+": ") {
			t.Errorf("got %v, want %q", err, want)
		}
	}
}

func TestOneMalformedGeometryFailsAlone(t *testing.T) {
	flat := `{"type":"Feature","id":12345678901234567890,"geometry":{"type":"Polygon","coordinates":[[0,0],[1,0],[1,1]]}}` + "\n"
	l := must(Read(save(t, "a.json", square(0, 0, 1, `"n":1.50`)+flat+square(0, 0, 1, "")), Options{}))
	if got := fmt.Sprint(l.Features[1].Problem); !strings.Contains(got, `line 2, feature 2 (id "12345678901234567890")`) || l.Features[2].Problem != nil {
		t.Errorf("got %s", got)
	}
	if got := l.Features[0].Properties["n"]; got != "1.50" {
		t.Errorf("a number became %s", got)
	}
}

func TestDeletedRowsAreSkipped(t *testing.T) {
	dbf := strings.Replace(fixture("plain.dbf"), " 027072", "*027072", 1)
	l := must(Read(save(t, append(shapefile("a", "shp", "prj"), "a.dbf", dbf)...), Options{}))
	if len(l.Features) != 2 || l.Features[0].Properties["site_id"] != "B" || signedArea(l.Features[0].Polygons()) != 510000 {
		t.Errorf("got %v", l.Features)
	}
}
