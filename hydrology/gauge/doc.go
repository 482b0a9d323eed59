// Package gauge works on the daily record of a river gauge: its duration
// curves, its base flow index, checks of its consistency, and its transfer to
// an ungauged site.
package gauge
