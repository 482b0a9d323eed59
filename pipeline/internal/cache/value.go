package cache

import (
	"cmp"
	"io"
)

// Codec writes and reads a value of type T as an entry.
type Codec[T any] struct {
	Write func(T, io.Writer) error
	Read  func(io.Reader) (T, error)
}

// Value returns what the cache holds for a key, or builds and stores it. survey
// names the survey, to tell its history from that of others in the same cache.
func Value[T any](c *Cache, survey string, k Key, codec Codec[T], build func() (T, error)) (T, error) {
	var value T
	found := c.Get(k.ID(), func(r io.Reader) (err error) {
		value, err = codec.Read(r)
		return err
	})
	if found {
		c.logReuse(survey, k, 1, 0)
		return value, nil
	}
	value, err := build()
	if err != nil {
		return value, err
	}
	c.Put(k.ID(), func(w io.Writer) error { return codec.Write(value, w) })
	c.logReuse(survey, k, 0, 1)
	return value, nil
}

// logReuse says how much of a stage came from the cache, and why not the rest.
func (c *Cache) logReuse(survey string, k Key, reused, computed int) {
	if c == nil {
		return
	}
	why := cmp.Or(c.Why(survey, k), "new, edited, or not in the cache")
	if computed == 0 {
		c.log.Info("reused", "stage", k.Stage, "reused", reused)
		return
	}
	c.log.Info("computed", "stage", k.Stage, "computed", computed, "reused", reused, "why", why)
}
