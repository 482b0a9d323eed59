//go:build !linux

package terrain

func makeLarge[T any](n int) []T { return make([]T, n) }
