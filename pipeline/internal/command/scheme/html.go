package scheme

import (
	"bytes"
	_ "embed"
	"html/template"
)

//go:embed page.html
var pageText string

// HTML returns the sheet as one page that needs no other file.
func (sh *Sheet) HTML() ([]byte, error) {
	page, err := template.New("").Parse(pageText)
	if err != nil {
		return nil, err
	}
	var charts []template.HTML
	for _, c := range sh.charts() {
		svg, err := c.SVG()
		if err != nil {
			return nil, err
		}
		charts = append(charts, template.HTML(svg)) // the chart package escapes its text
	}
	var out bytes.Buffer
	err = page.Execute(&out, map[string]any{
		"Name":     sh.Name,
		"Headline": sh.headline(),
		"Basis":    sh.basis(),
		"Sections": sh.sections(),
		"Charts":   charts,
		"Lists":    sh.lists(),
	})
	return out.Bytes(), err
}
