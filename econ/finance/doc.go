// Package finance turns a scheme's cost and output into cash flows, and cash
// flows into the measures by which schemes are judged.
//
// [NewModel] compiles a tariff, the yearly charges and the financial terms.
// The [Model] then values a [Scheme] in a few multiply-adds, and builds its
// yearly cash flow only when asked for a rate of return or the full [Measures].
//
// Amounts and rates are real, but for the interest on debt. Rates are
// fractions. Each flow falls at the end of its year. A measure that does not
// exist is NaN.
package finance
