package source

import (
	"container/list"
	"sync"
)

// Cache keeps the most recently used values, up to a total size. Values never
// change, so a reader may hold one after it has been evicted.
type Cache[K comparable, V any] struct {
	limit int

	mu      sync.Mutex
	bytes   int
	entries map[K]*list.Element
	recent  list.List // of *cached, newest first
}

type cached[K comparable, V any] struct {
	key   K
	bytes int
	once  sync.Once
	value V
	err   error
}

// NewCache returns a cache that holds about limitBytes.
func NewCache[K comparable, V any](limitBytes int) *Cache[K, V] {
	return &Cache[K, V]{limit: limitBytes, entries: map[K]*list.Element{}}
}

// Get returns the value for key, loading it once however many ask at a time.
func (c *Cache[K, V]) Get(key K, bytes int, load func() (V, error)) (V, error) {
	e := c.entry(key, bytes)
	e.once.Do(func() { e.value, e.err = load() })
	return e.value, e.err
}

func (c *Cache[K, V]) entry(key K, bytes int) *cached[K, V] {
	c.mu.Lock()
	defer c.mu.Unlock()
	if e, ok := c.entries[key]; ok {
		c.recent.MoveToFront(e)
		return e.Value.(*cached[K, V])
	}
	const bookkeepingBytes = 256
	e := &cached[K, V]{key: key, bytes: bytes + bookkeepingBytes}
	c.entries[key] = c.recent.PushFront(e)
	c.bytes += e.bytes
	// Two always stay, so that a huge value and a small one cut from it do not
	// evict each other.
	for c.bytes > c.limit && c.recent.Len() > 2 {
		old := c.recent.Remove(c.recent.Back()).(*cached[K, V])
		delete(c.entries, old.key)
		c.bytes -= old.bytes
	}
	return e
}

// Clear drops every value.
func (c *Cache[K, V]) Clear() {
	c.mu.Lock()
	defer c.mu.Unlock()
	clear(c.entries)
	c.recent.Init()
	c.bytes = 0
}
