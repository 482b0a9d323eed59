// Package batch converts between slices of structs and Arrow record batches.
//
// A field becomes a column through its tags; untagged fields are skipped and
// untagged embedded structs are flattened:
//
//	HeadM float64     `col:"gross_head_m" doc:"Fall from intake to tailrace, m."`
//	Soil  [5]float64  `col:"soil_#"`        // soil_1 ... soil_5
//	Ends  [2]float64  `col:"low,high"`      // one name for each element
//	Curve [25]float64 `col:"curve,list"`    // one fixed-size list
//	Rank  int         `col:"rank,omitzero"` // 0 is null
//
// Fields may be strings, bools, integers, floats, []byte, []string, []float64
// or arrays of floats. An empty string or []byte and a NaN are null, in both
// directions; zero is a value. The doc tag is kept as field metadata under
// [DocKey], with each # of a numbered column replaced by its number.
//
// Records live in ordinary Go memory, so releasing them is optional.
package batch
