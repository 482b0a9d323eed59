package records

import (
	"fmt"
	"math"
	"math/rand/v2"
	"os"
	"path/filepath"
	"strings"
	"testing"
	"time"
)

// Every form is written for gauge 01234567, which drains 43.2 km². There 1 m³/s
// is 2 mm a day, 86.4 Ml a day, 1000 l/s and 1/0.3048³ ft³/s.
const (
	formGauge   = "01234567"
	formAreaKM2 = 43.2
)

// A form is a publisher's file. Its row is written once for each day, with the
// date and the flow in place of the names in braces.
type form struct{ file, head, row string }

const eaHead = `"measure","dateTime","date","value","completeness","quality","qcode"` + "\n"

func eaRow(series, clock, value string) string {
	return `"http://example.org/measures/01234567-` + series + `-qualified","{date}T` + clock + `:00","{date}","` + value + `","","Good",""` + "\n"
}

var forms = map[string]form{
	"plain":  {"1234567.csv", "date,flow_m3s\n", "{date},{m3s}\n"},
	"depths": {"1234567.csv", "date,flow (mm/day)\n", "{date},{mm}\n"},
	"NRFA":   {"01234567_gdf.csv", "file,timestamp,2020-01-01T00:00:00\nstation,id,01234567\ndataType,parameter,Flow\ndataType,units,m3/s\n", "{date},{m3s}\n"},
	"GRDC":   {"download.Cmd.txt", "# GRDC-No.:  01234567\n# Unit of measure:  m\xb3/s\nYYYY-MM-DD;hh:mm; Value\n", "{date};--:--;   {m3s}\n"},
	"EA daily, among other series": {"Mill-flow-daily.csv", eaHead,
		eaRow("flow-m-86400-m3s", "09:00", "{m3s}") + eaRow("flow-max-86400-m3s", "09:00", "99") + eaRow("level-max-86400-m", "09:00", "0.4")},
	"EA sub-daily": {"Mill-flow.csv", eaHead, eaRow("flow-i-43200-m3s", "00:00", "{m3s}") + eaRow("flow-i-43200-m3s", "12:00", "{m3s}")},
	"KiWIS": {"tsvalues.csv", "#station_id;77\n#station_no;01234567\n#stationparameter_name;Flow\n#ts_name;Day.Mean\n#ts_unitsymbol;m³/s\n#Timestamp;Value;Quality Code\n",
		"{date}T09:00:00.000Z;{m3s};50\n"},
	"Bureau of Meteorology": {"csv.w1.csv", "#Station Number,01234567\n#Parameter Type Name,Water Course Discharge\n#Unit Symbol,cumec\n#Timestamp , Value , Quality Code,Interpolation Type\n",
		"{date}T00:00:00.000+10:00,{m3s},10,603\n"},
	"Australian reference stations": {"01234567_daily_ts.csv", "#,\"Daily streamflow\"\nDate,Flow (ML),Bureau QCode\n", "{date},{mld},A\n"},
	"Canada": {"Daily__Jan-1-2020.csv", "Daily Discharge (m3/s) (PARAM = 1) and Daily Water Level (m) (PARAM = 2)\n ID,PARAM,Date,Value,SYM\n",
		"01234567,1,{y}/{m}/{d},{m3s},\n01234567,2,{y}/{m}/{d},3.4,\n"},
	"Canada, by day of the year": {"Daily.csv", " ID,PARAM,YEAR,DD,Value,SYM\n", "01234567,1,{y},{doy},{m3s},\n"},
	"Canada, two stations":       {"Daily.csv", " ID,PARAM,Date,Value,SYM\n", "other,1,{date},7,\n01234567,1,{date},{m3s},\n"},
	"Canada, GeoMet":             {"items.csv", "STATION_NUMBER,DATE,LEVEL,DISCHARGE,DISCHARGE_SYMBOL_EN\n", "01234567,{date},3.4,{m3s},\n"},
	"USGS RDB":                   {"dv.txt", "agency_cd\tsite_no\tdatetime\t1_00060_00003\t1_00060_00003_cd\n5s\t15s\t20d\t14n\t10s\n", "USGS\t01234567\t{date}\t{cfs}\tA\n"},
	"USGS dataretrieval":         {"dv.csv", "datetime,00060_Mean,00060_Mean_cd,00065_Mean,site_no\n", "{date} 00:00:00+00:00,{cfs},A,3,01234567\n"},
	"USGS Water Data": {"daily.csv", "monitoring_location_id,parameter_code,statistic_id,time,value,unit_of_measure\n",
		"USGS-01234567,00065,00003,{date},3,ft\nUSGS-01234567,00060,00003,{date},{cfs},ft^3/s\n"},
	"Hydroportail": {"01234567_QmnJ(n=1).csv", `"Date (TU)","Valeur (en l/s)","Statut","Qualification","Méthode"` + "\n", `{date}T00:00:00.000Z,"{ls}","12",20,8` + "\n"},
	"Hub'Eau":      {"obs_elab.csv", "code_station;date_obs_elab;resultat_obs_elab;date_prod;grandeur_hydro_elab\n", "01234567;{date};{ls};2024-01-01;QmnJ\n"},
	"Caravan":      {"camels_01234567.csv", "date,total_precipitation_sum,streamflow\n", "{date},4.1,{mm}\n"},
	"LamaH":        {"ID_1234567.csv", "YYYY;MM;DD;qobs;ckhs\n", "{y};{m};{d};{m3s};1\n"},
	"CAMELS-US":    {"01234567_streamflow_qc.txt", "", "01234567 {y} {m} {d}   {cfs} A\n"},
	"CAMELS-GB":    {"CAMELS_GB_hydromet_timeseries_01234567_19701001-20150930.csv", "date,precipitation,discharge_spec,discharge_vol\n", "{date},4,{mm},{m3s}\n"},
	"CAMELS-CH":    {"CAMELS_CH_obs_based_01234567.csv", "date;discharge_vol(m3/s);discharge_spec(mm/d);waterlevel(m)\n", "{date};{m3s};{mm};400\n"},
	"CAMELS-DE":    {"CAMELS_DE_hydromet_timeseries_01234567.csv", "date,discharge_vol_obs,discharge_spec_obs,water_level_obs\n", "{date},{m3s},{mm},1\n"},
	"CAMELS-FR":    {"CAMELS_FR_tsd_01234567.csv", "# Daily series\ntsd_date;tsd_q_l;tsd_q_mm;tsd_prec\n", "{y}{m}{d};{ls};{mm};4\n"},
	"CAMELS-BR":    {"01234567_streamflow_m3s.txt", "year month day streamflow_m3s qual_control_by_ana qual_flag\n", "{y} {m} {d} {m3s} 1 1\n"},
	"CAMELS-SE":    {"catchment_id_01234567_MILL.csv", "Year,Month,Day,Qobs_m3s,Qobs_mm,Pobs_mm\n", "{y},{m},{d},{m3s},{mm},4\n"},
	"CAMELS-AUS":   {"streamflow_MLd.csv", "year,month,day,912101A,01234567\n", "{y},{m},{d},7,{mld}\n"},
	"CAMELS-CL":    {"2_CAMELScl_streamflow_m3s.txt", "\"gauge_id\"\t\"1001\"\t\"01234567\"\n", "\"{date}\"\t\"7\"\t\"{m3s}\"\n"},
}

