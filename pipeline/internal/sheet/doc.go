// Package sheet appraises one scheme in depth, by the functions that a survey
// uses, and writes the result as text, JSON or a page of HTML.
package sheet
