package records

import (
	"fmt"
	"math"
	"os"
	"path/filepath"
	"strings"
	"testing"
	"time"

	"github.com/headrace/headrace/data/table"
)

// Each sample holds 1.5, a gap, 0 and 2.25 m³/s from 12 January 2020.
var samples = map[string]string{
	"plain":         "date,flow_m3s\n2020-01-12,1.5\n2020-01-13,\n2020-01-14,0\n2020-01-15,2.25\n",
	"day absent":    "Date,Discharge (m³/s)\n12/01/2020,1.5\n14/01/2020,0\n15/01/2020,2.25\nSource: a survey\n",
	"no header":     "12.01.2020;1,5\n13.01.2020;-999\n14.01.2020;0\n15.01.2020;2,25\n",
	"spaces":        "2020-01-12  1.5\n2020-01-13  NA\n2020-01-14  0\n2020-01-15  2.25\n",
	"newest first":  "time\tQ\n1/15/2020 9:00 AM\t2.25\n1/14/2020 9:00 AM\t0\n1/12/2020 9:00 AM\t1.5\n",
	"litres":        "River Example\n\nyear,month,day,level_m,Flow [l/s]\n2020,1,12,1,1500\n2020,1,13,1,\n2020,1,14,1,0\n2020,1,15,1,2250\n",
	"megalitres":    "day,flow Ml/d\n12-Jan-20,129.6\n14-Jan-20,0\n15-Jan-20,194.4\n",
	"station first": "station,date,value\n27072,2020-01-12,1.5\n27072,2020-01-14,0\n27072,2020-01-15,2.25\n",
	"nrfa": "file,timestamp,2021-01-01T10:00:00\nstation,id,27072\nstation,name,Worth at \"Keighley\nstation,descriptionGeneral,A weir, with a bypass\n" +
		"dataType,id,gdf\ndataType,parameter,Flow\ndataType,units,m3/s\ndata,first,2020-01-12\ndata,last,2020-01-15\n" +
		"2020-01-12,1.500\n2020-01-13,,M\n2020-01-14,0.000\n2020-01-15,2.250,E\n",
	"grdc": "# Title: GRDC STATION DATA FILE\r\n# Field delimiter: ;\r\n# GRDC-No.:   6600001\r\n# Unit of measure:  m\xb3/s\r\n# DATA\r\nYYYY-MM-DD;hh:mm; Value\r\n" +
		"2020-01-12;--:--;     1.500\r\n2020-01-13;--:--;  -999.000\r\n2020-01-14;--:--;     0.000\r\n2020-01-15;--:--;     2.250\r\n",
	"old grdc": "# GRDC-No.: 1\nYYYY-MM-DD;hh:mm; Original; Calculated; Flag\n2020-01-12;--:--; 1.500; -999.000; -999\n" +
		"2020-01-13;--:--; -999.000; -999.000; -999\n2020-01-14;--:--; 0.000; 0.000; 1\n2020-01-15;--:--; 9.000; 2.250; 1\n",
	// 1 m³ is 35.31466672 ft³.
	"rdb": "# A \"comment\n#\nagency_cd\tsite_no\tdatetime\t1_00060_00001\t2_00060_00003\t2_00060_00003_cd\n5s\t15s\t20d\t14n\t14n\t10s\n" +
		"USGS\t01\t2020-01-12\t99\t52.97200008\tA\nUSGS\t01\t2020-01-13\t99\tIce\tP\nUSGS\t01\t2020-01-14\t99\t0.00\nUSGS\t01\t2020-01-15\t99\t79.45800012\tA:e\n",
}

func TestEveryFormatGivesTheSameRecord(t *testing.T) {
	flags := map[string]string{"nrfa": "27072 [ M  E]", "rdb": "01 [A P  A:e]", "grdc": "6600001 []", "plain": " []"}
	for name, text := range samples {
		r, err := parse(name, []byte(text), Options{})
		if err != nil {
			t.Error(err)
			continue
		}
		if got := fmt.Sprintf("%s %.6f", r.Start.Format(time.DateTime), r.FlowM3S); got != "2020-01-12 00:00:00 [1.500000 NaN 0.000000 2.250000]" {
			t.Errorf("%s: got %s", name, got)
		}
		if want, ok := flags[name]; ok && (fmt.Sprint(r.Station, " ", r.Flags) != want || len(r.Notices) > 0) {
			t.Errorf("%s: station %q, flags %q, notices %q", name, r.Station, r.Flags, r.Notices)
		}
	}
}

