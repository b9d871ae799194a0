package main

import (
	"bytes"
	"fmt"
	"image"
	"image/png"
	"io"
	"math"
	"net/http"
	"net/url"
	"strings"
	"syscall"
	"testing"
	"time"

	"treadle/board/wav"
	"treadle/cmd/treadle/internal/face"
	"treadle/firmware/remote"
)

// looksLike compares a PNG with a view, to the few bits that the screen has.
func looksLike(t testing.TB, file []byte, view face.View) bool {
	got, err := png.Decode(bytes.NewReader(file))
	if err != nil {
		return false
	}
	size := got.Bounds().Size()
	colour, lost := size.X == 320, 3
	want, _ := face.New(size, colour, t.TempDir()).Draw(view, 0)
	if !colour {
		lost = 7
	}
	for at, shade := range got.(*image.RGBA).Pix {
		if shade>>lost != want.Pix[at]>>lost {
			return false
		}
	}
	return true
}

func playingView(now face.Playing) face.View { return face.View{Playing: &now} }

var waitingView = face.View{Card: &face.Card{Title: "Treadle", Text: "Waiting for the pedal"}}

func TestScreenFollowsThePedalThroughARestartAndANewScreen(t *testing.T) {
	r := newRig(t)
	screen := r.command("screen", "--board", "virtual", "--png", "screen.png")
	screen.Stderr = &r.log
	if err := screen.Start(); err != nil {
		t.Fatal(err)
	}
	defer func() { _ = screen.Process.Kill() }()
	shows := func(width int, view face.View) {
		t.Helper()
		for end := time.Now().Add(45 * time.Second); ; time.Sleep(50 * time.Millisecond) {
			file := []byte(r.read("screen.png"))
			if size, _ := png.DecodeConfig(bytes.NewReader(file)); size.Width == width && looksLike(t, file, view) {
				return
			}
			if time.Now().After(end) {
				t.Fatalf("the screen never showed %+v %+v\n%s", view.Card, view.Playing, r.log.String())
			}
		}
	}
	shows(320, waitingView)
	r.start("--board", "virtual", "--preset", "v847")
	shows(320, playingView(face.Playing{Preset: "v847", Mode: "wah", Blocks: []string{"wah"}}))
	r.run("set", "delay.enabled=true")
	edited := playingView(face.Playing{Preset: "v847", Modified: true, Mode: "wah", Blocks: []string{"wah", "delay"}})
	shows(320, edited)

	r.run("config", "set", "screen=SSD1306")
	shows(128, edited)
	r.pullThePlug()
	shows(128, waitingView)
	r.start("--board", "virtual", "--preset", "classic", "--set", "mode=wah")
	shows(128, playingView(face.Playing{Preset: "classic", Mode: "wah", Blocks: []string{"wah"}}))

	// A screen that has frozen holds nothing up.
	_ = screen.Process.Signal(syscall.SIGSTOP)
	for range 4 {
		r.run("stomp", "preset.next")
	}
	r.await("the sound", playing)
	_ = screen.Process.Signal(syscall.SIGCONT)

	r.run("config", "set", "screen=none")
	if err := halt(screen, syscall.Signal(0)); err != nil {
		t.Errorf("with no screen left it must end by itself: %v\n%s", err, r.log.String())
	}
}

func TestAScreenThatIsMissingIsOnlyAWarning(t *testing.T) {
	r := newRig(t)
	if said := r.run("screen", "--board", "reference"); !strings.Contains(said, "has no screen") {
		t.Error(said)
	}
	r.refuses(1, "screen takes ssd1306, ili9341 or none", "config", "set", "screen=sh1106")
	r.refuses(1, `GPIO17 is used by both footswitch "toe" and the encoder's A`, "config", "set", "encoder=17,4,12", "--board", "reference")
	r.refuses(1, "three GPIO numbers", "config", "set", "encoder=4,12")
	r.run("config", "set", "screen=ili9341", "encoder=17,4,12")
	r.refuses(2, "a real screen cannot be read back", "screen", "--png", "screen.png")

	// What was stored for another board must not stop this one.
	r.start("--board", "virtual")
	r.await("the clash", warned("the stored encoder is ignored: GPIO17 is used by both"))
	if err := r.client.Call(t.Context(), remote.Request{Op: "screen", Set: []string{"no screen answers; check its power"}}, nil); err != nil {
		t.Fatal(err)
	}
	r.await("the screen's trouble", func(s remote.Status) bool { return playing(s) && warned("no screen answers")(s) })
	r.await("the trouble to pass", func(s remote.Status) bool { return !warned("no screen answers")(s) })
}

// onlooker is the editor's page, as far as the screen goes.
type onlooker struct {
	*webRig
	tag string
}

func (o *onlooker) call(method, path, body string) (*http.Response, []byte) {
	o.t.Helper()
	request, err := http.NewRequest(method, o.url()+path, strings.NewReader(body))
	o.check(err)
	response, err := http.DefaultClient.Do(request)
	o.check(err)
	defer response.Body.Close()
	content, err := io.ReadAll(response.Body)
	o.check(err)
	return response, content
}

func (o *onlooker) sees(views ...face.View) {
	o.t.Helper()
	o.tag = ""
	o.eventually(fmt.Sprintf("the screen to show %+v %+v %+v", views[0].Card, views[0].Tuner, views[0].Playing), func() bool {
		response, file := o.call("GET", "api/screen?after="+url.QueryEscape(o.tag), "")
		o.tag = response.Header.Get("ETag")
		for _, view := range views {
			if looksLike(o.t, file, view) {
				return true
			}
		}
		return false
	})
}

