package crs

import (
	"encoding/json"
	"flag"
	"fmt"
	"math"
	"os"
	"os/exec"
	"strings"
	"testing"

	"github.com/paulmach/orb"
)

var recorded = flag.String("recorded", "", "a file from testdata/record.py to use in place of gdal.jsonl")

// recording is what GDAL 3.6.2 made of one system; see testdata/record.py.
type recording struct {
	Code int
	// Each holds a longitude and latitude on WGS 84, that point in the system, and that point taken back.
	Points    [][6]float64
	Notations map[string]string
}

func recordings(t testing.TB) (all []recording) {
	path := *recorded
	if path == "" {
		path = "testdata/gdal.jsonl"
	}
	data, err := os.ReadFile(path)
	if err != nil {
		t.Fatal(err)
	}
	for line := range strings.Lines(string(data)) {
		var r recording
		if err := json.Unmarshal([]byte(line), &r); err != nil {
			t.Fatal(err)
		}
		// The recording of every system includes those that are refused.
		if c, err := FromEPSG(r.Code); *recorded == "" || err == nil && (c.d.datum.shift != nil || c.d.datum.global()) {
			all = append(all, r)
		}
	}
	return all
}

func mustParse(t testing.TB, text string) CRS {
	t.Helper()
	c, err := Parse(text)
	if err != nil {
		t.Fatal(err)
	}
	return c
}

// missM transforms p and returns its distance from want, or +Inf if it cannot.
func missM(from, to CRS, p, want orb.Point) float64 {
	t, err := NewTransform(from, to)
	if err == nil {
		p, err = t.Point(p)
	}
	if err != nil {
		return math.Inf(1)
	}
	x, y := to.LengthScale(want)
	return math.Hypot(x*(p[0]-want[0]), y*(p[1]-want[1]))
}

func (r recording) worstM(c CRS) (worst float64) {
	for _, p := range r.Points {
		xy := orb.Point{p[2], p[3]}
		worst = max(worst, missM(WGS84(), c, orb.Point{p[0], p[1]}, xy), missM(c, WGS84(), xy, orb.Point{p[4], p[5]}))
	}
	return worst
}

func TestTransformsAgreeWithGDAL(t *testing.T) {
	all, worst := recordings(t), 0.0
	for _, r := range all {
		c := mustParse(t, fmt.Sprint(r.Code))
		miss := r.worstM(c)
		if worst = max(worst, miss); !(miss < 0.01) {
			t.Errorf("%s (%s) is %.3f m from GDAL", c, c.Name(), miss)
		}
	}
	t.Logf("%d systems, largest difference %.2g m", len(all), worst)
}

// No notation carries a datum shift, and Esri's carries no code, so each must be identified.
func TestNotationsMeanTheSameSystem(t *testing.T) {
	for _, r := range recordings(t) {
		want := mustParse(t, fmt.Sprint(r.Code))
		texts := map[string]string{"own WKT": want.WKT(), "own PROJJSON": want.PROJJSON()}
		for name, text := range r.Notations {
			texts[name] = text
		}
		for name, text := range texts {
			if c, err := Parse(text); err != nil {
				t.Errorf("%s as %s: %v", want, name, err)
			} else if *recorded == "" && c.EPSG() != r.Code || !c.Equal(want) && !(r.worstM(c) < 0.01) {
				t.Errorf("%s as %s was read as %s", want, name, c)
			}
		}
	}
}

// Each system's shift is published with its accuracy, which the manual quotes.
func TestPublishedShifts(t *testing.T) {
	for code, want := range map[int]string{
		27700: "OSGB36 to WGS 84 (6), good to 2 m", 29903: "TM75 to WGS 84 (2), good to 1 m", 2056: "CH1903+ to WGS 84 (1), good to 1 m",
		28992: "Amersfoort to WGS 84 (4), good to 1 m", 31467: "DHDN to WGS 84 (2), good to 3 m", 23030: "ED50 to WGS 84 (1), good to 10 m", 3035: "",
	} {
		if tr, err := NewTransform(builtIn(code), WGS84()); err != nil || tr.Shift() != want {
			t.Errorf("EPSG:%d: got %q, %v", code, tr.Shift(), err)
		}
	}
}

func gdaltransform(t *testing.T, from, to string, p orb.Point) (q orb.Point) {
	t.Helper()
	if _, err := exec.LookPath("gdaltransform"); err != nil {
		t.Skip("gdaltransform is not installed")
	}
	cmd := exec.Command("gdaltransform", "-s_srs", from, "-t_srs", to, "-output_xy")
	cmd.Stdin = strings.NewReader(fmt.Sprintf("%.12f %.12f\n", p[0], p[1]))
	out, err := cmd.Output()
	if err == nil {
		_, err = fmt.Sscan(string(out), &q[0], &q[1])
	}
	if err != nil {
		t.Fatalf("gdaltransform to %s: %v: %s", to, err, out)
	}
	return q
}

// GDAL is given what this package writes, which tests the writers as well.
func TestWrittenSystemsMeanTheSameToGDAL(t *testing.T) {
	p := orb.Point{-3.9, 53.05}
	for _, text := range []string{
		"+proj=tmerc +lat_0=49 +lon_0=-2 +k=0.9996012717 +x_0=400000 +y_0=-100000 +ellps=airy +towgs84=375,-111,431,0.1,0.2,0.3,4",
		"+proj=lcc +lat_1=50 +lat_2=56 +lat_0=45 +lon_0=-4 +x_0=1000 +datum=WGS84 +units=us-ft",
		"+proj=aea +lat_1=50 +lat_2=56 +lon_0=-1 +ellps=GRS80",
		"+proj=laea +lat_0=50 +lon_0=1 +R=6371229",
		"+proj=somerc +lat_0=52 +lon_0=-3 +ellps=bessel +towgs84=674.374,15.056,405.346",
		"EPSG:3857",
	} {
		c := mustParse(t, text)
		for _, written := range []string{text, c.WKT(), c.PROJJSON()} {
			if back := mustParse(t, written); !back.Equal(c) {
				t.Errorf("%s changed on being read again", written)
			}
			if miss := missM(WGS84(), c, p, gdaltransform(t, "EPSG:4326", written, p)); !(miss < 0.01) {
				t.Errorf("%.3f m from GDAL with %s", miss, written)
			}
		}
	}
}
