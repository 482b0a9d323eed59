package cache

import (
	"crypto/sha256"
	"encoding/hex"
	"encoding/json"
	"fmt"
	"io"
	"maps"
	"slices"
	"strings"
)

// ID is the first half of a SHA-256 hash.
type ID [16]byte

func (id ID) String() string { return hex.EncodeToString(id[:]) }

// Sum returns the ID of some byte strings.
func Sum(parts ...[]byte) ID {
	h := sha256.New()
	for _, part := range parts {
		fmt.Fprintf(h, "%d:", len(part))
		h.Write(part)
	}
	return ID(h.Sum(nil))
}

// Key is all that a stage's result depends on: a digest of each thing, by the
// name that the user knows it by, such as inputs.rainfall.
type Key struct {
	Stage string
	Parts map[string]string
}

// ID returns the hash of the key.
func (k Key) ID() ID {
	parts := [][]byte{[]byte(k.Stage)}
	for _, name := range slices.Sorted(maps.Keys(k.Parts)) {
		parts = append(parts, []byte(name), []byte(k.Parts[name]))
	}
	return Sum(parts...)
}

// Changed lists the names of the parts that differ from those of another key.
func (k Key) Changed(from Key) []string {
	names := slices.AppendSeq(slices.Collect(maps.Keys(k.Parts)), maps.Keys(from.Parts))
	slices.Sort(names)
	return slices.DeleteFunc(slices.Compact(names), func(name string) bool { return k.Parts[name] == from.Parts[name] })
}

// Why says how the key differs from the last one that was used for its stage by
// the named survey, and records it as the last. It returns "" if it is the same.
func (c *Cache) Why(survey string, k Key) string {
	id := Sum([]byte("last key"), []byte(survey), []byte(k.Stage))
	var last Key
	known := c.Get(id, func(r io.Reader) error { return json.NewDecoder(r).Decode(&last) })
	changed := k.Changed(last)
	if len(changed) == 0 {
		return ""
	}
	c.Put(id, func(w io.Writer) error { return json.NewEncoder(w).Encode(k) })
	if !known {
		return "first run of this survey"
	}
	return strings.Join(changed, ", ") + " changed"
}