func (o *onlooker) work(name string, values ...int) {
	o.t.Helper()
	for _, value := range values {
		if response, said := o.call("POST", "api/screen.work", fmt.Sprintf(`{"name": %q, "value": %d}`, name, value)); response.StatusCode != http.StatusOK {
			o.t.Fatalf("%s %d: %s", name, value, said)
		}
	}
}

// changes works the encoder and waits for another picture, since a press and a turn are on separate wires.
func (o *onlooker) changes(name string, values ...int) {
	o.t.Helper()
	response, _ := o.call("GET", "api/screen", "")
	before := response.Header.Get("ETag")
	o.work(name, values...)
	o.eventually("the screen to change", func() bool {
		response, _ := o.call("GET", "api/screen?after="+url.QueryEscape(before), "")
		return response.Header.Get("ETag") != before
	})
}

func TestTheEncoderPicksAPresetAndEditsAValueInTheEditor(t *testing.T) {
	o := &onlooker{webRig: newWebRig(t, "127.0.0.1:0", "--preset", "v847")}
	wah := []string{"wah"}
	o.sees(playingView(face.Playing{Preset: "v847", Mode: "wah", Blocks: wah}))

	var presets []remote.Preset
	o.check(o.client.Call(t.Context(), remote.Request{Op: "preset.list"}, &presets))
	at := 0
	for presets[at].Name != "v847" {
		at++
	}
	at = (at + 3) % len(presets)
	o.work("turn", 5, -2)
	o.sees(face.View{Card: &face.Card{Title: "Press to load", Text: presets[at].Name, Gauge: true, Level: float64(at+1) / float64(len(presets))}})
	o.await("a turn to load nothing", func(s remote.Status) bool { return s.Preset == "v847" })
	o.work("press", 1)
	o.await("the preset", func(s remote.Status) bool { return s.Preset == presets[at].Name })

	o.run("preset", "load", "v847")
	o.run("set", "gate.enabled=true")
	home := playingView(face.Playing{Preset: "v847", Modified: true, Mode: "wah", Blocks: []string{"gate", "wah"}})
	o.sees(home)
	o.changes("press", 1) // the menu, at the gate
	o.changes("press", 1) // its switch
	o.changes("turn", 1)  // its threshold
	o.changes("press", 1)
	o.work("turn", 6)
	o.awaitValue("gate.threshold_db", -54.0)
	o.sees(face.View{Card: &face.Card{Title: "gate threshold", Text: "-54 dB", Gauge: true, Level: 36.0 / 70, Live: true}})
	o.work("push", 1)
	o.sees(home)
	o.work("push", 0)

	for _, body := range []string{`{"name": "turn", "value": 0.5}`, `{"name": "turn", "value": 1e9}`, `{"name": "push", "value": 2}`, `{"name": "spin"}`} {
		if response, said := o.call("POST", "api/screen.work", body); response.StatusCode != http.StatusUnprocessableEntity {
			t.Errorf("%s: %s %s", body, response.Status, said)
		}
	}
	o.run("config", "set", "screen=none")
	o.eventually("the screen to go", func() bool {
		response, _ := o.call("GET", "api/screen", "")
		return response.StatusCode == http.StatusNotFound
	})
}

func TestTheScreenShowsASetTheTunerAndAWarning(t *testing.T) {
	o := &onlooker{webRig: newWebRig(t, "127.0.0.1:0")}
	// 111 Hz is 15.7 cents above A2.
	tone := make([]float32, 48000)
	for i := range tone {
		tone[i] = float32(0.1 * math.Sin(2*math.Pi*111*float64(i)/48000))
	}
	o.writeSound("a.wav", wav.S24, tone)
	o.stop()
	o.start("--board", "virtual", "--play", "a.wav", "--preset", "v847")
	for _, r := range []remote.Request{{Op: "scene.add", Name: "Vers"}, {Op: "scene.add", Name: "Solo"}, {Op: "preset.save", Name: "mine"}} {
		o.check(o.client.Call(t.Context(), r, nil))
	}
	o.run("setlist", "new", "Friday")
	o.run("setlist", "add", "Friday", "title=Über", "preset=classic")
	o.run("setlist", "add", "Friday", "title=Звезда", "preset=mine", "scene=Solo")
	o.run("setlist", "use", "Friday")
	o.sees(playingView(face.Playing{Song: "Über", Preset: "classic", Mode: "wah", Blocks: []string{"wah"}}))
	o.work("turn", 1)
	o.sees(face.View{Card: &face.Card{Title: "Press to play", Text: "Звезда", Detail: "mine", Gauge: true, Level: 1}})
	o.work("press", 1)
	song := face.Playing{Song: "Звезда", Preset: "mine", Scene: "Solo", Mode: "wah", Blocks: []string{"wah"}}
	o.sees(playingView(song))

	o.run("stomp", "tuner")
	o.sees(face.View{Tuner: &face.Tuner{Note: "A2", Cents: 16}}, face.View{Tuner: &face.Tuner{Note: "A2", Cents: 15}})
	o.work("press", 1)
	o.sees(playingView(song))

	o.run("set", "wah.source=voice")
	song.Modified, song.Warning = true, "the preset follows a voice, but there is no --voice-input"
	o.sees(playingView(song))
}
