package terrain

// Passes are compared on a surface that favours the marks of a channel too
// narrow for the cells. Such a channel shows as a dotted line of low cells, and
// a road, a flood bank or a gorge as a short barrier across it. So a cell that
// is lower than its neighbours on both sides is deepened, and then, a few times
// over, every cell is drawn halfway down to its lowest neighbour. The directions
// within a hollow, and all heights that are reported, are those of the real
// surface.
const (
	maxTrenchCM = 3 * cmPerM // the most depth that counts
	erosions    = 2
)

// Each step spoils one more ring of cells, and a halo must be left.
const (
	wideRim  = 2 + erosions
	wideSide = side + 2*wideRim
)

type wide [wideSide * wideSide]int32

func (w *wide) row(row int) *[wideSide]int32 { return (*[wideSide]int32)(w[row*wideSide:]) }

// passSurface is the working memory for that surface.
type passSurface [2]wide

// load writes the surface of a block to out.
func (p *passSurface) load(l *lattice, b *block, out *halo) {
	from := &p[0]
	to := &p[1]
	l.copyHeights(from[:], b, wideRim)
	to.deepen(from)
	for range erosions {
		from, to = to, from
		to.erode(from)
	}
	for row := range haloSide {
		copy(out[row*haloSide:][:haloSide], to.row(row + wideRim - 1)[wideRim-1:])
	}
}

func (w *wide) deepen(from *wide) {
	for row := 1; row < wideSide-1; row++ {
		north := from.row(row - 1)
		here := from.row(row)
		south := from.row(row + 1)
		out := w.row(row)
		for col := 1; col < wideSide-1; col++ {
			z := here[col]
			banks := max(z, min(here[col-1], here[col+1]), min(north[col], south[col]), min(north[col-1], south[col+1]), min(north[col+1], south[col-1]))
			out[col] = z
			if z < sea {
				out[col] = z - (min(banks-z, maxTrenchCM)*3)>>1 // deepened by 1.5 times its depth
			}
		}
	}
}

func (w *wide) erode(from *wide) {
	for row := 1; row < wideSide-1; row++ {
		north := from.row(row - 1)
		here := from.row(row)
		south := from.row(row + 1)
		out := w.row(row)
		west := min(north[0], here[0], south[0])
		middle := min(north[1], here[1], south[1])
		for col := 1; col < wideSide-1; col++ {
			z := here[col]
			east := min(north[col+1], here[col+1], south[col+1])
			out[col] = z
			if z < sea {
				out[col] = (z + min(west, middle, east)) >> 1
			}
			west = middle
			middle = east
		}
	}
}
