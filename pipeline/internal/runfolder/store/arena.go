package store

// arena is an Arrow allocator whose memory is used again after each reset.
// Unlike Go's, it does not clear what it hands out: a reader overwrites it all.
type arena struct {
	memory []byte
	used   int
}

func (a *arena) reset() { a.used = 0 }

// Allocate implements memory.Allocator. Arrow asks only for multiples of 64
// bytes, so every buffer is aligned.
func (a *arena) Allocate(size int) []byte {
	if size > len(a.memory)-a.used {
		a.memory = make([]byte, max(size, 2*len(a.memory)))
		a.used = 0
	}
	a.used += size
	return a.memory[a.used-size : a.used : a.used]
}

// Reallocate implements memory.Allocator.
func (a *arena) Reallocate(size int, old []byte) []byte {
	fresh := a.Allocate(size)
	copy(fresh, old)
	return fresh
}

// Free implements memory.Allocator.
func (a *arena) Free([]byte) {}
