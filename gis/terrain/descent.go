package terrain

// descend points every land cell at its steepest neighbour. A cell with no
// lower neighbour is left as a pit, and a cell on the shore is an outlet.
func (l *lattice) descend(pool workerPool) error {
	return eachBlock(pool, l, func(h *halo, b *block) {
		h.load(l, b)
		for row := range side {
			descendRow(h, row, l.rowSize(b, row), (*[side]flow)(b.flow[row*side:]))
		}
	})
}

func descendRow(h *halo, row int, s size, out *[side]flow) {
	// A gradient is a whole number with the direction in its low three bits,
	// so the steepest is found without a branch. Ties go to the lowest direction.
	shortest := min(s.widthM, s.heightM)
	weight := func(d flow) int64 { return max(1, int64(shortest/s.stepM(d)*(1<<20))) << 3 }
	alongRow := weight(toEast)
	alongCol := weight(toSouth)
	diagonal := weight(toSouthEast)
	north, here, south := h.rows(row)
	for col := range side {
		z := here[col+1]
		if z >= sea {
			out[col] = dry
			continue
		}
		e := here[col+2]
		w := here[col]
		s := south[col+1]
		n := north[col+1]
		se := south[col+2]
		nw := north[col]
		sw := south[col]
		ne := north[col+2]
		steepest := max(
			int64(z-e)*alongRow+int64(7-toEast),
			int64(z-w)*alongRow+int64(7-toWest),
			int64(z-s)*alongCol+int64(7-toSouth),
			int64(z-n)*alongCol+int64(7-toNorth),
			int64(z-se)*diagonal+int64(7-toSouthEast),
			int64(z-nw)*diagonal+int64(7-toNorthWest),
			int64(z-sw)*diagonal+int64(7-toSouthWest),
			int64(z-ne)*diagonal+int64(7-toNorthEast),
		)
		f := flow(7 - (steepest & 7))
		if steepest < 8 {
			f = pit
		}
		if highest := max(e, w, s, n, se, nw, sw, ne); highest >= sea {
			switch {
			case e == sea || w == sea || s == sea || n == sea || se == sea || nw == sea || sw == sea || ne == sea:
				f = outlet
			case f == pit:
				f = outlet | atEdge
			default:
				f |= atEdge
			}
		}
		out[col] |= f
	}
}
