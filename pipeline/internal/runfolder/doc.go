// Package runfolder describes a result folder and publishes it.
//
// Its manifest.json records what made the folder and what it holds. That is the
// only output with times and paths.
//
// Publication is atomic: whenever the program is killed, the folder is the whole
// old result or the whole new one.
//
// The work is done in a hidden folder beside it, .NAME.headrace, which holds
//
//	lock   locked by the operating system for as long as the writer lives
//	new    the result being written
//	swap   a finished result on its way in, or the last one on its way out
//	old    the last result, where the file system cannot exchange two folders
package runfolder
