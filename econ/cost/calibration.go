package cost

import "errors"

// Calibration brings a model's estimates to the costs of schemes that were built.
// It multiplies the components and adds none, so cost still follows the layout.
type Calibration struct {
	Model      string       `yaml:"model" doc:"The cost model that was fitted. Under another model the calibration is not applied." enum:"jones,retscreen,aggidis,ornl"`
	FittedOn   string       `yaml:"fitted_on" doc:"The projects that it was fitted on, in words."`
	Lengths    [][2]float64 `yaml:"lengths" doc:"Pairs of capacity in kW and a multiplier of the pipeline, leat, line and road, by rising capacity. The end values hold beyond the ends."`
	Plant      [][2]float64 `yaml:"plant" doc:"The same for every other component. Fees and contingency follow the new total."`
	NoPipeline float64      `yaml:"no_pipeline" doc:"A further multiplier of the plant of a scheme with no pipeline, as at a weir." range:"(0,100"`
}

// Validate refuses a calibration that lacks a part.
func (c Calibration) Validate() error {
	if c.Model == "" {
		return errors.New("has no model; name the one that was fitted, such as model: jones")
	}
	if !(c.NoPipeline > 0) {
		return errors.New("has no no_pipeline; 1 leaves such schemes like the others")
	}
	return errors.Join(checkPairs("lengths", c.Lengths), checkPairs("plant", c.Plant))
}

// Calibrated reports whether the book has a calibration of the model that it chooses.
func (b *Book) Calibrated() bool { return b.Calibration != nil && b.Calibration.Model == b.Model }

// apply multiplies the estimates so far.
func (c *Calibration) apply(a *amounts, w *Works, capacityKW float64) {
	lengths := interpolate(c.Lengths, capacityKW)
	plant := interpolate(c.Plant, capacityKW)
	if w.PipelineM == 0 {
		plant *= c.NoPipeline
	}
	for component := range componentCount {
		switch component {
		case pipeline, leat, transmission, accessRoad:
			a[component] *= lengths
		default:
			a[component] *= plant
		}
	}
}
