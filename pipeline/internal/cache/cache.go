// Package cache keeps the results of stages on disk, by the hash of all that
// went into them. It is only ever a saving: an entry that cannot be read is
// rebuilt, and one that cannot be written is done without. Several processes
// may share a cache.
//
// [Keys] says what each stage's result depends on. [Value] reuses one result of
// a whole survey, and [Sites] the results of single sites. The encoding of
// entries also carries a plan's parts to its shards. It may change with any build.
package cache

import (
	"bufio"
	"cmp"
	"encoding/binary"
	"errors"
	"hash/crc32"
	"io"
	"io/fs"
	"log/slog"
	"os"
	"path/filepath"
	"sync"
	"time"

	"github.com/klauspost/compress/s2"
)

// An entry is an S2 stream, whose blocks have their own checksums, followed by
// the CRC-32C of its name and of that stream.
const (
	entrySuffix   = ".entry"
	partialSuffix = ".partial"
	trailerBytes  = 4
)

var castagnoli = crc32.MakeTable(crc32.Castagnoli)

var errDamaged = errors.New("its checksum is wrong")

// Cache is a folder of entries. A nil *Cache holds nothing and keeps nothing.
type Cache struct {
	dir      string
	log      *slog.Logger
	warnOnce sync.Once
	written  sync.Map // the IDs that this process stored
}

// Open returns the cache in dir, or nil if dir is empty.
func Open(dir string, log *slog.Logger) *Cache {
	if dir == "" {
		return nil
	}
	return &Cache{dir: dir, log: log}
}

func (c *Cache) path(id ID) string { return filepath.Join(c.dir, id.String()+entrySuffix) }

// Get hands an entry to load, and reports whether that succeeded. Load sees
// only entries that are whole.
func (c *Cache) Get(id ID, load func(io.Reader) error) bool {
	if c == nil {
		return false
	}
	f, err := os.Open(c.path(id))
	if err != nil {
		return false
	}
	err = read(f, id, load)
	f.Close()
	if err != nil {
		c.log.Warn("a damaged cache entry is being rebuilt", "entry", c.path(id), "cause", err.Error())
		os.Remove(c.path(id))
		return false
	}
	now := time.Now()
	_ = os.Chtimes(c.path(id), now, now) // pruning spares what was used last
	return true
}

var readers = sync.Pool{New: func() any { return s2.NewReader(nil) }}

func read(f *os.File, id ID, load func(io.Reader) error) error {
	info, err := f.Stat()
	if err != nil {
		return err
	}
	size := info.Size() - trailerBytes
	var trailer [trailerBytes]byte
	if _, err := f.ReadAt(trailer[:], size); err != nil {
		return errDamaged
	}
	sum := crc32.New(castagnoli)
	sum.Write(id[:])
	if _, err := io.Copy(sum, io.NewSectionReader(f, 0, size)); err != nil {
		return err
	}
	if sum.Sum32() != binary.LittleEndian.Uint32(trailer[:]) {
		return errDamaged
	}
	r := readers.Get().(*s2.Reader)
	defer readers.Put(r)
	r.Reset(io.NewSectionReader(f, 0, size))
	return load(r)
}

// Put stores what save writes. The entry appears whole or not at all.
func (c *Cache) Put(id ID, save func(io.Writer) error) {
	if c == nil {
		return
	}
	c.written.Store(id, nil)
	if err := c.put(id, save); err != nil {
		c.warnOnce.Do(func() {
			c.log.Warn("the cache cannot be written, so the next run will repeat this work", "cause", err.Error())
		})
	}
}

// Retract removes all that this process stored, for when an input changed after it was hashed.
func (c *Cache) Retract() {
	if c == nil {
		return
	}
	for id := range c.written.Range {
		os.Remove(c.path(id.(ID)))
	}
}

var writers = sync.Pool{New: func() any { return s2.NewWriter(nil, s2.WriterConcurrency(1)) }}

func (c *Cache) put(id ID, save func(io.Writer) error) error {
	if err := os.MkdirAll(c.dir, 0o777); err != nil {
		return err
	}
	f, err := os.CreateTemp(c.dir, id.String()+".*"+partialSuffix)
	if err != nil {
		return err
	}
	defer os.Remove(f.Name())
	sum := crc32.New(castagnoli)
	sum.Write(id[:])
	buffered := bufio.NewWriter(f)
	w := writers.Get().(*s2.Writer)
	defer writers.Put(w)
	w.Reset(io.MultiWriter(buffered, sum))
	streamErr := cmp.Or(save(w), w.Close())
	trailerErr := binary.Write(buffered, binary.LittleEndian, sum.Sum32())
	err = cmp.Or(streamErr, trailerErr, buffered.Flush(), f.Close())
	if err != nil {
		return err
	}
	return os.Rename(f.Name(), c.path(id))
}

// entries lists the files that a cache wrote in dir, and no others.
func entries(dir string) ([]fs.FileInfo, error) {
	all, err := os.ReadDir(dir)
	if errors.Is(err, fs.ErrNotExist) {
		return nil, nil
	}
	var ours []fs.FileInfo
	for _, e := range all {
		if !entryName.MatchString(e.Name()) {
			continue
		}
		if info, err := e.Info(); err == nil && info.Mode().IsRegular() {
			ours = append(ours, info)
		}
	}
	return ours, err
}
