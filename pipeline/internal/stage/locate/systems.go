package locate

import (
	"fmt"
	"slices"

	"github.com/headrace/headrace/gis/crs"
	"github.com/headrace/headrace/gis/raster"
	"github.com/headrace/headrace/pipeline/internal/survey/input"
)

const (
	britishGridEPSG = 27700
	irishGridEPSG   = 29903
)

// formsUsed returns the forms in which the table gives positions, in their order.
func (t *Table) formsUsed() []form {
	var used [formCount]bool
	for i := range t.positions {
		used[t.positions[i].form] = true
	}
	var forms []form
	for f := asPoint; f < formCount; f++ {
		if used[f] {
			forms = append(forms, f)
		}
	}
	return forms
}

// system returns the CRS that the table would give the results: that of its
// first form of position, unless that is in degrees and its catchments have a
// system. It is unknown if t is nil.
func (t *Table) system() crs.CRS {
	if t == nil {
		return crs.CRS{}
	}
	var own crs.CRS
	if t.catchments != nil {
		own = t.catchments.layer.CRS
	}
	forms := t.formsUsed()
	if len(forms) == 0 {
		return own
	}
	if slices.Contains(forms, asEasting) {
		// A fault is reported when the table is placed.
		if eastings, _, _ := t.systemOf(asEasting, crs.CRS{}); !eastings.Known() {
			return crs.CRS{}
		}
	}
	first, _, _ := t.systemOf(forms[0], crs.CRS{})
	if own.Known() && first.Geographic() {
		return own
	}
	return first
}

// systemOf returns the CRS of one form of position, and whether that had to be
// inferred from the catchments.
func (t *Table) systemOf(f form, results crs.CRS) (system crs.CRS, inferred bool, err error) {
	stated, err := input.StatedCRS(t.inputs.Survey, t.Setting, t.Input)
	switch {
	case err != nil:
	case f == asPoint:
		system = t.shapes.CRS
	case f == asBritishGrid:
		system, err = crs.FromEPSG(britishGridEPSG)
	case f == asIrishGrid:
		system, err = crs.FromEPSG(irishGridEPSG)
	case f == asLonLat && !stated.Geographic():
		system = crs.WGS84()
	case stated.Known():
		system = stated
	case t.catchments == nil:
		system = results
	default:
		system, err = t.inferSystem(results)
		inferred = true
	}
	return system, inferred, err
}

// inferSystem finds the system of eastings that state none. It must put most
// sites beside their own catchments.
func (t *Table) inferSystem(results crs.CRS) (crs.CRS, error) {
	fits := func(c crs.CRS) bool {
		if !c.Known() {
			return false
		}
		n := t.markFar(asEasting, c)
		return 2*min(n.far, n.farIfSwapped) <= n.total
	}
	for _, c := range []crs.CRS{results, t.catchments.layer.CRS} {
		if fits(c) {
			return c, nil
		}
	}
	if c := t.rainfallCRS(); fits(c) {
		return c, nil
	}
	return crs.CRS{}, t.noCRS()
}

// rainfallCRS returns the rainfall grid's system, if it has one. A fault in the
// grid is for the describe stage to report.
func (t *Table) rainfallCRS() crs.CRS {
	in := t.inputs.Survey.Inputs.Rainfall
	g, err := raster.Open(in.Path, raster.Options{Band: in.Band, Variable: in.Variable})
	if err != nil {
		return crs.CRS{}
	}
	defer g.Close()
	return g.CRS
}

func (t *Table) noCRS() error {
	return fmt.Errorf("%s: the coordinate system of easting and northing is not stated, and the other inputs do not show it; set crs or %s.crs, for example to EPSG:27700", t.table.Path, t.Setting)
}

// transformPositions moves every position into the CRS of the results.
func (t *Table) transformPositions(results crs.CRS) error {
	if _, err := input.StatedCRS(t.inputs.Survey, t.Setting, t.Input); err != nil {
		return err
	}
	forms := t.formsUsed()
	systems := make([]crs.CRS, len(forms))
	for i, f := range forms {
		system, inferred, err := t.systemOf(f, results)
		if err != nil {
			return err
		}
		if inferred {
			t.inputs.Notices.Addf("%s states no coordinate system, and was read in %s like the other inputs", t.Setting, system)
		}
		// Eastings in an unknown system can be left as they are, but not mixed with others.
		if f == asEasting && !system.Known() {
			if len(forms) > 1 {
				return t.noCRS()
			}
			return nil
		}
		systems[i] = system
	}
	if t.catchments != nil {
		if _, err := t.inputs.Transform(catchmentsSetting, t.catchments.layer.CRS, results); err != nil {
			return err
		}
	}
	for i, f := range forms {
		if err := t.transformForm(f, systems[i], results); err != nil {
			return err
		}
	}
	return nil
}

func (t *Table) transformForm(f form, from, results crs.CRS) error {
	transform, err := t.inputs.Transform(t.Setting, from, results)
	if err != nil {
		return err
	}
	if err := t.checkAxes(f, from, results); err != nil {
		return err
	}
	for i := range t.positions {
		p := &t.positions[i]
		if p.form != f {
			continue
		}
		if from.Geographic() && !inDegrees(p.Point) {
			p.refuse(fmt.Sprintf("(%.10g, %.10g) is not a longitude and latitude", p.X(), p.Y()))
		} else if p.Point, err = transform.Point(p.Point); err != nil {
			p.refuse(err.Error())
		}
	}
	return nil
}
