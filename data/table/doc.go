// Package table reads tables as people save them: delimited text in any usual
// encoding, xlsx workbooks and Parquet, with or without geometry.
//
// Every cell is kept as text, and is read as a number, a yes or no or a date on
// demand. A spelling with two meanings, such as 1,234 or 01/02/2024, is decided
// by the rest of its column. Where that cannot decide, the error names the
// option that does. A [Table] is safe for concurrent use.
package table
