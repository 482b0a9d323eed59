// Package output writes Arrow records as Parquet, GeoParquet, CSV and xlsx, and
// reads its own Parquet files back.
//
// The writers stream, so memory does not grow with the table. The same rows
// give the same bytes, however they are divided into records. NaN is written as
// null and infinity is refused. Text is never written so that a spreadsheet
// would run it as a formula.
package output
