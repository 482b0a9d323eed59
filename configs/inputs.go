package configs

import (
	"errors"
	"reflect"

	"github.com/headrace/headrace/configs/internal/settings"
)

// Inputs names the files of a survey.
type Inputs struct {
	Sites       Input `yaml:"sites" doc:"Table or point layer of the sites to appraise."`
	Catchments  Input `yaml:"catchments" doc:"Catchment polygons, joined to the sites on site_id. Without inputs.sites they are the sites, and take the options of that input."`
	Rainfall    Input `yaml:"rainfall" doc:"Grid of mean rainfall, in mm a year unless it states other units."`
	Evaporation Input `yaml:"evaporation" doc:"Grid of potential evaporation, in mm a year unless it states other units."`
	Soil        Input `yaml:"soil" doc:"Grid of winter rain acceptance (WRAP) classes 1 to 5."`
	Geology     Input `yaml:"geology" doc:"Grid of rock classes for the BFI corrections: 1 chalk, 2 impermeable clay or carboniferous limestone, 3 glacial sand and gravel, 0 other."`
	BFI         Input `yaml:"bfi" doc:"Grid of base flow index, which replaces the estimate from soil."`

	BuiltSchemes Input `yaml:"built_schemes" doc:"Table of real projects and what they cost, to which headrace calibrate fits the cost model."`

	TerrainInputs `yaml:",inline"`
	WaterInputs   `yaml:",inline"`
}

// Input is one file, folder or pattern, with the options for reading it. In a
// survey file a plain path stands for an Input with no options.
type Input struct {
	Path      string            `yaml:"path" shorthand:"true" path:"true" doc:"File, folder or pattern, relative to the survey file."`
	CRS       string            `yaml:"crs" doc:"Coordinate system of the file. For a grid it replaces the one that the file states; for other inputs it applies only where the file states none."`
	Layer     string            `yaml:"layer" doc:"Layer of a GeoPackage or zip file."`
	Band      int               `yaml:"band" range:"0," doc:"Band of a grid, counted from 1; 0 leaves it to the file."`
	Variable  string            `yaml:"variable" doc:"Variable of a NetCDF file."`
	Units     string            `yaml:"units" doc:"Units of a grid's values, such as mm/day; of a flow record, such as l/s; or of the heads and lengths of sites and weirs, m or ft."`
	Nodata    *float64          `yaml:"nodata" doc:"Value that marks a grid cell without data."`
	ValidMin  *float64          `yaml:"valid_min" doc:"Least stored value of a grid that is data; lower ones are fill codes."`
	ValidMax  *float64          `yaml:"valid_max" doc:"Greatest stored value of a grid that is data; higher ones are fill codes."`
	Sheet     string            `yaml:"sheet" doc:"Sheet of a workbook."`
	Columns   map[string]string `yaml:"columns" doc:"The file's own name for a column, such as {site_id: Station}."`
	HeaderRow int               `yaml:"header_row" range:"0," doc:"Row of a table that holds the column names, counted from 1; 0 finds it."`
	Encoding  string            `yaml:"encoding" doc:"Text encoding, such as windows-1250."`
	Delimiter string            `yaml:"delimiter" doc:"Character between the cells of a text table."`
	Decimal   string            `yaml:"decimal" doc:"Decimal mark of a table's numbers: a point or a comma."`
	DateOrder string            `yaml:"date_order" doc:"Order of day, month and year in the dates of a flow record: dmy, mdy or ymd."`
	Credit    string            `yaml:"credit" doc:"Credit for the data, as the report shows it."`
}

// Given reports whether the survey names this input.
func (in Input) Given() bool { return in.Path != "" }

// Validate refuses options without a path.
func (in Input) Validate() error {
	if !in.Given() && !reflect.ValueOf(in).IsZero() {
		return errors.New("has options but no path")
	}
	if in.ValidMin != nil && in.ValidMax != nil && *in.ValidMin > *in.ValidMax {
		return errors.New("has a valid_min above its valid_max; swap them")
	}
	return nil
}

// Files returns every file, folder or pattern that the settings name, by its
// setting: "inputs.rainfall.path" and so on.
func (s *Survey) Files() map[string]string {
	files, seen := map[string]string{}, map[string]bool{}
	settings.Paths(reflect.ValueOf(s).Elem(), "", func(setting, path string) { files[setting], seen[path] = path, true })
	cases, _ := s.Cases() // whoever runs them reports their faults
	for _, c := range cases {
		settings.Paths(reflect.ValueOf(c.Settings).Elem(), "scenarios."+c.Name, func(setting, path string) {
			if !seen[path] {
				files[setting], seen[path] = path, true
			}
		})
	}
	return files
}
