package main

import (
	"fmt"

	"github.com/spf13/cobra"

	"github.com/headrace/headrace/pipeline"
)

func init() { commands = append(commands, newVerify) }

func newVerify(a *app) *cobra.Command {
	var o pipeline.VerifyOptions
	c := &cobra.Command{
		Use:     "verify DIR",
		Short:   "Check that a result folder is whole, against its manifest",
		Example: "  headrace verify result",
		Args:    cobra.ExactArgs(1),
		RunE: func(c *cobra.Command, args []string) error {
			files, err := pipeline.Verify(c.Context(), args[0], o)
			if err == nil {
				fmt.Fprintf(a.stdout, "%s: all %d files match the manifest\n", args[0], files)
			}
			return err
		},
	}
	c.Flags().BoolVar(&o.Inputs, "inputs", false, "also check that the input files have not changed")
	return c
}
