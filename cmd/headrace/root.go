package main

import (
	"context"
	"io"

	"github.com/spf13/cobra"

	"github.com/headrace/headrace/pipeline"
)

// commands holds each command's constructor; its own file adds it.
var commands []func(*app) *cobra.Command

// execute runs a command line and returns its exit code.
func execute(ctx context.Context, args []string, stdout, stderr io.Writer) int {
	a := &app{stdout: stdout, stderr: stderr}
	root := newRoot(a)
	root.SetArgs(args)
	last, err := root.ExecuteContextC(ctx)
	a.stopProgress()
	return a.exit(ctx, last, err)
}

func newRoot(a *app) *cobra.Command {
	root := &cobra.Command{
		Use:   "headrace",
		Short: "Survey small hydropower, from terrain and rainfall to ranked, costed schemes",
		Example: `  headrace demo                                 a whole survey of the built-in region
  headrace init mine                            that region as files to edit
  headrace run mine/survey.yaml --out result    run it`,
		Version:           pipeline.Version(),
		SilenceErrors:     true,
		SilenceUsage:      true,
		PersistentPreRunE: func(c *cobra.Command, _ []string) error { return a.start(c) },
	}
	root.PersistentFlags().StringVar(&a.logFormat, "log-format", "text", "`FORMAT` of the log on standard error: text or json")
	root.PersistentFlags().BoolVarP(&a.quiet, "quiet", "q", false, "log only warnings and errors, and show no progress")
	for _, newCommand := range commands {
		c := newCommand(a)
		work := c.RunE
		c.RunE = func(c *cobra.Command, args []string) error {
			a.working = true
			// A command with no cache flags leaves the cache alone.
			a.noCache = a.noCache || c.Flags().Lookup("cache") == nil
			return work(c, args)
		}
		root.AddCommand(c)
	}
	root.SetOut(a.stdout)
	root.SetErr(a.stderr)
	root.InitDefaultCompletionCmd()
	if completion, _, err := root.Find([]string{"completion"}); err == nil {
		completion.Example = "  source <(headrace completion bash)"
	}
	return root
}
