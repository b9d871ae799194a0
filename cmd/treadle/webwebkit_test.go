package main

import (
	"bytes"
	"encoding/binary"
	"encoding/json"
	"fmt"
	"image"
	"image/png"
	"math"
	"net"
	"net/http"
	"os"
	"path/filepath"
	"strconv"

	"github.com/go-rod/rod/lib/input"
	"github.com/go-rod/rod/lib/proto"
)

type object = map[string]any

// webKit is WebKitGTK, worked through the W3C WebDriver protocol. It has no touch screen,
// so its phone is a narrow window with a mouse.
type webKit struct{ *webRig }

func startWebKit(w *webRig) webBrowser { return webKit{w} }

// Each window has a driver, which holds one session, and a display, which has one focus.
func (k webKit) window(width, height int, _ bool) webWindow {
	folder := k.t.TempDir()
	display := k.overhear(k.launch(nil, "Xvfb", "-fbdir", folder, "-displayfd", "1", "-nolisten", "tcp", "-screen", "0", "1400x900x24"), `(?m)^(\d+)\n`)
	free, err := net.Listen("tcp", "127.0.0.1:0")
	k.check(err)
	k.check(free.Close())
	k.launch([]string{
		"DISPLAY=:" + display, "GDK_BACKEND=x11", "HOME=" + k.dir, "XDG_RUNTIME_DIR=" + k.dir, "DBUS_SESSION_BUS_ADDRESS=disabled:", "NO_AT_BRIDGE=1",
		"GIO_USE_PROXY_RESOLVER=dummy", "WEBKIT_DISABLE_COMPOSITING_MODE=1", "WEBKIT_DISABLE_DMABUF_RENDERER=1",
	}, "WebKitWebDriver", "--host=127.0.0.1", "--port="+strconv.Itoa(free.Addr().(*net.TCPAddr).Port))

	w := &webKitWindow{k.webRig, "http://" + free.Addr().String(), folder}
	k.eventually("WebKit's driver", func() bool { return w.send("GET", "/status", nil, nil) == nil })
	var session struct{ SessionID string }
	k.check(w.send("POST", "/session", object{"capabilities": object{}}, &session))
	w.address += "/session/" + session.SessionID
	k.t.Cleanup(func() {
		if faults, _ := w.call(`async () => String(window.faults ?? "")`); faults != "" {
			k.t.Errorf("the page threw, or broke its own security policy: %s", faults)
		}
		_ = w.send("DELETE", "", nil, nil)
	})
	k.check(w.send("POST", "/window/rect", object{"width": width, "height": height + webKitToolbar}, nil))
	return w
}

const webKitToolbar = 38

type webKitWindow struct {
	*webRig
	address string
	display string // the folder that holds its pixels
}

func (w *webKitWindow) send(method, path string, arguments, result any) error {
	var body bytes.Buffer
	if arguments != nil {
		w.check(json.NewEncoder(&body).Encode(arguments))
	}
	request, err := http.NewRequest(method, w.address+path, &body)
	w.check(err)
	request.Close = true
	response, err := (&http.Client{Timeout: 2 * webDeadline}).Do(request)
	if err != nil {
		return err
	}
	defer response.Body.Close()
	var reply struct{ Value json.RawMessage }
	if err := json.NewDecoder(response.Body).Decode(&reply); err != nil || response.StatusCode != http.StatusOK {
		return fmt.Errorf("WebKit answered %s %s with %s: %s", method, path, response.Status, reply.Value)
	}
	if result == nil {
		return nil
	}
	return json.Unmarshal(reply.Value, result)
}

// webKitWatch notes the page's faults. It also takes each download as the page hands it
// over, because this browser would ask where to put it, in a window that no driver reaches.
const webKitWatch = `async () => {
	window.faults = [];
	for (const type of ["error", "unhandledrejection", "securitypolicyviolation"]) {
		addEventListener(type, (e) => faults.push(e.message ?? e.reason ?? e.violatedDirective));
	}
	const blobs = {}, create = URL.createObjectURL;
	window.downloads = {};
	URL.createObjectURL = (blob) => { const url = create(blob); blobs[url] = blob; return url };
	HTMLAnchorElement.prototype.click = function () { downloads[this.download] = blobs[this.href] };
	return "";
}`

func (w *webKitWindow) open(url string) {
	w.check(w.send("POST", "/url", object{"url": url}, nil))
	_, err := w.call(webKitWatch)
	w.check(err)
}

func (w *webKitWindow) call(function string) (result string, err error) {
	err = w.send("POST", "/execute/sync", object{"script": "return (" + function + ")()", "args": []any{}}, &result)
	return result, err
}

func (w *webKitWindow) act(source string, actions ...object) {
	w.check(w.send("POST", "/actions", object{"actions": []object{{"type": source, "id": source, "actions": actions}}}, nil))
}

func (w *webKitWindow) stroke(path ...proto.Point) {
	var actions []object
	for i, at := range path {
		actions = append(actions, object{"type": "pointerMove", "duration": 0, "x": math.Round(at.X), "y": math.Round(at.Y)})
		if i == 0 {
			actions = append(actions, object{"type": "pointerDown", "button": 0})
		}
	}
	w.act("pointer", append(actions, object{"type": "pointerUp", "button": 0})...)
}

var webDriverKeys = map[input.Key]string{
	input.Enter: "\uE007", input.ShiftLeft: "\uE008", input.Space: "\uE00D", input.PageUp: "\uE00E", input.End: "\uE010", input.Home: "\uE011",
	input.ArrowLeft: "\uE012", input.ArrowUp: "\uE013", input.ArrowRight: "\uE014", input.ArrowDown: "\uE015",
}

func (w *webKitWindow) key(key input.Key, down bool) {
	w.act("key", object{"type": map[bool]string{true: "keyDown", false: "keyUp"}[down], "value": webDriverKeys[key]})
}

func (w *webKitWindow) typeText(text string) {
	_, err := w.call(fmt.Sprintf(`async () => String(document.execCommand("insertText", false, %q))`, text))
	w.check(err)
}

func (w *webKitWindow) pickFile(selector, path string) {
	var element map[string]string
	w.check(w.send("POST", "/element", object{"using": "css selector", "value": selector}, &element))
	for _, id := range element {
		w.check(w.send("POST", "/element/"+id+"/value", object{"text": path}, nil))
	}
}

func (w *webKitWindow) saved(name string) string {
	text, err := w.call(fmt.Sprintf(`async () => JSON.stringify([...new Uint8Array(await downloads[%q]?.arrayBuffer() ?? [])])`, name))
	w.check(err)
	var content []byte
	w.check(json.Unmarshal([]byte(text), &content))
	return string(content)
}

// picture is the whole display, as the driver's own screenshot may wait for ever on a page that is still.
// Xvfb keeps it as an XWD file: a header, a colour map, and then four bytes a pixel, from blue.
func (w *webKitWindow) picture() []byte {
	xwd, err := os.ReadFile(filepath.Join(w.display, "Xvfb_screen0"))
	w.check(err)
	field := func(n int) int { return int(binary.BigEndian.Uint32(xwd[4*n:])) }
	screen := &image.RGBA{Pix: xwd[field(0)+12*field(19):], Stride: field(12), Rect: image.Rect(0, 0, field(4), field(5))}
	for p := screen.Pix; len(p) >= 4; p = p[4:] {
		p[0], p[2], p[3] = p[2], p[0], 255
	}
	var file bytes.Buffer
	w.check(png.Encode(&file, screen))
	return file.Bytes()
}
