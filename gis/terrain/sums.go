package terrain

// An accumulator shares out the cells of one block among the river cells that they
// first reach, and sums values for each.
type accumulator struct {
	pathTracer
	ends  []cell
	sums  []float64 // for each end, one value for each channel
	width int
	own   []int // where the sums of each of the block's nodes start
}

// slot returns the sums of the end that cell at drains to, or nil off the land.
func (k *accumulator) slot(at int) []float64 {
	if end := int(k.end[uint16(at)]); end >= 0 {
		return k.sums[end*k.width:][:k.width]
	}
	return nil
}

// A handover is what one block adds to nodes that are in others.
type handover struct {
	nodes []Node
	sums  []float32
}

// sumCatchments sums values over the catchment of every node, into one slice
// for each channel. For each block, add puts the values of its cells in the
// accumulator. The order of every addition is fixed, whatever the workers do.
func sumCatchments[S any](pool workerPool, r *Routing, channels [][]float32, add func(*S, *block, *accumulator) error) error {
	for i := range channels {
		channels[i] = makeLarge[float32](len(r.cells))
	}
	type scratch struct {
		accumulator
		extra S
	}
	handovers := make([]handover, len(r.blocks))
	err := each(pool, len(r.blocks)-1, func(s *scratch, i int) error {
		b := r.blocks[i+1]
		k := &s.accumulator
		k.ends = k.follow(b, isRiver, k.ends[:0])
		k.width = len(channels)
		if len(k.ends) == 0 {
			return nil
		}
		k.sums = append(k.sums[:0], make([]float64, len(k.ends)*k.width)...)
		if err := add(&s.extra, b, k); err != nil {
			return err
		}
		handovers[i+1] = k.deliver(r, b, channels)
		return nil
	})
	if err != nil {
		return err
	}
	return each(pool, len(channels), func(waiting *[]float64, j int) error {
		values := channels[j]
		for _, h := range handovers {
			for i, n := range h.nodes {
				values[n] += h.sums[i*len(channels)+j]
			}
		}
		*waiting = r.sumDownstream(values, (*waiting)[:0])
		return nil
	})
}

// deliver stores the sums of the block's own nodes, and returns the rest.
func (k *accumulator) deliver(r *Routing, b *block, channels [][]float32) (h handover) {
	k.own = k.own[:0]
	for i, end := range k.ends {
		sums := k.sums[i*k.width:][:k.width]
		if river := len(k.own); river < len(b.rivers) && b.rivers[river] == end.local() {
			k.own = append(k.own, i*k.width)
			continue
		}
		f := *r.flow(end)
		for ; f&isRiver == 0 && f.dir() < outlet; f = *r.flow(end) {
			end = r.next(end, f.dir())
		}
		if n := r.nodeAt(end); n >= 0 {
			h.nodes = append(h.nodes, n)
			for _, v := range sums {
				h.sums = append(h.sums, float32(v))
			}
		}
	}
	// A channel at a time, so that the scattered writes stay in the cache.
	for j, values := range channels {
		for river, at := range k.own {
			values[b.nodes[river]] = float32(k.sums[at+j])
		}
	}
	return h
}

// sumDownstream replaces each node's value by the sum over the river above it.
// Branches wait on a stack, in full precision, for the node that they join.
func (r *Routing) sumDownstream(values []float32, waiting []float64) []float64 {
	for n := Node(len(values) - 1); n >= 0; n-- {
		sum := float64(values[n])
		for branch := n + 1; branch < r.end[n]; branch = r.end[branch] {
			sum += waiting[len(waiting)-1]
			waiting = waiting[:len(waiting)-1]
		}
		values[n] = float32(sum)
		if r.down[n] >= 0 {
			waiting = append(waiting, sum)
		}
	}
	return waiting
}