func TestBadRecordsNameRowAndCause(t *testing.T) {
	const head = "date,flow\n2020-01-01,1\n2020-01-02,1\n"
	for text, want := range map[string]string{
		head + "2020-01-02,2\n":               "f: row 4, date: 2020-01-02 is a duplicate of the date in row 3",
		head + "2020-01-04,2\n2020-01-03,2\n": "row 5, date: 2020-01-03 is out of order",
		head + "2020-02-30,1\n":               `row 4, date: "2020-02-30" is not a date`,
		head + ",1\n":                         "row 4, date: the date is blank",
		head + "2020-01-03,high\n":            `row 4, flow: "high" is not a number`,
		head + "2020-01-03,1e20\n":            "more than any river",
		head + "2920-01-03,1\n":               "over the limit of 500 years",
		"2020-01-01,0.8,12\n":                 "add a row of column names",
		"date,flow\n":                         "holds no flows",
		"date,flow\n2020-01-01,\n":            "no day has a flow",
		"date,flow\n01/02/2020,1\n":           "set date_order",
		"date,a,b\n2020-01-01,1,2\n":          "name one in columns.flow",
		"date,flow_mm\n2020-01-01,1\n":        "needs the catchment's area",
		"date,stage\n2020-01-01,1\n":          "which is not mean flow",
		"date,q\n2020-01-01,1\n2020-02-01,1\n2020-03-01,1\n2020-04-01,1\n": "31 days apart",
		"station,date,q\na,2020-01-01,1\nb,2020-01-02,1\n":                 "a file of its own",
		"station,id,1\ndataType,parameter,Rainfall\n2020-01-01,1\n":        `row 2: the file holds "Rainfall"`,
		strings.Replace(samples["rdb"], "01-14", "01-13", 1):               "row 7, datetime: 2020-01-13 is a duplicate",
	} {
		if _, err := parse("f", []byte(text), Options{}); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%q: got %v, want %q", text, err, want)
		}
	}
}

func TestOptionsDecide(t *testing.T) {
	o := Options{Units: "l/s", Options: table.Options{DateOrder: "mdy", Columns: map[string]string{"flow": "b"}}}
	r, err := parse("f", []byte("date,a,b\n01/02/2020,1,500\n"), o)
	if err != nil || r.Start.Day() != 2 || r.FlowM3S[0] != 0.5 {
		t.Errorf("got %+v, %v", r, err)
	}
}

// On 1 November 2020 American clocks showed 01:00 twice. The 25 readings of
// that day are 0 to 24, with mean 12; the next day stops at noon.
func TestSubDailyReadingsAreAveraged(t *testing.T) {
	text := "date,time,flow_m3s\n2020-11-01,00:00,0\n2020-11-01,01:00,1\n"
	for hour := 1; hour < 36; hour++ {
		text += fmt.Sprintf("2020-11-%02d,%02d:00,%d\n", 1+hour/24, hour%24, hour+1)
	}
	r, err := parse("f", []byte(text), Options{})
	if err != nil || fmt.Sprint(r.FlowM3S) != "[12 NaN]" {
		t.Errorf("got %+v, %v", r, err)
	}
}

func TestFind(t *testing.T) {
	dir := t.TempDir()
	for _, name := range []string{"027072.csv.gz", "a.1.rdb", "b.csv", "b.txt"} {
		if err := os.WriteFile(filepath.Join(dir, name), nil, 0o644); err != nil {
			t.Fatal(err)
		}
	}
	paths, err := Find(dir, []string{"27072", "a", "a.1"})
	if got := strings.ReplaceAll(fmt.Sprint(paths), dir+string(filepath.Separator), ""); err != nil || got != "[027072.csv.gz  a.1.rdb]" {
		t.Errorf("got %s, %v", got, err)
	}
	if _, err := Find(dir, []string{"b"}); err == nil {
		t.Error("two records of one gauge were accepted")
	}
}

func FuzzParse(f *testing.F) {
	for _, text := range samples {
		f.Add([]byte(text))
	}
	for _, form := range forms {
		f.Add([]byte(form.text(time.Unix(0, 0).UTC(), []float64{1, 2})))
	}
	f.Fuzz(func(t *testing.T, data []byte) {
		r, err := parse("f", data, Options{Station: formGauge, AreaKM2: formAreaKM2, MostMeanM3S: 2, LeastMeanM3S: 1})
		if err != nil {
			return
		}
		for _, q := range r.FlowM3S {
			if q < 0 || math.IsInf(q, 0) || r.Flags != nil && len(r.Flags) != len(r.FlowM3S) {
				t.Fatalf("flow %v, %d flags for %d days", q, len(r.Flags), len(r.FlowM3S))
			}
		}
	})
}
