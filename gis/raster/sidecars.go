package raster

import (
	"fmt"
	"path/filepath"
	"strings"

	"github.com/headrace/headrace/gis/raster/internal/archive"
	"github.com/headrace/headrace/gis/raster/internal/source"
	"github.com/headrace/headrace/gis/raster/internal/tiff"
	"github.com/headrace/headrace/gis/raster/internal/vrt"
)

// readSidecars adds what the files beside an image say, in GDAL's order of
// precedence: .aux.xml, then the file itself, then a world file or a .prj.
func (in *input) readSidecars(e archive.Entry, im *source.Image) error {
	base := e.Base()
	stem := strings.TrimSuffix(base, filepath.Ext(base))
	for _, sidecar := range []struct {
		names []string
		need  func() bool
		read  func(source.File, *source.Image) error
	}{
		{names: []string{base + ".aux.xml"}, need: func() bool { return true }, read: in.readAuxiliary},
		{names: []string{stem + ".tfw", base + "w", stem + ".wld"}, need: func() bool { return im.Transform == nil }, read: readWorldFile},
		{names: []string{stem + ".prj", base + ".prj"}, need: func() bool { return !im.CRS.Known() }, read: in.readProjection},
		{names: []string{base + ".msk"}, need: func() bool { return im.Mask == nil }, read: readMask},
	} {
		if !sidecar.need() {
			continue
		}
		f, err := e.Sidecar(sidecar.names...)
		if f != nil && f.Size() > 0 {
			err = sidecar.read(f, im)
		}
		if err != nil {
			return fmt.Errorf("its sidecar %s: %w", sidecar.names[0], err)
		}
	}
	return nil
}

func (in *input) readAuxiliary(f source.File, im *source.Image) error {
	d, err := vrt.Parse(f)
	if err != nil {
		return err
	}
	for _, b := range d.SidecarBands {
		if b.Number >= 1 && b.Number <= len(im.Bands) {
			b.Override(&im.Bands[b.Number-1])
		}
	}
	in.setCRS(im, d.SRS)
	t, err := d.Transform()
	if t != nil {
		im.Transform = t
	}
	return err
}

// readWorldFile reads six terms that place the centre of the first cell.
func readWorldFile(f source.File, im *source.Image) error {
	text, err := source.Text(f)
	if err != nil {
		return err
	}
	w, err := vrt.SixNumbers(strings.Fields(strings.ReplaceAll(string(text), ",", ".")))
	if err != nil {
		return err
	}
	im.Transform = &[6]float64{w[4] - (w[0]+w[2])/2, w[0], w[2], w[5] - (w[1]+w[3])/2, w[1], w[3]}
	return nil
}

func (in *input) readProjection(f source.File, im *source.Image) error {
	text, err := source.Text(f)
	in.setCRS(im, string(text))
	return err
}

func (in *input) setCRS(im *source.Image, text string) {
	text = strings.TrimSpace(text)
	if text == "" {
		return
	}
	if same, ok := in.projections[text]; ok {
		im.CRS = same.CRS
		im.CRSProblem = same.CRSProblem
		return
	}
	im.SetCRS(text)
	in.projections[text] = &source.Image{CRS: im.CRS, CRSProblem: im.CRSProblem}
}

func readMask(f source.File, im *source.Image) error {
	mask, err := tiff.Decode(f)
	if err != nil {
		return err
	}
	if mask.Cols != im.Cols || mask.Rows != im.Rows {
		return fmt.Errorf("the mask has %d by %d cells and the grid %d by %d; remove it or make it again", mask.Cols, mask.Rows, im.Cols, im.Rows)
	}
	if len(mask.Bands) > 1 {
		return source.Unsupported("a mask for each band")
	}
	im.Mask = mask
	return nil
}
