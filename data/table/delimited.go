package table

import (
	"bytes"
	"cmp"
	"fmt"
	"strings"
	"unicode"
	"unicode/utf8"
)

// readDelimited splits text, and overwrites it with the cells.
func readDelimited(text []byte, o *Options) (*grid, error) {
	delimiter, _ := o.delimiter()
	if stated, rest := cutSepLine(text); stated != 0 {
		text = rest
		if delimiter == 0 {
			delimiter = stated
		}
	}
	if delimiter == 0 {
		delimiter = detectDelimiter(text, o)
	}
	// The capacities are guesses that an ordinary file does not outgrow.
	lines := bytes.Count(text, []byte{'\n'}) + 1
	cells := lines + bytes.Count(text, []byte{delimiter})
	g := &grid{
		delimiter: delimiter,
		text:      text[:0],
		ends:      make([]uint32, 0, min(cells, len(text)/2, maxCells)),
		rows:      make([]gridRow, 0, min(lines, len(text)/8, maxRows)),
	}
	return g, split(g, text, maxRows+2)
}

// cutSepLine removes Excel's "sep=;" and leaves its line empty.
func cutSepLine(text []byte) (delimiter byte, rest []byte) {
	end := bytes.IndexAny(text, "\r\n")
	if end < 0 {
		return 0, text
	}
	line := bytes.TrimPrefix(text[:end], []byte{'"'})
	if len(line) < 5 || !bytes.EqualFold(line[:4], []byte("sep=")) || line[4] >= utf8.RuneSelf || line[4] == '"' {
		return 0, text
	}
	return line[4], text[end:]
}

// A delimiterScore says how well a delimiter splits the first rows.
type delimiterScore struct {
	knownNames int // in the header
	evenRows   int // as wide as the header
	width      int // of the header
}

func (s delimiterScore) beats(other delimiterScore) bool {
	return cmp.Or(s.knownNames-other.knownNames, s.evenRows-other.evenRows, s.width-other.width) > 0
}

// detectDelimiter tries each delimiter on the first rows. The best shows most
// of the known names, and then gives most rows the width of the header.
func detectDelimiter(text []byte, o *Options) byte {
	best := byte(',')
	bestScore := delimiterScore{width: 1}
	wanted := o.wanted()
	sample := text[:min(len(text), 1<<20)]
	for _, d := range []byte{'\t', ';', '|', ',', ' '} {
		// A space is the last resort.
		if d == ' ' && bestScore.evenRows > 0 && (bestScore.knownNames > 0 || o.Names != nil) {
			break
		}
		g := &grid{delimiter: d}
		// A fault here is the wrong delimiter's, or the real pass reports it.
		_ = split(g, sample, headerSearchRows+o.HeaderRow)
		header, known := findHeader(g, o.HeaderRow, wanted)
		if header < 0 || (d == ' ' && known < 2 && o.Names == nil) {
			continue
		}
		width := g.rows[header].cells
		even := 0
		for _, r := range g.rows[header:] {
			if width > 1 && r.cells == width {
				even++
			}
		}
		score := delimiterScore{knownNames: known, evenRows: even, width: int(width)}
		if score.beats(bestScore) {
			best = d
			bestScore = score
		}
	}
	return best
}

// A splitter reads RFC 4180 and what people write in its place: any line
// ending, spaces round cells, and quotes inside a cell. Unlike encoding/csv it
// allocates nothing for a row, and its output may overwrite its input.
type splitter struct {
	*grid
	src       []byte
	pos, line int
	stop      [256]bool
}

func split(g *grid, src []byte, rows int) error {
	s := splitter{grid: g, src: src, line: 1}
	s.stop['\n'] = true
	s.stop['\r'] = true
	s.stop[g.delimiter] = true
	for s.pos < len(src) && len(g.rows) < rows {
		line := s.line
		if err := s.row(); err != nil {
			return err
		}
		if err := g.endRow(line); err != nil {
			return err
		}
	}
	return nil
}