func (f form) text(start time.Time, flowsM3S []float64) string {
	var text strings.Builder
	text.WriteString(f.head)
	for i, q := range flowsM3S {
		day := start.AddDate(0, 0, i)
		text.WriteString(strings.NewReplacer(
			"{date}", day.Format(time.DateOnly), "{y}", day.Format("2006"), "{m}", day.Format("01"), "{d}", day.Format("02"),
			"{doy}", fmt.Sprint(day.YearDay()),
			"{m3s}", fmt.Sprintf("%.3f", q),
			"{ls}", fmt.Sprintf("%.0f", 1000*q),
			"{mm}", fmt.Sprintf("%.3f", 2*q),
			"{mld}", fmt.Sprintf("%.4f", 86.4*q),
			"{cfs}", fmt.Sprintf("%.6f", q/(0.3048*0.3048*0.3048)),
		).Replace(f.row))
	}
	return text.String()
}

func folder(t *testing.T, files map[string]string) string {
	dir := t.TempDir()
	for name, text := range files {
		if err := os.WriteFile(filepath.Join(dir, name), []byte(text), 0o644); err != nil {
			t.Fatal(err)
		}
	}
	return dir
}

// The flows lie between 1 and 100 with three decimals, so none shows its decimal mark.
func TestOneSeriesInEveryFormIsFoundAndReadAlike(t *testing.T) {
	for seed := range uint64(5) {
		random := rand.New(rand.NewPCG(seed, 0))
		start := time.Date(1950, 1, 1+random.IntN(25000), 0, 0, 0, 0, time.UTC)
		want := make([]float64, 40+random.IntN(400))
		for i := range want {
			want[i] = float64(1000+random.IntN(99000)) / 1000
		}
		for name, f := range forms {
			paths, err := Find(folder(t, map[string]string{f.file: f.text(start, want)}), []string{"9", formGauge})
			if err != nil || paths[0] != "" || paths[1] == "" {
				t.Errorf("%s: found %q, %v", name, paths, err)
				continue
			}
			r, err := Read(paths[1], Options{Station: formGauge, AreaKM2: formAreaKM2})
			if err != nil || !r.Start.Equal(start) || len(r.FlowM3S) != len(want) || strings.Contains(fmt.Sprint(r.Notices), "no unit") {
				t.Errorf("%s, seed %d: got %.200v, %v", name, seed, fmt.Sprint(r), err)
				continue
			}
			for i, q := range r.FlowM3S {
				if !(math.Abs(q-want[i]) < 1e-6) {
					t.Fatalf("%s, seed %d: day %d has %g m³/s, want %g", name, seed, i, q, want[i])
				}
			}
		}
	}
}

