package terrain

import (
	"fmt"
	"math"

	"github.com/headrace/headrace/gis/internal/units"
)

// A seam is refused when the step across it is, on average, both this high and
// this many times the steps on either side. No natural cliff follows the edge
// of a tile for so many cells.
const (
	seamStepM    = 5
	seamContrast = 5
	seamCells    = 20
)

// checkSeams refuses neighbouring tiles that do not meet, as when one is in
// feet or on another datum. The step between them would pass for head.
func (m *Mosaic) checkSeams(pool workerPool, l *lattice) error {
	return each(pool, len(m.tiles), func(_ *struct{}, i int) error {
		t := &m.tiles[i]
		for _, s := range []seam{
			{col: t.Col, row: t.Row, cells: t.Rows, outCol: -1},
			{col: t.Col + t.Cols - 1, row: t.Row, cells: t.Rows, outCol: 1},
			{col: t.Col, row: t.Row, cells: t.Cols, outRow: -1},
			{col: t.Col, row: t.Row + t.Rows - 1, cells: t.Cols, outRow: 1},
		} {
			if err := m.checkSeam(l, t, s); err != nil {
				return err
			}
		}
		return nil
	})
}

// A seam is one side of a tile: its first cell, its length, and the way out.
type seam struct{ col, row, cells, outCol, outRow int }

func (m *Mosaic) checkSeam(l *lattice, t *placedTile, s seam) error {
	var n, across, beside, inner, outer, worst float64
	var worstCol, worstRow int
	for k := range s.cells {
		col := s.col + k*s.outRow*s.outRow
		row := s.row + k*s.outCol*s.outCol
		var z [4]float64
		for j := range z {
			z[j] = float64(l.height(l.cellAt(col+(j-1)*s.outCol, row+(j-1)*s.outRow)))
		}
		if max(z[0], z[1], z[2], z[3]) >= float64(sea) {
			continue
		}
		step := math.Abs(z[2] - z[1])
		n++
		across += step
		inner += z[1]
		outer += z[2]
		beside += (math.Abs(z[1]-z[0]) + math.Abs(z[3]-z[2])) / 2
		if step > worst {
			worst = step
			worstCol = col + s.outCol
			worstRow = row + s.outRow
		}
	}
	if n < seamCells || across < n*seamStepM*cmPerM || across < seamContrast*beside {
		return nil
	}
	other := m.otherTile(t, worstCol, worstRow)
	cure := "check that they have the same units and vertical datum"
	for name, ratio := range map[string]float64{t.Name: inner / outer, other: outer / inner} {
		if math.Abs(ratio*units.FootM-1) < 0.1 {
			cure = name + " seems to be in feet; convert it, or state its unit with gdal_edit.py -units ft"
		}
	}
	return fmt.Errorf("%s and %s disagree by %.0f m on average along their common edge, near %s: %s",
		t.Name, other, across/n/cmPerM, m.describe(worstCol, worstRow), cure)
}
