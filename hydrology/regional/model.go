package regional

import (
	"bytes"
	"compress/gzip"
	_ "embed"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"slices"
	"sync"

	"github.com/headrace/headrace/hydrology/flow"
)

const (
	modelFormat  = "headrace flow model"
	modelVersion = 1
)

// Model is a regional model of mean flow, BFI and duration curves. It holds
// coefficients alone, and no gauge's position or flows.
type Model struct{ file modelFile }

type modelFile struct {
	Format   string        `json:"format"`
	Version  int           `json:"version"`
	About    About         `json:"about"`
	Region   region        `json:"region"`
	Family   flow.Family   `json:"family"`
	Classes  []seasonClass `json:"season_classes"`
	Variants []variant     `json:"variants"`
}

// About says where a model came from and how well it did.
type About struct {
	Name   string   `json:"name"`
	Credit []string `json:"credit,omitempty"`
	// Accuracy has an entry for each method that was cross-validated.
	Accuracy []Accuracy `json:"accuracy,omitempty"`
}

// Accuracy is how a method did on gauges that it had not seen. An error is the
// median of |estimate / observed - 1|. A measure is left out where no
// gauge could give it.
type Accuracy struct {
	Method     string             `json:"method"`
	Gauges     int                `json:"gauges"`
	Validation string             `json:"validation"`
	Measures   map[string]float64 `json:"measures"`
}

// About returns the model's name, credits and measured accuracy.
func (m *Model) About() About { return m.file.About }

// WithAbout returns the model under another description.
func (m *Model) WithAbout(a About) *Model {
	out := *m
	out.file.About = a
	return &out
}

// MarshalJSON gives the model file that [ParseModel] reads.
func (m *Model) MarshalJSON() ([]byte, error) { return json.Marshal(m.file) }

// ParseModel reads a model file.
func ParseModel(text []byte) (*Model, error) {
	m := new(Model)
	f := &m.file
	err := json.Unmarshal(bytes.TrimPrefix(text, []byte("\ufeff")), f)
	switch {
	case f.Version > modelVersion:
		return nil, fmt.Errorf("the model has format version %d and this program reads up to %d; upgrade Headrace", f.Version, modelVersion)
	case err == nil && (f.Format != modelFormat || f.Version < 1):
		err = errors.New("it does not state the format and version of one")
	case err == nil:
		err = f.prepare()
	}
	if err != nil {
		return nil, fmt.Errorf("not a whole flow model (%w); name the model.json that headrace calibrate wrote", err)
	}
	return m, nil
}

// prepare checks the coefficients, and undoes their rounding.
func (f *modelFile) prepare() error {
	if err := f.Family.Normalise(); err != nil {
		return err
	}
	for i := range f.Classes {
		s := &f.Classes[i].Seasons
		if slices.ContainsFunc(s[:], func(row [12]float64) bool { return slices.Min(row[:]) < 0 || slices.Max(row[:]) > 1 }) {
			return fmt.Errorf("season class %d has a share outside 0 to 1", i+1)
		}
		s.Balance()
	}
	if len(f.Variants) == 0 {
		return errors.New("it has no variants")
	}
	for i := range f.Variants {
		v := &f.Variants[i]
		for _, n := range variantNames {
			if n.name == v.Name {
				v.needs = n.needs
				v.method = "regional-" + n.name
			}
		}
		if v.method == "" || v.Surface.Form.RangeKM <= 0 || v.Scales[descriptorCount-1].Name == "" {
			return fmt.Errorf("variant %q is unknown or incomplete", v.Name)
		}
	}
	return nil
}

// variantFor returns the best variant that a catchment has the layers for, or nil.
func (m *Model) variantFor(c *Catchment) *variant {
	layers, hasBasics := c.layers()
	for i := range m.file.Variants {
		if v := &m.file.Variants[i]; hasBasics && v.suits(c, layers) {
			return v
		}
	}
	return nil
}

// britain.json.gz is written by pipeline/internal/refit: see docs/evidence/flows.md.
//
//go:embed britain.json.gz
var britainPacked []byte

func britainJSON() ([]byte, error) {
	r, err := gzip.NewReader(bytes.NewReader(britainPacked))
	if err != nil {
		return nil, err
	}
	return io.ReadAll(r)
}

var britain = sync.OnceValues(func() (*Model, error) {
	text, err := britainJSON()
	if err != nil {
		return nil, err
	}
	return ParseModel(text)
})

// Britain returns the model fitted on the gauges of Great Britain.
func Britain() (*Model, error) { return britain() }

// HasSeasons reports whether the model was fitted on enough daily records to
// give monthly curves.
func (m *Model) HasSeasons() bool { return len(m.file.Classes) > 0 }
