// Package demo holds the example surveys that ship inside Headrace.
//
// Gwaelod is a synthetic upland island, generated from a fixed seed and placed in
// the open sea of Cardigan Bay. The sites of the jones example are real.
package demo

//go:generate go run ./internal/generate files
