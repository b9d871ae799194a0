package main

import (
	"flag"
	"fmt"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"time"

	"github.com/go-rod/rod/lib/input"
	"github.com/go-rod/rod/lib/proto"
)

// The tests named TestPage… run in either engine. Those named TestAPhone… need Chromium's touch screen or its resolver.
var (
	webEngine   = flag.String("browser", "chromium", "the engine for the editor's tests: chromium or webkit")
	webPictures = flag.String("pictures", "", "a folder where the editor's tests leave screenshots")
)

type webBrowser interface {
	// window is one device, with cookies of its own. A fault in its page fails the test.
	window(width, height int, touch bool) webWindow
}

type webWindow interface {
	open(url string)
	call(function string) (string, error)
	// stroke puts a finger or the mouse's button down at the first point, and lifts it at the last.
	stroke(path ...proto.Point)
	key(key input.Key, down bool)
	typeText(text string)
	pickFile(selector, path string)
	// saved is a file that the page has downloaded, or "" until it has.
	saved(name string) string
	picture() []byte
}

// webPage is a player at a window.
type webPage struct {
	*webRig
	webWindow
}

func (w *webRig) laptop(url string) *webPage { return w.device(url, 1366, 768, false) }
func (w *webRig) phone(url string) *webPage  { return w.device(url, 360, 740, true) }

func (w *webRig) device(url string, width, height int, touch bool) *webPage {
	if w.browser == nil {
		start := map[string]func(*webRig) webBrowser{"chromium": startChromium, "webkit": startWebKit}[*webEngine]
		if start == nil {
			w.t.Fatalf("-browser is chromium or webkit, not %q", *webEngine)
		}
		w.browser = start(w)
	}
	p := &webPage{w, w.browser.window(width, height, touch)}
	p.open(url)
	return p
}

