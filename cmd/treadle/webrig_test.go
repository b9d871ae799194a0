package main

import (
	"context"
	"fmt"
	"os"
	"os/exec"
	"regexp"
	"strings"
	"sync"
	"syscall"
	"testing"
	"time"

	"github.com/go-rod/rod"
	"github.com/go-rod/rod/lib/input"
	"github.com/go-rod/rod/lib/proto"

	"treadle/firmware/remote"
)

const webDeadline = 60 * time.Second

// webRig is a rig with `treadle web`, which is only ever reached on 127.0.0.1.
type webRig struct {
	*rig
	editor  *exec.Cmd
	said    *syncBuffer // by the editor
	port    string
	browser *rod.Browser
}

// newWebRig starts the virtual board and its editor.
func newWebRig(t testing.TB, listen string, pedalFlags ...string) *webRig {
	w := &webRig{rig: newRig(t)}
	t.Cleanup(w.stopEditor)
	w.start(append([]string{"--board", "virtual"}, pedalFlags...)...)
	w.startEditor(listen)
	return w
}

func (w *webRig) eventually(what string, done func() bool) {
	w.t.Helper()
	for end := time.Now().Add(webDeadline); !done(); time.Sleep(20 * time.Millisecond) {
		if time.Now().After(end) {
			w.t.Fatalf("gave up waiting for %s", what)
		}
	}
}

func (w *webRig) check(err error) {
	w.t.Helper()
	if err != nil {
		w.t.Fatal(err)
	}
}

// overhear returns the first group of the first match, once a process has printed one.
func (w *webRig) overhear(output *syncBuffer, pattern string) string {
	w.t.Helper()
	wanted := regexp.MustCompile(pattern)
	for end := time.Now().Add(webDeadline); time.Now().Before(end); time.Sleep(10 * time.Millisecond) {
		if found := wanted.FindStringSubmatch(output.String()); found != nil {
			return found[1]
		}
	}
	w.t.Fatalf("gave up waiting for %s in:\n%s", pattern, output)
	return ""
}

func (w *webRig) startEditor(listen string) {
	w.editor, w.said = w.command("web", "--listen", listen), new(syncBuffer)
	w.editor.Stdout, w.editor.Stderr = w.said, w.said
	w.check(w.editor.Start())
	w.port = w.overhear(w.said, `:(\d+)[/;]`)
}

func (w *webRig) stopEditor() {
	if editor := w.editor; editor != nil {
		w.editor = nil
		if err := halt(editor, syscall.SIGTERM); err != nil {
			w.t.Errorf("the editor did not stop cleanly: %v\n%s", err, w.said)
		}
	}
}

func (w *webRig) url() string { return "http://127.0.0.1:" + w.port + "/" }

func (w *webRig) secret() string {
	return regexp.MustCompile(`secret=(\w+)`).FindStringSubmatch(w.run("web", "--listen", ":"+w.port, "--link"))[1]
}

// value is a parameter as the pedal has it.
func (w *webRig) value(name string) any {
	var values remote.Values
	w.check(w.client.Call(w.t.Context(), remote.Request{Op: "values"}, &values))
	return values.Values[name]
}

func (w *webRig) awaitValue(name string, want any) {
	w.t.Helper()
	w.eventually(fmt.Sprintf("the pedal's %s to be %v", name, want), func() bool { return w.value(name) == want })
}

// webLANName is what Chromium is told to call 127.0.0.1 when a page must not count
// as a secure context, as it does not on a venue's network. No other name resolves.
const webLANName = "stage.test"

