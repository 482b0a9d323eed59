package report

import (
	"bufio"
	"encoding/json"
	"fmt"
	"net/url"
	"os"
	"os/exec"
	"path/filepath"
	"runtime"
	"strings"
	"testing"
	"time"

	"github.com/headrace/headrace/pipeline/internal/survey/env/envtest"
)

// browser drives one tab of headless Chromium by the DevTools protocol, over a pipe.
type browser struct {
	t        testing.TB
	commands *os.File
	pipe     *os.File
	replies  *bufio.Reader
	session  string
	lastID   int
}

// startBrowser skips the test where Chromium is not installed.
func startBrowser(t testing.TB) *browser {
	program := ""
	for _, name := range []string{"google-chrome", "chromium-browser", "chromium"} {
		if path, err := exec.LookPath(name); err == nil {
			program = path
		}
	}
	if program == "" || runtime.GOOS == "windows" {
		t.Skip("needs chromium on the PATH of a Unix system")
	}
	profile, err := os.MkdirTemp("", "chromium")
	envtest.Check(t, err)
	args := []string{"--headless", "--disable-gpu", "--disable-quic", "--no-first-run", "--disable-background-networking",
		"--disable-component-update", "--disable-sync", "--remote-debugging-pipe", "--window-size=1280,1000", "--user-data-dir=" + profile}
	if os.Geteuid() == 0 {
		args = append(args, "--no-sandbox") // Chromium will not start as root with its sandbox
	}
	theirIn, ourOut, err := os.Pipe()
	envtest.Check(t, err)
	ourIn, theirOut, err := os.Pipe()
	envtest.Check(t, err)
	cmd := exec.Command(program, args...)
	cmd.ExtraFiles = []*os.File{theirIn, theirOut}
	envtest.Check(t, cmd.Start())
	theirIn.Close()
	theirOut.Close()
	t.Cleanup(func() {
		ourOut.Close() // which asks Chromium to quit
		overdue := time.AfterFunc(20*time.Second, func() { cmd.Process.Kill() })
		cmd.Wait()
		overdue.Stop()
		ourIn.Close()
		os.RemoveAll(profile)
	})

	b := &browser{t: t, commands: ourOut, pipe: ourIn, replies: bufio.NewReader(ourIn)}
	var tab struct{ TargetID, SessionID string }
	b.call("Target.createTarget", object{"url": "about:blank"}, &tab)
	b.call("Target.attachToTarget", object{"targetId": tab.TargetID, "flatten": true}, &tab)
	b.session = tab.SessionID
	for _, domain := range []string{"Runtime", "Log", "Network"} {
		b.call(domain+".enable", nil, nil)
	}
	return b
}

type object = map[string]any

// call sends a command and waits for its result. A script error, a blocked
// resource or a request to the network on the way fails the test.
func (b *browser) call(method string, params object, result any) {
	b.t.Helper()
	b.lastID++
	command := object{"id": b.lastID, "method": method}
	if params != nil {
		command["params"] = params
	}
	if b.session != "" {
		command["sessionId"] = b.session
	}
	text, err := json.Marshal(command)
	envtest.Check(b.t, err)
	_, err = b.commands.Write(append(text, 0))
	envtest.Check(b.t, err)
	for {
		b.pipe.SetReadDeadline(time.Now().Add(2 * time.Minute))
		text, err := b.replies.ReadBytes(0)
		envtest.Check(b.t, err)
		var m struct {
			ID            int
			Method        string
			Result, Error json.RawMessage
			Params        struct {
				Entry   struct{ Level string }
				Request struct{ URL string }
			}
		}
		envtest.Check(b.t, json.Unmarshal(text[:len(text)-1], &m))
		scheme, _, _ := strings.Cut(m.Params.Request.URL, ":")
		if m.Error != nil || m.Method == "Runtime.exceptionThrown" || m.Params.Entry.Level == "error" || strings.HasPrefix(scheme, "http") {
			b.t.Fatalf("during %s: %.600s", method, text)
		}
		if m.ID == b.lastID {
			if result != nil {
				envtest.Check(b.t, json.Unmarshal(m.Result, result))
			}
			return
		}
	}
}

// eval returns the value of a script expression as text. In it, $ finds an element.
func (b *browser) eval(expression string) string {
	b.t.Helper()
	var reply struct {
		Result           struct{ Value any }
		ExceptionDetails json.RawMessage
	}
	b.call("Runtime.evaluate", object{
		"expression": "(async ($) => String(await (" + expression + ")))((s) => document.querySelector(s))", "awaitPromise": true,
	}, &reply)
	if reply.ExceptionDetails != nil {
		b.t.Fatalf("%s: %s", expression, reply.ExceptionDetails)
	}
	return fmt.Sprint(reply.Result.Value)
}

// open loads the report of a folder, and waits until it is ready.
func (b *browser) open(dir string) {
	b.t.Helper()
	b.call("Page.navigate", object{"url": (&url.URL{Scheme: "file", Path: filepath.Join(dir, Name)}).String()}, nil)
	b.settle()
}

// settle waits until the page is idle and drawn.
func (b *browser) settle() {
	b.t.Helper()
	b.eval(`(async () => {
		while (document.body?.ariaBusy !== "false") await new Promise((done) => setTimeout(done, 10));
		for (const _ of [1, 2]) await new Promise(requestAnimationFrame);
	})()`)
}

// press focuses an element and presses keys, as a reader would.
func (b *browser) press(selector string, keys ...string) {
	b.t.Helper()
	b.eval(fmt.Sprintf("$(%q).focus()", selector))
	for _, key := range keys {
		code := map[string]int{"Tab": 9, "Enter": 13, " ": 32, "End": 35, "Home": 36, "ArrowLeft": 37, "ArrowRight": 39, "ArrowDown": 40}[key]
		event := object{"type": "keyDown", "key": key, "windowsVirtualKeyCode": code}
		if key == "Enter" {
			event["text"] = "\r"
		} else if len(key) == 1 {
			event["text"] = key
		}
		b.call("Input.dispatchKeyEvent", event, nil)
		event["type"] = "keyUp"
		b.call("Input.dispatchKeyEvent", event, nil)
	}
	b.settle()
}

// drag presses the mouse at one pixel of an element, counted from its middle, and lets go at another.
func (b *browser) drag(selector string, from, to [2]float64) {
	b.t.Helper()
	var x, y float64
	fmt.Sscan(b.eval(fmt.Sprintf(`((e) => {
		e.scrollIntoView({block: "center"});
		const r = e.getBoundingClientRect();
		return (r.x + r.width / 2) + " " + (r.y + r.height / 2);
	})($(%q))`, selector)), &x, &y)
	for i, kind := range []string{"mousePressed", "mouseMoved", "mouseReleased"} {
		at := [][2]float64{from, to, to}[i]
		b.call("Input.dispatchMouseEvent", object{"type": kind, "x": x + at[0], "y": y + at[1], "button": "left", "clickCount": 1}, nil)
	}
	b.settle()
}

// text returns what a reader sees in an element, on one line; nothing if it is hidden.
func (b *browser) text(selector string) string {
	b.t.Helper()
	return strings.Join(strings.Fields(b.eval(fmt.Sprintf(`((e) => e?.checkVisibility() ? e.innerText : "")($(%q))`, selector))), " ")
}

func (b *browser) expect(selector, want string) {
	b.t.Helper()
	if got := b.text(selector); !strings.Contains(got, want) || (want == "" && got != "") {
		b.t.Errorf("%s shows %q, want %q", selector, got, want)
	}
}