func (s *splitter) row() error {
	// Above the table a comment is one cell, whatever quotes and delimiters it has.
	if len(s.rows) == 0 && bytes.HasPrefix(s.src[s.pos:], []byte("# ")) && s.commentHasQuote() {
		for s.pos < len(s.src) && s.src[s.pos] != '\n' && s.src[s.pos] != '\r' {
			s.pos++
		}
	}
	for len(s.ends)-s.open <= maxColumns {
		s.pos = s.skipSpaces(s.pos)
		if s.pos < len(s.src) && s.src[s.pos] == '"' {
			if err := s.quoted(); err != nil {
				return err
			}
		} else {
			s.bare(s.pos)
		}
		if s.delimiter == ' ' {
			s.pos = s.skipSpaces(s.pos)
			if s.pos < len(s.src) && !s.stop[s.src[s.pos]] {
				continue
			}
		}
		if s.pos == len(s.src) {
			break
		}
		if s.src[s.pos] != s.delimiter {
			s.pos += lineEnd(s.src[s.pos:])
			s.line++
			break
		}
		s.pos++
	}
	return nil
}

func (s *splitter) commentHasQuote() bool {
	i := bytes.IndexAny(s.src[s.pos:], "\"\r\n")
	return i >= 0 && s.src[s.pos+i] == '"'
}

// lineEnd returns the length of the line ending that b starts with. Python on
// Windows writes \r\r\n when it is not told otherwise.
func lineEnd(b []byte) int {
	switch {
	case b[0] == '\n':
		return 1
	case bytes.HasPrefix(b, []byte("\r\n")):
		return 2
	case bytes.HasPrefix(b, []byte("\r\r\n")):
		return 3
	}
	return 1
}

func (s *splitter) skipSpaces(i int) int {
	for i < len(s.src) && (s.src[i] == ' ' || (s.src[i] == '\t' && s.delimiter != '\t')) {
		i++
	}
	return i
}

// bare takes the text from pos to the first delimiter at or after from.
func (s *splitter) bare(from int) {
	src := s.src
	end := from
	for end < len(src) && !s.stop[src[end]] {
		end++
	}
	s.text = append(s.text, tidy(src[s.pos:end])...)
	s.endCell(false)
	s.pos = end
}

func (s *splitter) quoted() error {
	end := s.pos + 1
	for {
		i := bytes.IndexByte(s.src[end:], '"')
		if i < 0 {
			return s.unclosed()
		}
		end += i + 1
		if end == len(s.src) || s.src[end] != '"' {
			break
		}
		end++
	}
	content := s.src[s.pos+1 : end-1]
	next := s.skipSpaces(end)
	multiline := bytes.ContainsAny(content, "\r\n")
	if next < len(s.src) && !s.stop[s.src[next]] && (s.delimiter != ' ' || next == end) {
		if multiline || bytes.IndexByte(content, s.delimiter) >= 0 {
			return s.unclosed()
		}
		s.bare(end) // as in: "Old" mill
		return nil
	}
	if multiline {
		content = []byte(lineEndings.Replace(string(content)))
		s.line += bytes.Count(content, []byte{'\n'})
	}
	if bytes.IndexByte(content, '"') >= 0 {
		content = bytes.ReplaceAll(content, []byte(`""`), []byte(`"`))
	}
	s.text = append(s.text, tidy(content)...)
	s.endCell(false)
	s.pos = next
	return nil
}

var lineEndings = strings.NewReplacer("\r\r\n", "\n", "\r\n", "\n", "\r", "\n")

func (s *splitter) unclosed() error {
	return fmt.Errorf(`row %d: a quote opens cell %d and is not closed at its end; close it, and write a quote inside a cell as ""`, s.line, len(s.ends)-s.open+1)
}

// tidy removes the space round a cell, and the guards that keep a spreadsheet
// from changing it: ="007" and '=1+1.
func tidy(b []byte) []byte {
	if len(b) == 0 {
		return b
	}
	// Most cells have printable ASCII at both ends, and no guard.
	first := b[0]
	last := b[len(b)-1]
	if first > '\'' && first != '=' && first < utf8.RuneSelf && last > ' ' && last < utf8.RuneSelf {
		return b
	}
	b = trim(b)
	switch n := len(b); {
	case n > 2 && b[0] == '=' && b[1] == '"' && bytes.IndexByte(b[2:], '"') == n-3:
		return b[2 : n-1]
	case n > 1 && b[0] == '\'' && strings.IndexByte("=+-@0123456789", b[1]) >= 0 && b[n-1] != '\'':
		return b[1:]
	}
	return b
}

// trim removes visible and invisible space.
func trim(b []byte) []byte {
	return bytes.TrimFunc(b, func(r rune) bool { return unicode.IsSpace(r) || r == '\ufeff' || r == '\u200b' })
}