func (w *webRig) startBrowser() {
	var path string
	for _, name := range []string{os.Getenv("CHROMIUM"), "chromium", "chromium-browser", "google-chrome"} {
		if path, _ = exec.LookPath(name); path != "" {
			break
		}
	}
	if path == "" {
		w.t.Fatal("there is no chromium on PATH; 'make test' installs it, or name one in $CHROMIUM")
	}
	flags := []string{
		"--headless", "--disable-gpu", "--disable-quic", "--no-first-run", "--disable-background-networking",
		"--disable-component-update", "--disable-sync", "--disable-dev-shm-usage", "--disable-breakpad", "--mute-audio",
		"--no-proxy-server", "--host-resolver-rules=MAP " + webLANName + " 127.0.0.1, MAP * ~NOTFOUND, EXCLUDE 127.0.0.1",
		// Without a display it would report no mouse.
		"--blink-settings=primaryPointerType=4,availablePointerTypes=4",
		"--remote-debugging-port=0", "--user-data-dir=" + w.path("chromium"),
	}
	if os.Geteuid() == 0 {
		flags = append(flags, "--no-sandbox")
	}
	chromium, said := exec.Command(path, flags...), new(syncBuffer)
	chromium.Stderr, chromium.WaitDelay = said, time.Second
	chromium.Env = append(os.Environ(), "TMPDIR="+w.dir)
	chromium.SysProcAttr = &syscall.SysProcAttr{Setpgid: true}
	w.check(chromium.Start())
	ctx, cancel := context.WithTimeout(context.Background(), 5*time.Minute)
	w.t.Cleanup(func() {
		cancel()
		_ = syscall.Kill(-chromium.Process.Pid, syscall.SIGKILL)
		_ = chromium.Wait()
	})
	w.browser = rod.New().Context(ctx).NoDefaultDevice().ControlURL(w.overhear(said, `(ws://\S+)\s`))
	w.check(w.browser.Connect())
}

// webPage is one device, with cookies of its own.
type webPage struct {
	*webRig
	page  *rod.Page
	touch bool
}

func (w *webRig) laptop(url string) *webPage { return w.device(url, 1366, 768, false) }
func (w *webRig) phone(url string) *webPage  { return w.device(url, 360, 740, true) }

func (w *webRig) device(url string, width, height int, touch bool) *webPage {
	if w.browser == nil {
		w.startBrowser()
	}
	private, err := w.browser.Incognito()
	w.check(err)
	page, err := private.Page(proto.TargetCreateTarget{})
	w.check(err)
	w.check(page.SetViewport(&proto.EmulationSetDeviceMetricsOverride{Width: width, Height: height, DeviceScaleFactor: 1, Mobile: touch}))
	if touch {
		w.check(proto.EmulationSetTouchEmulationEnabled{Enabled: true}.Call(page))
	}
	w.check(proto.BrowserSetDownloadBehavior{Behavior: "allow", BrowserContextID: private.BrowserContextID, DownloadPath: w.dir}.Call(private))

	var mu sync.Mutex
	var faults []string
	fault := func(text string) {
		mu.Lock()
		defer mu.Unlock()
		faults = append(faults, text)
	}
	go page.EachEvent(func(e *proto.RuntimeExceptionThrown) {
		fault(fmt.Sprintf("%+v", e.ExceptionDetails.Exception))
	}, func(e *proto.LogEntryAdded) {
		if e.Entry.Source == proto.LogLogEntrySourceSecurity {
			fault(e.Entry.Text)
		}
	})()
	w.t.Cleanup(func() {
		mu.Lock()
		defer mu.Unlock()
		if faults != nil {
			w.t.Errorf("the page threw, or broke its own security policy: %q", faults)
		}
	})
	w.check(page.Navigate(url))
	return &webPage{w, page, touch}
}

// eval gives an expression's value as text. $ is querySelector.
func (p *webPage) eval(expression string) string {
	result, err := p.page.Eval(`async () => { const $ = (s) => document.querySelector(s); return String(await (` + expression + `)) }`)
	if err != nil {
		return err.Error()
	}
	return result.Value.Str()
}

// shows waits for an expression's value to match a whole pattern.
func (p *webPage) shows(expression, pattern string) {
	p.t.Helper()
	wanted := regexp.MustCompile(`^(?s:` + pattern + `)$`)
	for end := time.Now().Add(webDeadline); ; time.Sleep(30 * time.Millisecond) {
		got := p.eval(expression)
		if wanted.MatchString(got) {
			return
		}
		if time.Now().After(end) {
			p.t.Fatalf("%s is %q, want %s; the last message is %q", expression, got, pattern, p.eval(`$("#toast").textContent`))
		}
	}
}

