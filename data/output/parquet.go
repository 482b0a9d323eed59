package output

import (
	"io"
	"maps"
	"slices"

	"github.com/apache/arrow/go/v15/arrow"
	"github.com/parquet-go/parquet-go"
)

const (
	// Rows reach the encoder in chunks of a fixed size, so that pages and row
	// groups do not depend on the size of the records.
	chunkRows = 1024
	// A row group stays in memory until it has this many rows or bytes.
	groupRows  = 128 * chunkRows
	groupBytes = 32 << 20
)

type parquetSink struct {
	w          *parquet.GenericWriter[any]
	geo        *geoMetadata
	pending    [][]parquet.Value // for each column, the chunk so far
	rows       int               // in the current row group
	groupStart int64
}

func newParquetSink(out io.Writer, schema *arrow.Schema, o Options) *parquetSink {
	root := orderedGroup{Group: parquet.Group{}}
	for _, f := range schema.Fields() {
		root.Group[f.Name] = parquetNode(f.Type)
		root.fields = append(root.fields, parquet.Group{f.Name: root.Group[f.Name]}.Fields()[0])
	}
	options := []parquet.WriterOption{
		parquet.NewSchema("schema", root),
		parquet.Compression(&parquet.Snappy),
		parquet.PageBufferSize(64 << 10),
		// Version 1 pages and plain text are what every reader knows.
		parquet.DataPageVersion(1),
		parquet.DefaultEncodingFor(parquet.ByteArray, &parquet.Plain),
	}
	for _, name := range o.Geometry {
		options = append(options, parquet.SkipPageBounds(name))
	}
	s := &parquetSink{w: parquet.NewGenericWriter[any](out, options...), pending: make([][]parquet.Value, schema.NumFields())}
	for _, k := range slices.Sorted(maps.Keys(o.Metadata)) {
		s.w.SetKeyValueMetadata(k, o.Metadata[k])
	}
	if len(o.Geometry) > 0 {
		s.geo = newGeoMetadata(o.Geometry, o.CRS)
	}
	return s
}

// orderedGroup keeps the order of columns, which parquet.Group sorts by name.
type orderedGroup struct {
	parquet.Group
	fields []parquet.Field
}

func (g orderedGroup) Fields() []parquet.Field { return g.fields }

// leaves pairs each Arrow type with its Parquet type, for writing and reading.
var leaves = []struct {
	arrow   arrow.DataType
	parquet parquet.Node
}{
	{arrow.PrimitiveTypes.Float64, parquet.Leaf(parquet.DoubleType)},
	{arrow.PrimitiveTypes.Float32, parquet.Leaf(parquet.FloatType)},
	{arrow.PrimitiveTypes.Int32, parquet.Int(32)},
	{arrow.PrimitiveTypes.Int64, parquet.Int(64)},
	{arrow.PrimitiveTypes.Uint64, parquet.Uint(64)},
	{arrow.FixedWidthTypes.Boolean, parquet.Leaf(parquet.BooleanType)},
	{arrow.BinaryTypes.String, parquet.String()},
	{arrow.BinaryTypes.Binary, parquet.Leaf(parquet.ByteArrayType)},
}

// parquetNode returns nil for a type that is not supported.
func parquetNode(t arrow.DataType) parquet.Node {
	list := t.ID() == arrow.LIST || t.ID() == arrow.FIXED_SIZE_LIST
	if list {
		t = t.(arrow.ListLikeType).Elem()
	}
	for _, leaf := range leaves {
		if leaf.arrow.ID() != t.ID() {
			continue
		}
		node := parquet.Optional(leaf.parquet)
		if list {
			return parquet.Optional(parquet.List(node))
		}
		return node
	}
	return nil
}

func (s *parquetSink) write(rec arrow.Record) error {
	if s.geo != nil {
		if err := s.geo.observe(rec); err != nil {
			return err
		}
	}
	rows := int(rec.NumRows())
	for from := 0; from < rows; {
		to := min(rows, from+chunkRows-s.rows%chunkRows)
		s.rows += to - from
		full := s.rows%chunkRows == 0
		for col, column := range rec.Columns() {
			kept := len(s.pending[col])
			s.pending[col] = appendColumn(s.pending[col], column, from, to, col)
			if !full {
				// The values point into rec, which is the caller's again after this call.
				for i := kept; i < len(s.pending[col]); i++ {
					s.pending[col][i] = s.pending[col][i].Clone()
				}
			} else if err := s.flushColumn(col); err != nil {
				return err
			}
		}
		if full && (s.rows >= groupRows || s.w.Size()-s.groupStart >= groupBytes) {
			if err := s.w.Flush(); err != nil {
				return err
			}
			s.rows = 0
			s.groupStart = s.w.Size()
		}
		from = to
	}
	return nil
}

func (s *parquetSink) flushColumn(col int) (err error) {
	if len(s.pending[col]) > 0 {
		_, err = s.w.ColumnWriters()[col].WriteRowValues(s.pending[col])
		s.pending[col] = s.pending[col][:0]
	}
	return err
}

func (s *parquetSink) finish() error {
	for col := range s.pending {
		if err := s.flushColumn(col); err != nil {
			return err
		}
	}
	if s.geo != nil {
		text, err := s.geo.encode()
		if err != nil {
			return err
		}
		s.w.SetKeyValueMetadata("geo", text)
	}
	return s.w.Close()
}
