package records

// This file holds what is peculiar to each publisher. The rules that use it are general.

// The usual names of each column, the likeliest first.
var (
	dateNames = []string{"datetime", "date", "yyyy-mm-dd", "timestamp", "date_obs_elab", "datum", "fecha", "data", "day", "time"}
	yearNames = []string{"year", "yyyy"}
	// In a table with a column of years, mm is the month and no unit.
	monthNames = []string{"month", "mm"}
	dayNames   = []string{"day", "dd"}
	flowNames  = []string{"flow", "flow_m3s", "discharge_m3s", "discharge_vol", "discharge", "streamflow", "gdf", "q", "q_m3s", "calculated", "value"}
	flagNames  = []string{"flag", "flags", "quality", "qualifier", "quality_code", "quality_code_name", "symbol", "sym", "qualification"}
	unitNames  = []string{"unit", "units", "unit_of_measure", "unit_name", "ts_unitsymbol", "ts_unitname", "unit_symbol"}

	stationNames = []string{"site_no", "site_id", "station_id", "gauge_id", "station_no", "station_number", "monitoring_location_id", "code_station", "station"}
	// seriesNames are the columns, or the keys of a preamble, that say what was measured.
	seriesNames = []string{
		"measure", "param", "parameter", "parameter/paramètre", "parameter_code", "parameter_name", "variable", "statistic_id",
		"stationparameter_name", "parametertype_name", "ts_name", "ts_shortname", "timeseries_name", "grandeur_hydro_elab", "grandeur_hydro",
	}
)

// Words in the name of a column or a series.
var (
	flowWords  = []string{"flow", "flows", "discharge", "streamflow", "runoff", "q", "qobs", "abfluss", "durchfluss", "debit", "débit", "caudal", "portata", "00060"}
	valueWords = []string{"value", "valeur", "wert", "valor", "valore"}
	otherWords = []string{
		"level", "levels", "waterlevel", "stage", "height", "depth", "elevation", "niveau", "hauteur", "wasserstand", "nivel", "livello", "00065",
		"rain", "rainfall", "precip", "precipitation", "temperature", "velocity",
	}
	extremeWords = []string{"max", "min", "maximum", "minimum", "dailymax", "dailymin", "daymax", "daymin"}
	meanWords    = []string{"mean", "dailymean", "daymean", "86400"}
	// remarkWords mark a column that is about the flow, and does not hold it.
	remarkWords = []string{"cd", "code", "flag", "symbol", "quality", "qualifier"}
)

// seriesCodes spells out the codes in a column of series, by the column's name.
var seriesCodes = map[string]map[string]string{
	// The Water Survey of Canada.
	"param": {"1": "flow m3/s", "2": "level"},
	"parameterparamètre": {
		"6": "mean flow m3/s", "47": "flow m3/s", "3": "level", "46": "level", "discharge/débit": "flow m3/s",
	},
	// The USGS.
	"statisticid": {"00001": "maximum", "00002": "minimum", "00003": "mean"},
	// KiWIS.
	"stationparametername": {"s": "level", "sg": "level", "h": "level", "w": "level"},
	// Hub'Eau, which serves the records of Hydroportail.
	"grandeurhydro": {"q": "flow l/s", "h": "level"},
	"grandeurhydroelab": {
		"qmj": "mean flow l/s", "qmnj": "mean flow l/s", "qmm": "monthly flow l/s",
		"qixnj": "maximum flow", "qinnj": "minimum flow", "qixm": "maximum flow", "qinm": "minimum flow", "hixnj": "level", "hixm": "level",
	},
}

// A layout is a table whose unit is in its publisher's documents and not in the file.
type layout struct {
	flow     string   // the column of flows
	with     []string // other columns that tell the layout from a plain table
	unit     string
	unsorted bool // the publisher serves rows in any order
}

var layouts = []layout{
	{flow: "streamflow", with: []string{"total_precipitation_sum"}, unit: "mm/d"},            // Caravan
	{flow: "qobs", with: []string{"yyyy", "mm", "dd"}, unit: "m3/s"},                         // LamaH
	{flow: "discharge_vol", unit: "m3/s"},                                                    // CAMELS-GB
	{flow: "discharge_vol (m3/s)", unit: "m3/s"},                                             // CAMELS-CH
	{flow: "discharge_vol_obs", unit: "m3/s"},                                                // CAMELS-DE
	{flow: "discharge_spec", unit: "mm/d"},                                                   // CAMELS-GB
	{flow: "tsd_q_l", unit: "l/s"},                                                           // CAMELS-FR
	{flow: "qobs", with: []string{"catch_id"}, unit: "m3/s"},                                 // CAMELS-DK
	{flow: "flow (ML)", with: []string{"bureau_qcode"}, unit: "Ml/d"},                        // Bureau of Meteorology, reference stations
	{flow: "discharge", with: []string{"discharge_symbol_en"}, unit: "m3/s", unsorted: true}, // Water Survey of Canada, GeoMet
	{flow: "value", with: []string{"monitoring_location_id"}, unsorted: true},                // USGS Water Data
	{flow: "resultat_obs_elab", unit: "l/s"},                                                 // Hub'Eau, daily
	{flow: "resultat_obs", unit: "l/s"},                                                      // Hub'Eau, sub-daily
}
