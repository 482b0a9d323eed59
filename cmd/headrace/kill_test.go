//go:build unix

package main

import (
	"bufio"
	"encoding/json"
	"fmt"
	"math/rand/v2"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"syscall"
	"testing"
	"time"

	"github.com/headrace/headrace/pipeline"
)

// published verifies a result folder, and returns the names and hashes of its outputs.
func published(t testing.TB, dir string) string {
	t.Helper()
	if _, err := pipeline.Verify(t.Context(), dir, pipeline.VerifyOptions{}); err != nil {
		t.Fatal(err)
	}
	var m struct{ Outputs json.RawMessage }
	if err := json.Unmarshal([]byte(getFile(t, filepath.Join(dir, "manifest.json"))), &m); err != nil {
		t.Fatal(err)
	}
	return string(m.Outputs)
}

// killWhen starts c and kills it as soon as due says so, unless it ends first.
func killWhen(t *testing.T, c *exec.Cmd, due func() bool) (killed bool) {
	if err := c.Start(); err != nil {
		t.Fatal(err)
	}
	ended := make(chan error, 1)
	go func() { ended <- c.Wait() }()
	for len(ended) == 0 && !due() {
		time.Sleep(50 * time.Microsecond)
	}
	_ = c.Process.Kill() // it may have ended
	<-ended
	return !c.ProcessState.Exited()
}

// Two surveys take turns on one folder. Each run is killed at a seeded point:
// most at a share of an undisturbed run's time, and every fourth just after its
// manifest appears, so that kills also fall inside the exchange of the folders.
func TestKilledRunsLeaveAWholeResult(t *testing.T) {
	t.Parallel()
	points := 100
	if testing.Short() {
		points = 4
	}
	dir := exampleDir(t, "polygons")
	out, notes := filepath.Join(dir, "out"), filepath.Join(dir, "out", "notes.txt")
	putFile(t, filepath.Join(dir, "other.yaml"), getFile(t, filepath.Join(dir, "survey.yaml"))+"\nhydrology: {jones: {bfi_constant: 0.5}}\n")
	surveys := [2]string{"other.yaml", "survey.yaml"}
	// Charts take most of a small run's time, so only some turns draw them.
	args := func(turn int, cache string) []string {
		return []string{"run", surveys[turn%2], "--out", "out", "--cache", cache, "--until", []string{"select", "select", "select", "select", "publish"}[turn%5]}
	}
	var whole [10]string
	var took [10]time.Duration
	for turn := range min(points, len(whole)) {
		start := time.Now()
		expectExit(t, exitDone, dir, args(turn, t.TempDir())...)
		took[turn], whole[turn] = time.Since(start), published(t, out)
	}
	putFile(t, notes, "mine")

	rng, kills := rand.New(rand.NewPCG(2026, 8)), 0
	for turn := 0; kills < points; turn++ {
		if turn > 5*points {
			t.Fatalf("only %d of %d runs were killed before they ended", kills, turn)
		}
		turn := turn % min(points, len(whole))
		before, cache := published(t, out), t.TempDir()
		deadline := time.Now().Add(time.Duration(rng.Float64() * float64(took[turn])))
		due := func() bool { return time.Now().After(deadline) }
		if delay := time.Duration(rng.IntN(3000)) * time.Microsecond; rng.IntN(4) == 0 {
			due = func() bool {
				_, err := os.Stat(filepath.Join(dir, ".out.headrace", "new", "manifest.json"))
				if err == nil {
					time.Sleep(delay)
				}
				return err == nil
			}
		}
		if killWhen(t, program(t, dir, args(turn, cache)...), due) {
			kills++
		}
		if now := published(t, out); now != before && now != whole[turn] || getFile(t, notes) != "mine" {
			t.Fatalf("kill %d left neither the old result nor the new", kills)
		}
		expectExit(t, exitDone, dir, args(turn, cache)...)
		if published(t, out) != whole[turn] || getFile(t, notes) != "mine" {
			t.Fatalf("the run after kill %d differs from an undisturbed one", kills)
		}
		if _, err := os.Stat(filepath.Join(dir, ".out.headrace")); err == nil {
			t.Fatalf("the run after kill %d left its working folder", kills)
		}
	}
}

func TestSignalsStopARunCleanly(t *testing.T) {
	t.Parallel()
	dir := t.TempDir()
	var sites strings.Builder
	sites.WriteString("site_id,gross_head_m,pipeline_m,mean_flow_m3s,bfi\n")
	for i := range 30000 {
		fmt.Fprintf(&sites, "s%d,50,400,1,0.5\n", i)
	}
	putFile(t, filepath.Join(dir, "sites.csv"), sites.String())
	putFile(t, filepath.Join(dir, "survey.yaml"), "inputs: {sites: sites.csv}\n")
	for signal, want := range map[syscall.Signal]int{syscall.SIGINT: exitInterrupted, syscall.SIGTERM: exitTerminated} {
		c := program(t, dir, "run", "survey.yaml", "--out", "out", "--no-cache")
		log, err := c.StderrPipe()
		if err != nil || c.Start() != nil {
			t.Fatal("the run did not start:", err)
		}
		lines := bufio.NewScanner(log)
		lines.Scan() // it holds the lock by its first line
		_ = c.Process.Signal(syscall.SIGSTOP)
		expectExit(t, exitBusy, dir, "run", "survey.yaml", "--out", "out")
		_ = c.Process.Signal(signal)
		_ = c.Process.Signal(syscall.SIGCONT)
		for lines.Scan() {
		}
		if err := c.Wait(); c.ProcessState.ExitCode() != want {
			t.Errorf("after %v: %v, want exit %d", signal, err, want)
		}
		if left, _ := os.ReadDir(dir); len(left) != 2 {
			t.Errorf("after %v the folder holds %v", signal, left)
		}
	}
}
