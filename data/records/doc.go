// Package records reads a gauge's daily flows from a plain table, a National
// River Flow Archive CSV, a USGS RDB file or a GRDC text file. The format is
// told from the content. Flows are converted to m³/s, and sub-daily readings
// are averaged to days.
package records
