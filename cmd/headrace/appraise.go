package main

import (
	"fmt"
	"io"
	"os"
	"path/filepath"
	"strings"

	"github.com/spf13/cobra"

	"github.com/headrace/headrace/pipeline"
)

func init() { commands = append(commands, newAppraise) }

func newAppraise(a *app) *cobra.Command {
	var o pipeline.SheetOptions
	var page string
	c := &cobra.Command{
		Use:   "appraise SITE.yaml | RUN_DIR",
		Short: "Appraise one scheme in depth: machines, waterways, surge, costs and cash flow",
		Example: `  headrace appraise site.yaml --html sheet.html
  headrace appraise result --rank 1
  headrace appraise result --site W042 --scenario flat-90 --json`,
		Args: cobra.ExactArgs(1),
		RunE: func(c *cobra.Command, args []string) error {
			// The suffix keeps a slip from overwriting an input.
			if ext := strings.ToLower(filepath.Ext(page)); page != "" && ext != ".html" && ext != ".htm" {
				return badInput(fmt.Errorf("--html %s: give a file name that ends in .html", page))
			}
			o.Path = args[0]
			sheet, err := pipeline.Appraise(c.Context(), o)
			if err != nil {
				return err
			}
			if page != "" {
				text, err := sheet.HTML()
				if err != nil {
					return err
				}
				if err := os.WriteFile(page, text, 0o666); err != nil {
					return err
				}
			}
			if a.json {
				return a.printJSON(sheet)
			}
			_, err = io.WriteString(a.stdout, sheet.Text())
			return err
		},
	}
	c.Flags().StringVar(&o.SiteID, "site", "", "take the scheme of a run whose site_id is `ID`")
	c.Flags().IntVar(&o.Rank, "rank", 0, "take the scheme of a run whose rank is `N`")
	c.Flags().StringVar(&o.Scenario, "scenario", "", "appraise under the scenario `NAME` (default: base)")
	c.Flags().StringVar(&page, "html", "", "also write the one-page sheet to `FILE`")
	c.Flags().BoolVar(&a.json, "json", false, "print every figure and curve as JSON")
	_ = c.MarkFlagFilename("html", "html")
	return c
}
