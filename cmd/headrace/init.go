package main

import (
	"errors"
	"fmt"
	"io/fs"
	"path/filepath"
	"syscall"

	"github.com/spf13/cobra"

	"github.com/headrace/headrace/data/demo"
)

func init() { commands = append(commands, newInit) }

func newInit(a *app) *cobra.Command {
	var example string
	c := &cobra.Command{
		Use:   "init DIR",
		Short: "Write an example survey as files to edit",
		Long:  "Write an example survey as files to edit. No file in DIR is ever replaced.\n\n" + exampleList(),
		Example: `  headrace init mine
  headrace init mine --example polygons`,
		Args: cobra.ExactArgs(1),
		RunE: func(_ *cobra.Command, args []string) error {
			if args[0] == "" {
				return badInput(errors.New("DIR is empty; name a folder, or . for this one"))
			}
			if err := writeExample(args[0], example); err != nil {
				return err
			}
			_, err := fmt.Fprintf(a.stdout, "Wrote the %s example. Run it with:\n\n  headrace run %s --out %s\n",
				example, filepath.Join(args[0], demo.SurveyFile), filepath.Join(args[0], "result"))
			return err
		},
	}
	exampleFlag(c, &example)
	return c
}

func writeExample(dir, example string) error {
	err := demo.Write(dir, example)
	if errors.Is(err, demo.ErrUnknown) || errors.Is(err, fs.ErrExist) || errors.Is(err, syscall.ENOTDIR) {
		return badInput(err)
	}
	return err
}

func exampleFlag(c *cobra.Command, example *string) {
	var choices []string
	for _, e := range demo.Examples() {
		choices = append(choices, cobra.CompletionWithDesc(e.Name, e.Summary))
	}
	c.Flags().StringVar(example, "example", demo.Examples()[0].Name, "`NAME` of the example")
	completeFlag(c, "example", choices)
}

func exampleList() string {
	list := "The examples are:"
	for _, e := range demo.Examples() {
		list += fmt.Sprintf("\n  %-10s %s", e.Name, e.Summary)
	}
	return list
}
