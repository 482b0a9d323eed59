// Package deployment turns viable schemes into schemes built, year by year.
//
// A scheme's chance of being put forward in a year rises with its return above
// the hurdle rate, under the support of that date. It then needs consent, and
// starts to run a lead time later. Where the schemes are more than the industry
// can take on, every chance is scaled down alike.
package deployment
