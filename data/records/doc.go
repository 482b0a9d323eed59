// Package records reads a gauge's daily flows from a plain table, or from a file
// as an agency or a research data set publishes it. The layout, the station and
// what was measured are told from the content. Flows are converted to m³/s, and
// sub-daily readings are averaged to days.
package records
