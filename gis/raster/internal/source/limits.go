package source

import "fmt"

// Limits on input. docs/reference/inputs-grids.md lists them for users.
const (
	// MaxSide is the most columns or rows. The globe at 10 m has 4 million.
	MaxSide = 1 << 23
	// MaxBands is the most bands or time steps: a century of hours.
	MaxBands = 1 << 20
	// MaxDecodedBytes bounds what must be decompressed in one piece: a block,
	// or a file inside an archive.
	MaxDecodedBytes = 1 << 30
	// MaxTextBytes bounds a sidecar, a VRT or one item of metadata.
	MaxTextBytes = 64 << 20
	// FreeBlockCells is the size up to which a block is taken on trust. A
	// larger one must be backed by enough bytes in the file.
	FreeBlockCells = 1 << 22
	// BlockCells is the size to aim at where a format leaves the choice open.
	BlockCells = 1 << 16
	// DeflateRatio is the most that Deflate can expand (RFC 1951: 258 bytes
	// from two bits).
	DeflateRatio = 1032
	// ZstdRatio is the same for Zstandard (RFC 8878: 128 KiB from four bytes).
	ZstdRatio = 32768
)

// CheckSize refuses a grid that is empty or past the limits.
func CheckSize(cols, rows, bands int) error {
	switch {
	case cols < 1 || rows < 1 || bands < 1:
		return Damaged("the grid has %d columns, %d rows and %d bands", cols, rows, bands)
	case cols > MaxSide || rows > MaxSide:
		return fmt.Errorf("%d by %d cells is past the limit of %d a side; cut out the survey's region with gdal_translate -projwin", cols, rows, MaxSide)
	case bands > MaxBands:
		return fmt.Errorf("%d bands or time steps is past the limit of %d; average them to months first", bands, MaxBands)
	}
	return nil
}

// RowsPerBlock returns how many whole rows make a block of about BlockCells.
func RowsPerBlock(cols, rows int) int {
	return min(max(BlockCells/cols, 1), rows)
}

// Count converts a size or a code from a header, holding a wild one within an int32.
func Count(v float64) int {
	if v >= 0 {
		return int(min(v, 1<<31-1))
	}
	return 0
}
