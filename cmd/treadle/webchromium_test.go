package main

import (
	"context"
	"fmt"
	"os"
	"os/exec"
	"sync"
	"time"

	"github.com/go-rod/rod"
	"github.com/go-rod/rod/lib/input"
	"github.com/go-rod/rod/lib/proto"
)

// webLANName is what Chromium is told to call 127.0.0.1 when a page must not count
// as a secure context, as it does not on a venue's network. No other name resolves.
const webLANName = "stage.test"

type chromium struct {
	*webRig
	rod *rod.Browser
}

func startChromium(w *webRig) webBrowser {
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
	said := w.launch(nil, path, flags...)
	ctx, cancel := context.WithTimeout(context.Background(), 10*time.Minute)
	w.t.Cleanup(cancel)
	c := chromium{w, rod.New().Context(ctx).NoDefaultDevice().ControlURL(w.overhear(said, `(ws://\S+)\s`))}
	w.check(c.rod.Connect())
	return c
}

func (c chromium) window(width, height int, touch bool) webWindow {
	private, err := c.rod.Incognito()
	c.check(err)
	page, err := private.Page(proto.TargetCreateTarget{})
	c.check(err)
	c.check(page.SetViewport(&proto.EmulationSetDeviceMetricsOverride{Width: width, Height: height, DeviceScaleFactor: 1, Mobile: touch}))
	if touch {
		c.check(proto.EmulationSetTouchEmulationEnabled{Enabled: true}.Call(page))
	}
	c.check(proto.BrowserSetDownloadBehavior{Behavior: "allow", BrowserContextID: private.BrowserContextID, DownloadPath: c.path("downloads")}.Call(private))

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
	c.t.Cleanup(func() {
		mu.Lock()
		defer mu.Unlock()
		if faults != nil {
			c.t.Errorf("the page threw, or broke its own security policy: %q", faults)
		}
	})
	return chromiumWindow{c.webRig, page, touch}
}

type chromiumWindow struct {
	*webRig
	page  *rod.Page
	touch bool
}

func (c chromiumWindow) open(url string) { c.check(c.page.Navigate(url)) }

func (c chromiumWindow) call(function string) (string, error) {
	result, err := c.page.Eval(function)
	if err != nil {
		return "", err
	}
	return result.Value.Str(), nil
}

func (c chromiumWindow) stroke(path ...proto.Point) {
	at := path[0]
	switch {
	case !c.touch:
		c.check(c.page.Mouse.MoveTo(at))
		c.check(c.page.Mouse.Down(proto.InputMouseButtonLeft, 1))
		for _, to := range path[1:] {
			c.check(c.page.Mouse.MoveTo(to))
		}
		c.check(c.page.Mouse.Up(proto.InputMouseButtonLeft, 1))
	case len(path) == 1:
		// The events carry their own times, so a slow machine cannot turn a tap into a long press.
		now := proto.TimeSinceEpoch(float64(time.Now().UnixMilli()) / 1000)
		c.check(proto.InputDispatchTouchEvent{Type: "touchStart", TouchPoints: []*proto.InputTouchPoint{{X: at.X, Y: at.Y}}, Timestamp: now}.Call(c.page))
		c.check(proto.InputDispatchTouchEvent{Type: "touchEnd", TouchPoints: []*proto.InputTouchPoint{}, Timestamp: now + 0.05}.Call(c.page))
	default:
		c.check(c.page.Touch.Start(&proto.InputTouchPoint{X: at.X, Y: at.Y}))
		for _, to := range path[1:] {
			c.check(c.page.Touch.Move(&proto.InputTouchPoint{X: to.X, Y: to.Y}))
		}
		// A finger that lifts while it moves flings the page, and the next tap only stops that.
		time.Sleep(300 * time.Millisecond)
		c.check(c.page.Touch.End())
	}
}

func (c chromiumWindow) key(key input.Key, down bool) {
	if down {
		c.check(c.page.Keyboard.Press(key))
	} else {
		c.check(c.page.Keyboard.Release(key))
	}
}

func (c chromiumWindow) typeText(text string) { c.check(c.page.InsertText(text)) }

func (c chromiumWindow) pickFile(selector, path string) {
	picker, err := c.page.Element(selector)
	c.check(err)
	c.check(picker.SetFiles([]string{path}))
}

func (c chromiumWindow) saved(name string) string { return c.read("downloads/" + name) }

func (c chromiumWindow) picture() []byte {
	png, err := c.page.Screenshot(false, nil)
	c.check(err)
	return png
}
