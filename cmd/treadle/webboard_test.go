package main

import (
	"bufio"
	"bytes"
	"encoding/json"
	"fmt"
	"io"
	"math"
	"net"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/go-rod/rod/lib/input"

	"treadle/firmware/remote"
)

func webBox(block string) string  { return `.box[data-block="` + block + `"]` }
func webFace(block string) string { return webBox(block) + " .handle" }
func webKick(block string) string { return webBox(block) + " .kick" }

// webRow is the pedals on show, with a star for each light that is on.
const webRow = `$$(".box").filter((e) => e.checkVisibility()).map((e) => e.dataset.block + (e.dataset.light === "off" ? "" : "*")).join(" ")`

func webBlock(f remote.Frame, name string) remote.Block {
	if i := slices.IndexFunc(f.Blocks, func(b remote.Block) bool { return b.Name == name }); i >= 0 {
		return f.Blocks[i]
	}
	return remote.Block{}
}

// awaitOrder waits for the pedal to have these blocks in this order, whatever stands between them.
func (w *webRig) awaitOrder(want string) {
	w.t.Helper()
	blocks := strings.Fields(want)
	w.eventually("the order "+want, func() bool {
		return slices.Equal(blocks, slices.DeleteFunc(webAsk[remote.Values](w, "values").Order, func(b string) bool { return !slices.Contains(blocks, b) }))
	})
}

func (p *webPage) typeValue(name, value string) {
	p.t.Helper()
	p.press(`[data-param="` + name + `"] .figure`)
	p.answer(value)
}

func TestPageSwitchesAndMovesPedals(t *testing.T) {
	w := newWebRig(t, "127.0.0.1:0")
	phone := w.phone(w.url() + "#sound")
	phone.shows(webRow, `wah\*`)
	phone.shows(`["#song", "#scene-keys", '#others [data-block="assign2"]'].some((s) => $(s).checkVisibility())`, "false")

	phone.press("#all-pedals")
	phone.shows(strings.Replace(webRow, `+ (e.dataset.light === "off" ? "" : "*")`, "", 1), strings.Join(webAsk[remote.Values](w, "values").Order, " "))
	// A pedal can be set up before it is heard, and its knobs come into sight with no scrolling.
	phone.press(webFace("delay"))
	phone.shows(`$("#knobs h2").getBoundingClientRect().bottom < $("nav").getBoundingClientRect().top - 100`, "true")
	phone.shows(`[...new Set($$("#knobs [data-param]").map((e) => e.dataset.param.split(".")[0]))]`, "delay")
	phone.typeValue("delay.time_ms", "250")
	w.awaitValue("delay.time_ms", 250.0)
	for _, block := range []string{"fuzz", "delay"} {
		phone.press(webKick(block))
		w.awaitValue(block+".enabled", true)
	}
	phone.press("#all-pedals")
	phone.shows(webRow, `fuzz\* wah\* delay\*`)
	phone.reads(webBox("delay"), "250 ms")

	phone.dragOnto(webFace("fuzz"), webFace("wah"))
	w.awaitOrder("wah fuzz delay")
	phone.keys(webFace("delay"), input.ShiftLeft, input.ArrowLeft, input.ArrowLeft)
	w.awaitOrder("delay wah fuzz")
	phone.shows(webRow, `delay\* wah\* fuzz\*`)
	phone.press(webKick("fuzz"))
	w.awaitValue("fuzz.enabled", false)
	w.run("set", "chain.order=")
	phone.shows(webRow, `fuzz wah\* delay\*`)

	w.run("preset", "load", "tremolo")
	phone.reads("#knobs h2", "Mod")
	phone.shows(webRow, `(delay\* )?(wah )?mod\*( delay\*)?`)
}

func TestPageShowsWhatEachPedalDoes(t *testing.T) {
	// The tone is 12 dB over the threshold, which at 4 to 1 loses 9.
	w := newWebRig(t, "127.0.0.1:0", "--play", webTone(t, 500, 0.25), "--set", "comp.enabled=on", "--set", "eq.enabled=on", "--set", "eq.mid_q=4")
	laptop := w.laptop(w.url())
	laptop.reads(webBox("comp"), "−9 dB")
	laptop.press(webFace("comp"))
	laptop.reads("#doing", "gain reduction")
	laptop.keys(webDial("comp.ratio"), input.Home)
	laptop.shows(`$("#reading").textContent`, "0 dB")

	laptop.press(webFace("eq"))
	laptop.keys(webDial("eq.mid_db"), input.End)
	laptop.typeValue("eq.mid_hz", "3050")
	w.awaitValue("eq.mid_hz", 3050.0)
	laptop.shows(webPeak, `(29|3[01])\d\d`)

	laptop.press(webFace("wah"))
	laptop.press(webChoice("wah.model", "circuit"))
	w.awaitValue("wah.model", "circuit")
	follows := func(least, most float64) {
		t.Helper()
		hz := w.awaitFrame(fmt.Sprintf("a peak from %g to %g Hz", least, most), func(f remote.Frame) bool { return f.Hz > least && f.Hz < most }).Hz
		laptop.shows(fmt.Sprintf("Math.abs(%s / %g - 1) < 0.15", webPeak, hz), "true")
	}
	laptop.keys("#treadle", input.End)
	follows(1900, 2600)
	laptop.keys("#treadle", input.Home)
	follows(380, 480)
	// Twice the capacitor is half an octave down.
	laptop.typeValue("circuit.sweep_nf", "20")
	follows(270, 335)
}