// eval gives an expression's value as text. $ is querySelector, and $$ gives an array of all.
func (p *webPage) eval(expression string) string {
	result, err := p.call(`async () => {
		const $ = (s) => document.querySelector(s), $$ = (s) => [...document.querySelectorAll(s)];
		return String(await (` + expression + `));
	}`)
	if err != nil {
		return err.Error()
	}
	return result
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
			p.look("failed")
			p.t.Fatalf("%s is %q, want %s; the last message is %q", expression, got, pattern, p.eval(`($("dialog .problem") ?? $("#toast")).textContent`))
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
		return !e.matches(":disabled") && e.contains(document.elementFromPoint(...found));
	})($(%q))`, selector), "true")
	_, err := fmt.Sscanf(p.eval(`found.join(" ")`), "%g %g", &at.X, &at.Y)
	p.check(err)
	return at
}

// webAim sets window.shot to hit or missed. The page may move between a look and a stroke,
// and a stroke that then lands on something else is kept from it.
const webAim = `((selector, tap) => {
	window.aiming?.abort();
	const {signal} = window.aiming = new AbortController();
	let missed, pressed;
	window.shot = "";
	for (const type of ["pointerdown", "pointerup", "pointercancel", "click"]) addEventListener(type, (e) => {
		if (!e.isTrusted || shot === "hit") return;
		if (type === "pointerdown") pressed = e.target;
		if (type === "pointerdown" || tap && type === "click") missed ||= !e.target.closest(selector);
		if (tap && type === "pointerup") missed ||= !pressed?.isConnected;
		if (missed) { e.stopImmediatePropagation(); e.preventDefault() }
		if (type === "click" || type !== "pointerdown" && (missed || !tap)) shot = missed ? "missed" : "hit";
	}, {capture: true, signal});
})(%q, %v)`

// strike starts a stroke on an element, and goes on by these pixels from there.
func (p *webPage) strike(selector string, onward ...proto.Point) {
	p.t.Helper()
	p.eventually("a stroke to land on "+selector, func() bool {
		path := []proto.Point{p.find(selector)}
		for _, by := range onward {
			path = append(path, path[0].Add(by))
		}
		p.eval(fmt.Sprintf(webAim, selector, onward == nil))
		p.stroke(path...)
		p.shows("shot", "hit|missed")
		return p.eval(`(shot === "hit" && aiming.abort(), shot)`) == "hit"
	})
}

func (p *webPage) press(selector string) {
	p.t.Helper()
	p.strike(selector)
}

// pressText presses the button in a part of the page that has this label.
func (p *webPage) pressText(within, label string) {
	p.t.Helper()
	// No selector matches text, so the buttons are kept marked with theirs, however often they are redrawn.
	p.eval(`window.marking ??= setInterval(() => $$("button").forEach((e) => { if (e.dataset.text !== e.textContent) e.dataset.text = e.textContent }), 30)`)
	p.press(within + ` button[data-text="` + label + `"]`)
}

// drag goes right and down from an element's middle, by pixels.
func (p *webPage) drag(selector string, right, down float64) {
	p.t.Helper()
	const steps = 6
	var path []proto.Point
	for i := 1.0; i <= steps; i++ {
		path = append(path, proto.Point{X: right * i / steps, Y: down * i / steps})
	}
	p.strike(selector, path...)
}

func (p *webPage) dragOnto(selector, other string) {
	p.t.Helper()
	p.find(other)
	var right, down float64
	_, err := fmt.Sscan(p.eval(fmt.Sprintf(`((a, b) => [b.x - a.x, b.y - a.y].join(" "))(...[%q, %q].map((s) => $(s).getBoundingClientRect()))`, selector, other)), &right, &down)
	p.check(err)
	p.drag(selector, right, down)
}

// keys holds Shift, if that is among them, until the end.
func (p *webPage) keys(selector string, keys ...input.Key) {
	p.t.Helper()
	p.find(selector)
	p.eval(fmt.Sprintf("$(%q).focus()", selector))
	for _, key := range keys {
		if p.key(key, true); key != input.ShiftLeft {
			p.key(key, false)
		}
	}
	if slices.Contains(keys, input.ShiftLeft) {
		p.key(input.ShiftLeft, false)
	}
}

// choose picks from a menu by an option's label. No driver can reach into an open menu.
func (p *webPage) choose(selector, label string) {
	p.t.Helper()
	p.find(selector)
	p.shows(fmt.Sprintf(`((e) => {
		e.value = [...e.options].find((option) => option.label === %q).value;
		return ["input", "change"].every((type) => e.dispatchEvent(new Event(type, {bubbles: true})));
	})($(%q))`, label, selector), "true")
}

func (p *webPage) enter(selector, text string) {
	p.t.Helper()
	p.find(selector)
	p.eval(fmt.Sprintf(`((e) => { e.value = ""; e.focus() })($(%q))`, selector))
	p.typeText(text)
}

func (p *webPage) upload(picker, name, content string) {
	p.t.Helper()
	p.write(name, content)
	p.shows(fmt.Sprintf("$(%q).value", picker), "")
	p.pickFile(picker, p.path(name))
}

func (p *webPage) downloaded(name string) (content string) {
	p.t.Helper()
	p.eventually("the download of "+name, func() bool { content = p.saved(name); return content != "" })
	return content
}

// visit goes to a tab, and then to one of its pages.
func (p *webPage) visit(tab, page string) {
	p.t.Helper()
	p.press(`nav [href="#` + tab + `"]`)
	p.press(`.pages [href="#` + page + `"]`)
}

// look leaves a picture for a person to look at, if -pictures asks for them.
func (p *webPage) look(name string) {
	if *webPictures != "" {
		time.Sleep(time.Second)
		p.check(os.WriteFile(filepath.Join(*webPictures, name+".png"), p.picture(), 0o600))
	}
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
		p.eval(fmt.Sprintf(`((e) => { e.value = ""; e.focus() })(document.querySelectorAll("dialog:last-of-type input")[%d])`, i))
		p.typeText(text)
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
