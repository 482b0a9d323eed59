package main

import (
	"encoding/json"
	"os"
	"path/filepath"
	"strings"
	"testing"
)

func TestAppraiseWritesEachForm(t *testing.T) {
	dir := t.TempDir()
	putFile(t, filepath.Join(dir, "site.yaml"), "site: {name: Mill, gross_head_m: 40, pipeline_m: 300, mean_flow_m3s: 1, bfi: 0.4}\n")
	text, _ := expectExit(t, exitDone, dir, "appraise", "site.yaml", "--html", "sheet.html")
	page, err := os.ReadFile(filepath.Join(dir, "sheet.html"))
	if err != nil || !strings.HasPrefix(text, "Mill\n") || !strings.Contains(string(page), "<h1>Mill</h1>") {
		t.Errorf("%v\n%s", err, text)
	}
	if text, _ = expectExit(t, exitDone, dir, "appraise", "site.yaml", "--json"); !json.Valid([]byte(text)) {
		t.Errorf("not JSON: %s", text)
	}
	expectExit(t, exitBadInput, dir, "appraise", "site.yaml", "--html", "site.yaml")
	expectExit(t, exitBadInput, dir, "appraise", "absent.yaml")
}