func TestPagePutsFourKnobsUnderTheTreadle(t *testing.T) {
	w := newWebRig(t, "127.0.0.1:0", "--set", "pitch.enabled=on", "--set", "position=1")
	laptop := w.laptop(w.url())
	for i, target := range [][2]string{{"Wah Q", "wah.q"}, {"EQ Mid freq", "eq.mid_hz"}, {"EQ Mid", "eq.mid_db"}, {"Pitch Semitones", "pitch.semitones"}} {
		assign := fmt.Sprint("assign", i+1)
		laptop.press(`#others [data-block="` + assign + `"]`)
		laptop.choose(`[data-param="`+assign+`.target"] select`, target[0])
		w.awaitValue(assign+".target", target[1])
		laptop.reads("#others", target[0])
	}
	laptop.shows(`((labels) => labels.filter((label, i) => labels.indexOf(label) < i))($$("#knobs option").map((e) => e.label))`, "")
	laptop.typeValue("assign4.toe", "7")
	laptop.keys(webDial("assign4.heel"), input.Home, input.ArrowUp)
	w.awaitValue("assign4.heel", -23.0)
	w.awaitFrame("a fifth at the toe", func(f remote.Frame) bool { return math.Abs(f.Assigned["pitch.semitones"]-7) < 0.01 })
	laptop.reads(webBox("pitch"), "+7")
	laptop.press(webChoice("assign4.source", "lfo"))
	w.awaitValue("assign4.source", "lfo")
	laptop.press(webFace("pitch"))
	laptop.shows(`$('[data-param="pitch.semitones"] .swept').checkVisibility()`, "true")
}

func TestPageRecordsALoopAndSavesIt(t *testing.T) {
	w := newWebRig(t, "127.0.0.1:0", "--play", webTone(t, 500, 0.25), "--set", "wah.enabled=off")
	phone := w.phone(w.url() + "#sound")
	looper := func(state string, least float32) {
		t.Helper()
		w.awaitFrame("the looper to be "+state, func(f remote.Frame) bool {
			b := webBlock(f, "looper")
			return b.State == state && b.Value >= least
		})
	}
	phone.press("#all-pedals")
	phone.press(webFace("looper"))
	phone.press("#looper-record")
	looper("recording", 0.5)
	phone.press(webKick("looper"))
	looper("playing", 0)
	const place = `Number($('[data-block="looper"] .glass').style.getPropertyValue("--level"))`
	phone.shows(place+" > 0.5", "true")
	phone.shows(place+" < 0.5", "true")
	phone.look("phone-looper")

	phone.press("#looper-save")
	w.write("loop.wav", phone.downloaded("loop.wav"))
	w.run("looper", "save", "same.wav")
	loop, format := w.readSound("loop.wav")
	if same, _ := w.readSound("same.wav"); format.Rate != 48000 || len(loop) < 24000 || !slices.Equal(loop, same) || math.Abs(float64(slices.Max(loop))-0.25) > 0.02 {
		t.Errorf("the page saved %d frames of %+v, with a peak of %g, and the command %d", len(loop), format, slices.Max(loop), len(same))
	}
	phone.press("#looper-clear")
	phone.answer()
	looper("", 0)
}

// strained is a socket in front of the pedal's that overstates its load, as no board is heavy on every machine.
func (w *webRig) strained() (socket string) {
	listener, err := net.Listen("unix", w.path("strained"))
	w.check(err)
	w.t.Cleanup(func() { listener.Close() })
	load := regexp.MustCompile(`"load":[^,}]+`)
	warning, _ := json.Marshal("the sound takes 82% of the audio thread's time, so it may drop out; switch a block off, or run 'treadle config set audio.buffer=128'")
	relay := func(editor net.Conn) {
		defer editor.Close()
		pedal, err := net.Dial("unix", string(w.client))
		if err != nil {
			return
		}
		defer pedal.Close()
		go func() { _, _ = io.Copy(pedal, editor) }()
		for lines := bufio.NewReader(pedal); err == nil; {
			var line []byte
			if line, err = lines.ReadBytes('\n'); err == nil {
				line = bytes.Replace(line, []byte(`"warnings":[`), fmt.Appendf(nil, `"warnings":[%s],"others":[`, warning), 1)
				_, err = editor.Write(load.ReplaceAll(line, []byte(`"load":0.82`)))
			}
		}
	}
	go func() {
		for conn, err := listener.Accept(); err == nil; conn, err = listener.Accept() {
			go relay(conn)
		}
	}()
	return w.path("strained")
}

func TestPageWarnsOfTheLoadAndOffersTheMend(t *testing.T) {
	w := newWebRig(t, "127.0.0.1:0")
	w.stopEditor()
	w.startEditor("127.0.0.1:0", "--socket", w.strained())
	phone := w.phone(w.url() + "#sound")
	phone.reads("#load", "82%")
	phone.reads("#strain", "it may drop out")
	phone.look("phone-strain")
	phone.reads("#warning-count", "1")
	phone.pressText("#strain", "Set audio.buffer=128")
	w.eventually("the buffer to be stored", func() bool { return w.setting("audio.buffer").Value == "128" })
}
