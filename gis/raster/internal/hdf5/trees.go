package hdf5

import "github.com/headrace/headrace/gis/raster/internal/source"

// leaves visits each child of the lowest level of a version 1 B-tree (III.A.1),
// with the key before it.
func (r *reader) leaves(address uint64, keyBytes, depth int, visit func(key *source.Cursor, child uint64)) {
	head := 8 + 2*r.offsetBytes
	c := r.structure(address, head, "TREE")
	c.Bytes(1)
	level := c.Int(1)
	entries := c.Int(2)
	if depth > maxDepth {
		r.damaged("B-tree")
	}
	c = r.at(address+uint64(head), entries*(keyBytes+r.offsetBytes))
	for range entries {
		key := c.Bytes(keyBytes)
		child := r.address(c)
		switch {
		case !r.check(c, "B-tree"):
			return
		case level > 0:
			r.leaves(child, keyBytes, depth+1, visit)
		default:
			visit(&source.Cursor{Rest: key}, child)
		}
	}
}

// records visits each record of a version 2 B-tree (III.A.2).
func (r *reader) records(address uint64, visit func(record []byte)) {
	c := r.structure(address, 48, "BTHD")
	c.Bytes(2)
	nodeBytes := c.Int(4)
	recordBytes := c.Int(2)
	depth := c.Int(2)
	c.Bytes(2)
	root := r.address(c)
	count := c.Int(2)
	const prefixBytes = 10 // signature, version, type and checksum
	if recordBytes == 0 || nodeBytes < prefixBytes+recordBytes || depth > 8 {
		c.Short = true
	}
	if !r.check(c, "B-tree") || count == 0 {
		return
	}
	// The widths of the counts in a child pointer follow from how many records
	// a node and its descendants can hold.
	most := (nodeBytes - prefixBytes) / recordBytes
	countBytes := bytesFor(most)
	totalBytes := make([]int, depth+1)
	for d := 1; d <= depth; d++ {
		pointer := r.offsetBytes + countBytes + totalBytes[d-1]
		own := (nodeBytes - prefixBytes - pointer) / (recordBytes + pointer)
		most = (own+1)*most + own
		totalBytes[d] = bytesFor(most)
	}
	var node func(address uint64, count, depth int)
	node = func(address uint64, count, depth int) {
		signature := "BTLF"
		if depth > 0 {
			signature = "BTIN"
		}
		c := r.structure(address, nodeBytes, signature)
		c.Bytes(2)
		for range count {
			record := c.Bytes(recordBytes)
			if !r.check(c, "B-tree") {
				return
			}
			visit(record)
		}
		for i := 0; depth > 0 && i <= count && r.check(c, "B-tree"); i++ {
			child := r.address(c)
			n := c.Int(countBytes)
			c.Bytes(totalBytes[depth-1])
			node(child, n, depth-1)
		}
	}
	node(root, count, depth)
}