func TestOnlyMeanFlowsAreReadWhateverTheUnitsOption(t *testing.T) {
	for _, f := range []form{
		{head: " ID,PARAM,Date,Value,SYM\n", row: "a,2,{date},3.4,\n"},
		{head: " ID,Date,Parameter/Paramètre,Value/Valeur\n", row: "a,{date},water level/niveau,3.4\n"},
		{head: eaHead, row: eaRow("level-i-900-m", "09:00", "0.4")},
		{head: eaHead, row: eaRow("flow-max-86400-m3s", "09:00", "0.4")},
		{head: "#stationparameter_name;S\n#Timestamp;Value\n", row: "{date};0.4\n"},
		{head: "#Unit Symbol,m\n#Timestamp,Value\n", row: "{date},0.4\n"},
		{head: "Date (TU),Valeur (en mm),Statut\n", row: "{date},400,12\n"},
		{head: "datetime,00065_Mean,00065_Mean_cd\n", row: "{date},3,A\n"},
		{head: "date,rainfall (mm/day)\n", row: "{date},3\n"},
	} {
		text := f.text(time.Date(2020, 1, 1, 0, 0, 0, 0, time.UTC), []float64{1, 2})
		_, err := parse("f", []byte(text), Options{Units: "m3/s", AreaKM2: 1})
		if err == nil || !strings.Contains(err.Error(), "download the gauge's") {
			t.Errorf("%q: got %v", text, err)
		}
	}
}

func TestNegativeFlowsAreGapsUnlessMany(t *testing.T) {
	for _, c := range []struct {
		negatives int
		step      float64
		want      string
	}{{10, 1, "10 negative flow(s), the first in row 2, were taken as gaps"}, {11, 1, "too many"}, {50, 0, "50 negative"}} {
		flows := make([]float64, 100)
		for i := range c.negatives {
			flows[i] = -1 - c.step*float64(i)
		}
		r, err := parse("f", []byte(forms["plain"].text(time.Unix(0, 0).UTC(), flows)), Options{})
		if got := fmt.Sprint(r, err); !strings.Contains(got, c.want) || (err == nil && !math.IsNaN(r.FlowM3S[0])) {
			t.Errorf("%d negative flows: got %s", c.negatives, got)
		}
	}
}

func TestIDInsideAFileOutranksItsName(t *testing.T) {
	nrfa := func(id string) string { return "station,id," + id + "\n2020-01-01,1\n" }
	dir := folder(t, map[string]string{
		"1.csv": nrfa("2"), "3.csv": nrfa("99"),
		"4_gdf.csv": nrfa("4"), "4_cdr.csv": "station,id,4\ndataType,parameter,Rainfall\n2020-01-01,1\n",
	})
	m, err := MatchFiles(dir, []string{"1", "2", "3", "4"})
	if err != nil {
		t.Fatal(err)
	}
	for i, want := range []string{".", "1.csv", "3.csv", "4_gdf.csv"} {
		disagrees := strings.Contains(fmt.Sprint(m[i].Notices), "named after gauge 1 but states that it is of gauge 2")
		if filepath.Base(m[i].Path) != want || disagrees != (i < 2) {
			t.Errorf("gauge %d: got %v", i+1, m[i])
		}
	}
	r, err := Read(m[2].Path, Options{Station: "3"})
	if err != nil || !strings.Contains(fmt.Sprint(r.Notices), "of station 99, and is used for gauge 3") {
		t.Errorf("got %v, %v", r, err)
	}
}

func FuzzMatchFiles(f *testing.F) {
	for _, form := range forms {
		f.Add(form.file, form.text(time.Unix(0, 0).UTC(), []float64{1, 2}))
	}
	path := filepath.Join(f.TempDir(), "record")
	f.Fuzz(func(t *testing.T, name, text string) {
		ids := []string{formGauge, "a-1"}
		if err := os.WriteFile(path, []byte(text), 0o644); err != nil {
			t.Fatal(err)
		}
		named := idWithin(stem(name), ids)
		if inside := gaugesInside(path, ids, named >= 0); named >= len(ids) || len(inside) > len(ids) {
			t.Fatalf("gauge %d by name, and %v inside", named, inside)
		}
	})
}
