package terrain

// Passes are compared on a surface that favours the marks of a channel too
// narrow for the cells. Such a channel shows as a dotted line of low cells, and
// a road or a flood bank across it as a barrier one cell thick. So a cell that
// is lower than its neighbours on both sides is deepened, and every cell is
// then drawn most of the way down to its lowest neighbour. The directions
// within a hollow, and all heights that are reported, are those of the real
// surface.
const (
	trenchGain   = 2            // times its depth
	trenchMost   = 3 * perMetre // the most depth that counts
	erodeQuarter = 3            // quarters of the way down
)

const wideSide = side + 6

// passSurface is the working memory for that surface.
type passSurface struct {
	real, deepened [wideSide * wideSide]int32
}

func wideRows(cells *[wideSide * wideSide]int32, row int) (north, here, south *[wideSide]int32) {
	return (*[wideSide]int32)(cells[(row-1)*wideSide:]), (*[wideSide]int32)(cells[row*wideSide:]), (*[wideSide]int32)(cells[(row+1)*wideSide:])
}

// load writes the surface of a block to out.
func (p *passSurface) load(l *lattice, b *block, out *halo) {
	l.copyHeights(p.real[:], b, 3)
	for row := 1; row < wideSide-1; row++ {
		north, here, south := wideRows(&p.real, row)
		_, deepened, _ := wideRows(&p.deepened, row)
		for col := 1; col < wideSide-1; col++ {
			z := here[col]
			banks := max(z, min(here[col-1], here[col+1]), min(north[col], south[col]), min(north[col-1], south[col+1]), min(north[col+1], south[col-1]))
			if deepened[col] = z; z < sea {
				deepened[col] = z - trenchGain*min(banks-z, trenchMost)
			}
		}
	}
	for row := range haloSide {
		north, here, south := wideRows(&p.deepened, row+2)
		line := (*[haloSide]int32)(out[row*haloSide:])
		west, middle := min(north[1], here[1], south[1]), min(north[2], here[2], south[2])
		for col := range line {
			z, east := here[col+2], min(north[col+3], here[col+3], south[col+3])
			if line[col] = z; z < sea {
				line[col] = z - (z-min(west, middle, east))*erodeQuarter>>2
			}
			west, middle = middle, east
		}
	}
}
