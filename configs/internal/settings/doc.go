// Package settings reads YAML into tagged structs, one layer over another, and
// reports every fault with its file and line.
//
// A field's tags say how it is read and checked:
//
//	yaml:"name"       its key; ",inline" flattens a struct, and ",rest" gathers
//	                  the keys that no other field takes into a [Rest]
//	doc:"..."         its line in the settings reference and the JSON Schema
//	range:"0,1"       inclusive limits; "(0," and ",1)" exclude an end
//	enum:"a,b"        the values allowed
//	merge:"replace"   a later layer replaces the whole value, not key by key
//	shorthand:"true"  a plain value given for the struct fills this field
//	implies:"flag"    writing this field turns on the struct's field of that key
//	path:"true"       a file name, taken from the folder of the file it is in
//
// Lists are always replaced whole, and null clears a value. A struct with a
// method Validate() error has it called once its own fields are in range.
package settings
