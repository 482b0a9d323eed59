package main

import (
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"regexp"
	"strconv"
	"strings"

	"github.com/spf13/cobra"

	"github.com/headrace/headrace/pipeline"
)

func init() { commands = append(commands, newPrune) }

func newPrune(a *app) *cobra.Command {
	var all bool
	c := &cobra.Command{
		Use:   "prune",
		Short: "Shrink the stage cache, dropping what was used longest ago",
		Example: `  headrace prune --cache-size 2GB
  headrace prune --all`,
		Args: cobra.NoArgs,
		RunE: func(*cobra.Command, []string) error {
			dir := a.cacheFolder()
			limit := int64(a.cacheSize)
			if dir == "" {
				return badInput(errors.New("there is no default cache folder here; give --cache"))
			}
			if all {
				limit = 0
			}
			kept, freed, err := pipeline.PruneCache(dir, limit)
			if err == nil {
				fmt.Fprintf(a.stdout, "%s: freed %v, kept %v\n", dir, byteSize(freed), byteSize(kept))
			}
			return err
		},
	}
	a.cacheFolderFlags(c)
	c.Flags().BoolVar(&all, "all", false, "empty the cache")
	return c
}

func (a *app) cacheFolderFlags(c *cobra.Command) {
	a.cacheSize = pipeline.DefaultCacheMaxBytes
	c.Flags().StringVar(&a.cacheDir, "cache", "", "`DIR` of the stage cache (default: $HEADRACE_CACHE, or headrace in the user's cache folder)")
	c.Flags().Var(&a.cacheSize, "cache-size", "prune the cache to `SIZE`")
}

// cacheFlags adds the flags of a command that uses the stage cache.
func (a *app) cacheFlags(c *cobra.Command) {
	a.cacheFolderFlags(c)
	c.Flags().BoolVar(&a.noCache, "no-cache", false, "compute everything afresh, and store nothing in the cache")
}

// cacheFolder returns the folder of the cache, or "" for none.
func (a *app) cacheFolder() string {
	switch env := os.Getenv("HEADRACE_CACHE"); {
	case a.noCache:
		return ""
	case a.cacheDir != "":
		return a.cacheDir
	case env != "":
		return env
	}
	if dir, err := os.UserCacheDir(); err == nil {
		return filepath.Join(dir, "headrace")
	}
	return ""
}

// byteSize is a flag such as 500MB or 4GiB.
type byteSize int64

var sizePattern = regexp.MustCompile(`^(\d+\.?\d*) ?([KMGT])(I?)B?$`)

func (b *byteSize) Set(text string) error {
	m := sizePattern.FindStringSubmatch(strings.ToUpper(text))
	if m == nil {
		return errors.New("write a size such as 500MB or 4GiB")
	}
	size, _ := strconv.ParseFloat(m[1], 64)
	prefix := m[2]
	step := 1000.0
	if binary := m[3] != ""; binary {
		step = 1024
	}
	for range strings.Index("KMGT", prefix) + 1 {
		size *= step
	}
	if size < 1 || size > 1e18 {
		return errors.New("the size must be above zero and at most a million TB")
	}
	*b = byteSize(size)
	return nil
}

func (b byteSize) String() string {
	switch {
	case b == 0:
		return "0"
	case b < 1e9:
		return fmt.Sprintf("%.3gMB", float64(b)/1e6)
	}
	return fmt.Sprintf("%.4gGB", float64(b)/1e9)
}

func (byteSize) Type() string { return "size" }
