// Package pipeline runs Headrace's commands: it takes sites through the stages
//
//	locate, describe, flows, screen, design, appraise, select, publish
//
// on a bounded pool of workers, and publishes the result folder atomically.
// Results are the same, byte for byte, for any number of workers.
package pipeline
