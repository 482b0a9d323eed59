// Package configs loads and checks survey files, and holds the presets.
//
// A survey's settings are three layers, each laid over the last: the values
// that all presets share, the preset that the file names, and the file itself.
// Every fault is reported with its file and line.
package configs
