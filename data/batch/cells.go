package batch

import "unsafe"

// blockRows is how many structs stay in the processor's cache while each of
// their columns is visited in turn.
const blockRows = 256

// cells addresses one field in each struct of a slice. The plan has checked the
// field's type and offset by reflection once, so that no value needs it.
type cells struct {
	first  unsafe.Pointer
	stride uintptr
	n      int
}

func cellsOf[T any](rows []T, offset uintptr) cells {
	if len(rows) == 0 {
		return cells{}
	}
	return cells{first: unsafe.Add(unsafe.Pointer(&rows[0]), offset), stride: unsafe.Sizeof(rows[0]), n: len(rows)}
}

func sliceCells[V any](values []V) cells { return cellsOf(values, 0) }

func at[V any](c cells, i int) *V { return (*V)(unsafe.Add(c.first, uintptr(i)*c.stride)) }

// arrayAt returns the n elements of an array field.
func arrayAt[V any](c cells, i, n int) []V { return unsafe.Slice(at[V](c, i), n) }

type integer interface {
	int | int8 | int16 | int32 | int64 | uint8 | uint16 | uint32 | uint64
}

type float interface{ float32 | float64 }

func asBytes[V integer | float](values []V) []byte {
	var v V
	return unsafe.Slice((*byte)(unsafe.Pointer(unsafe.SliceData(values))), len(values)*int(unsafe.Sizeof(v)))
}
