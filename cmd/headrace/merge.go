package main

import (
	"github.com/spf13/cobra"

	"github.com/headrace/headrace/pipeline"
)

func init() { commands = append(commands, newMerge) }

func newMerge(a *app) *cobra.Command {
	c := &cobra.Command{
		Use:     "merge PLAN_DIR",
		Short:   "Join the shards of a plan, and publish the run folder PLAN_DIR/result",
		Example: "  headrace merge plan",
		Args:    cobra.ExactArgs(1),
		RunE: func(c *cobra.Command, args []string) error {
			return a.report(pipeline.Merge(c.Context(), args[0], a.options()))
		},
	}
	a.workFlags(c)
	a.gateFlag(c)
	return c
}
