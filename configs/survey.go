package configs

import "github.com/headrace/headrace/configs/internal/settings"

// surveyVersion is the newest survey file format that this build reads.
const surveyVersion = 1

// Survey is the resolved content of a survey file. Treat it as read-only once
// loaded; [Survey.With] gives a changed copy.
type Survey struct {
	Version int        `yaml:"version" doc:"Format version of the survey file; 1 where absent." range:"1,"`
	Preset  string     `yaml:"preset" doc:"The method and prices that the survey starts from." enum:"uk-1987,gb-2025,generic"`
	Include []Included `yaml:"include" doc:"Files of settings, such as a calibration's costs.yaml, that lie over the preset and under this file."`
	Title   string     `yaml:"title" doc:"The survey's name, as the report shows it."`
	CRS     string     `yaml:"crs" doc:"Coordinate system of the inputs that state none, such as EPSG:27700."`
	Inputs  Inputs     `yaml:"inputs" doc:"The files that the survey reads."`

	Discovery   `yaml:",inline"`
	Water       `yaml:",inline"`
	Screening   Screening `yaml:"screening" doc:"The limits that a site must meet."`
	Engineering `yaml:",inline"`
	Economics   `yaml:",inline"`
	Output      Output `yaml:"output" doc:"What the run folder holds."`
	Gates       Gates  `yaml:"gates" doc:"Checks that a result must pass before it replaces the last one."`

	file    string
	notices []string
	places  settings.Places
}

// File returns the path of the file that the survey was loaded from.
func (s *Survey) File() string { return s.file }

// Notices returns what had to be assumed to read the file.
func (s *Survey) Notices() []string { return s.notices }

// Errorf returns a fault in a setting, such as "inputs.rainfall", that names
// the file and line where it was written.
func (s *Survey) Errorf(setting, format string, args ...any) error {
	return s.places.Of(setting).Errorf(setting, format, args...)
}
