package main

import (
	"fmt"
	"strconv"

	"github.com/spf13/cobra"

	"github.com/headrace/headrace/pipeline"
)

func init() { commands = append(commands, newShard) }

func newShard(a *app) *cobra.Command {
	c := &cobra.Command{
		Use:     "shard PLAN_DIR INDEX",
		Short:   "Run one shard of a plan, counted from 0",
		Example: "  headrace shard plan 0",
		Args:    cobra.ExactArgs(2),
		RunE: func(c *cobra.Command, args []string) error {
			index, err := strconv.Atoi(args[1])
			if err != nil {
				return badInput(fmt.Errorf("the index of a shard is a whole number from 0, not %q", args[1]))
			}
			return a.report(pipeline.Shard(c.Context(), args[0], index, a.options()))
		},
	}
	a.workFlags(c)
	a.cacheFlags(c)
	return c
}