// reads waits for an element to be on show with this text in it.
func (p *webPage) reads(selector, text string) {
	p.t.Helper()
	p.shows(fmt.Sprintf("$(%[1]q).checkVisibility() && $(%[1]q).textContent", selector), ".*"+regexp.QuoteMeta(text)+".*")
}

// find scrolls to an element, and waits until a finger or a mouse would land on it.
func (p *webPage) find(selector string) (at proto.Point) {
	p.t.Helper()
	p.shows(fmt.Sprintf(`(async (e) => {
		e.scrollIntoView({block: "center"});
		await new Promise((done) => requestAnimationFrame(() => requestAnimationFrame(done)));
		const box = e.getBoundingClientRect();
		window.found = [box.x + box.width / 2, box.y + box.height / 2];
		return e.contains(document.elementFromPoint(...found));
	})($(%q))`, selector), "true")
	_, err := fmt.Sscanf(p.eval(`found.join(" ")`), "%g %g", &at.X, &at.Y)
	p.check(err)
	return at
}

func (p *webPage) press(selector string) {
	p.t.Helper()
	at := p.find(selector)
	if p.touch {
		// The events carry their own times, so a slow machine cannot turn a tap into a long press.
		now := proto.TimeSinceEpoch(float64(time.Now().UnixMilli()) / 1000)
		p.check(proto.InputDispatchTouchEvent{Type: "touchStart", TouchPoints: []*proto.InputTouchPoint{{X: at.X, Y: at.Y}}, Timestamp: now}.Call(p.page))
		p.check(proto.InputDispatchTouchEvent{Type: "touchEnd", TouchPoints: []*proto.InputTouchPoint{}, Timestamp: now + 0.05}.Call(p.page))
		return
	}
	p.check(p.page.Mouse.MoveTo(at))
	p.check(p.page.Mouse.Click(proto.InputMouseButtonLeft, 1))
}

// drag goes right and down from an element's middle, by pixels.
func (p *webPage) drag(selector string, right, down float64) {
	p.t.Helper()
	const steps = 10
	at := p.find(selector)
	if p.touch {
		p.check(p.page.Touch.Start(&proto.InputTouchPoint{X: at.X, Y: at.Y}))
		for i := 1.0; i <= steps; i++ {
			p.check(p.page.Touch.Move(&proto.InputTouchPoint{X: at.X + right*i/steps, Y: at.Y + down*i/steps}))
		}
		// A finger that lifts while it moves flings the page, and the next tap only stops that.
		time.Sleep(300 * time.Millisecond)
		p.check(p.page.Touch.End())
		return
	}
	p.check(p.page.Mouse.MoveTo(at))
	p.check(p.page.Mouse.Down(proto.InputMouseButtonLeft, 1))
	p.check(p.page.Mouse.MoveLinear(proto.Point{X: at.X + right, Y: at.Y + down}, steps))
	p.check(p.page.Mouse.Up(proto.InputMouseButtonLeft, 1))
}

func (p *webPage) keys(selector string, keys ...input.Key) {
	p.t.Helper()
	p.find(selector)
	p.eval(fmt.Sprintf("$(%q).focus()", selector))
	p.check(p.page.Keyboard.Type(keys...))
}

// answer types into the open dialog's fields in turn, says yes, and waits for it to go.
func (p *webPage) answer(texts ...string) {
	p.t.Helper()
	p.fill(texts...)
	p.shows(`$("dialog")?.textContent`, "undefined")
}

func (p *webPage) fill(texts ...string) {
	p.t.Helper()
	p.find("dialog:last-of-type .primary")
	for i, text := range texts {
		p.eval(fmt.Sprintf(`((e) => { e.value = ""; e.focus() })(document.querySelectorAll("dialog input")[%d])`, i))
		p.check(p.page.InsertText(text))
	}
	p.press("dialog:last-of-type .primary")
}

func webDial(name string) string { return `[data-param="` + name + `"] [role=slider]` }

func webChoice(name, value string) string {
	return `[data-param="` + name + `"] label:has([value="` + value + `"])`
}

func webPreset(name string) string {
	return `[data-preset="` + strings.ReplaceAll(name, `"`, `\"`) + `"]`
}
