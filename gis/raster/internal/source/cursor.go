package source

// Cursor reads fields from bytes in turn. Past the end it returns zeros and
// sets Short, so a parser checks once, after a whole structure.
type Cursor struct {
	Rest      []byte
	BigEndian bool
	Short     bool
}

// Bytes returns the next n bytes, or nil if there are not so many.
func (c *Cursor) Bytes(n int) []byte {
	if n < 0 || n > len(c.Rest) {
		c.Rest = nil
		c.Short = true
		return nil
	}
	b := c.Rest[:n:n]
	c.Rest = c.Rest[n:]
	return b
}

// Uint returns the next unsigned number of n bytes.
func (c *Cursor) Uint(n int) (v uint64) {
	for i, b := range c.Bytes(n) {
		if c.BigEndian {
			v = v<<8 | uint64(b)
		} else {
			v |= uint64(b) << (8 * i)
		}
	}
	return v
}

// Int is Uint for a count or a size, holding a wild one within an int32.
func (c *Cursor) Int(n int) int { return int(min(c.Uint(n), 1<<31-1)) }

// Padded returns the next n bytes and skips to a multiple of align.
func (c *Cursor) Padded(n, align int) []byte {
	b := c.Bytes(n)
	c.Bytes(min((align-n%align)%align, len(c.Rest)))
	return b
}
