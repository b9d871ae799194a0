package main

import (
	"bytes"
	"io"
	"os"
	"slices"
	"strings"
	"syscall"
	"testing"
	"time"

	"github.com/go-rod/rod/lib/input"

	"treadle/firmware/remote"
)

// webMarkup is a name that must stay text. No page has a b element of its own.
const webMarkup = `<b>Sölo</b> & "co"`

func webItem(list, name string) string {
	return list + ` [data-name="` + strings.ReplaceAll(name, `"`, `\"`) + `"]`
}

// otherGear is the far end of a MIDI out at the path "out". It returns a wait for some bytes.
func (w *webRig) otherGear() (hears func(wire ...byte)) {
	w.check(syscall.Mkfifo(w.path("out"), 0o600))
	gear, err := os.OpenFile(w.path("out"), os.O_RDWR, 0)
	w.check(err)
	w.t.Cleanup(func() { gear.Close() })
	return func(wire ...byte) {
		w.t.Helper()
		got := make([]byte, len(wire))
		_ = gear.SetReadDeadline(time.Now().Add(webDeadline))
		if _, err := io.ReadFull(gear, got); err != nil || !bytes.Equal(got, wire) {
			w.t.Fatalf("the other gear heard % X (%v), want % X", got, err, wire)
		}
	}
}

func TestPageMakesScenesThatSend(t *testing.T) {
	w := newWebRig(t, "127.0.0.1:0", "--set", "delay.enabled=on")
	hears := w.otherGear()
	w.run("config", "set", "midi_out="+w.path("out"))
	scenes := func(playing string, names ...string) {
		t.Helper()
		w.await("the scenes", func(s remote.Status) bool { return s.Scene == playing && slices.Equal(s.Scenes, names) })
	}
	laptop := w.laptop(w.url() + "#scenes")
	for _, name := range []string{"Verse", webMarkup} {
		laptop.press("#add-scene")
		laptop.answer(name)
	}
	scenes(webMarkup, "Verse", webMarkup)

	laptop.press(`nav [href="#sound"]`)
	laptop.press(webKick("delay"))
	laptop.press(`[data-param="wah.q"] .pin`)
	laptop.find(`[data-param="wah.q"] .pin[aria-pressed="true"]`)
	laptop.typeValue("wah.q", "9")
	w.awaitValue("wah.q", 9.0)
	laptop.pressText("#scene-keys", "Verse")
	w.awaitValue("wah.q", 4.0)
	w.awaitValue("delay.enabled", true)

	laptop.visit("presets", "scenes")
	laptop.press(webItem("#scene-list", webMarkup) + " .more")
	laptop.press("dialog .add-message")
	laptop.choose(".sends select", "CC")
	laptop.enter(".sends label:nth-of-type(3) input", "20")
	laptop.look("laptop-scene")
	laptop.answer()
	laptop.press("#edit-sends")
	laptop.press("dialog .add-message")
	laptop.answer("2", "14")
	laptop.reads("#preset-sends", "channel=2 program=14")
	laptop.press(webItem("#scene-list", webMarkup) + " .load")
	hears(0xB0, 20, 127)
	w.awaitValue("wah.q", 9.0)
	w.awaitValue("delay.enabled", false)
	// The list is redrawn in the middle of this drag, as it is when a foot changes the scene.
	laptop.eval(`$("#scene-list").addEventListener("gotpointercapture", async () => {
		const {pedal, publish} = await import("/wire/pedal.js");
		publish("scenes", {...pedal.scenes, playing: 0});
	}, {once: true})`)
	laptop.dragOnto(webItem("#scene-list", webMarkup)+" .handle", webItem("#scene-list", "Verse")+" .handle")
	scenes(webMarkup, webMarkup, "Verse")

	// None of this is saved yet, and a slip of the finger loses none of it.
	laptop.press("#next")
	scenes("")
	laptop.pressText("#toast", "Undo")
	scenes(webMarkup, webMarkup, "Verse")
	hears(0xC1, 14, 0xB0, 20, 127)

	laptop.press(webItem("#scene-list", "Verse") + " .more")
	laptop.press("dialog .danger")
	laptop.answer()
	scenes(webMarkup, webMarkup)
	laptop.press("#save")
	laptop.answer("Song")
	if shown := w.run("preset", "show", "Song"); !strings.Contains(shown, "Sölo") || !strings.Contains(shown, "program = 14") {
		t.Errorf("it saved:\n%s", shown)
	}
	laptop.shows(`$("b")`, "null")
}

func TestPageWritesASetlistAndPlaysIt(t *testing.T) {
	w := newWebRig(t, "127.0.0.1:0")
	songs := func(want ...string) {
		t.Helper()
		w.eventually("the songs "+strings.Join(want, ", "), func() bool {
			lists := webAsk[[]remote.Setlist](w, "setlist.list")
			return len(lists) > 0 && slices.EqualFunc(lists[0].Songs, want, func(s remote.Song, title string) bool { return s.Title == title })
		})
	}
	phone := w.phone(w.url() + "#setlists")
	phone.press("#new-setlist")
	phone.answer("<b>Friday")
	for _, song := range [][3]string{{"Opener", "auto-wah", "132"}, {webMarkup, "slapback", "96"}} {
		phone.press("#add-song")
		phone.choose("dialog select", song[1])
		phone.enter("dialog [type=number]", song[2])
		phone.answer(song[0])
	}
	phone.keys(webItem("#song-list", "Opener")+" .handle", input.ShiftLeft, input.ArrowDown)
	songs(webMarkup, "Opener")
	phone.press("#use-setlist")
	w.await("the first song", func(s remote.Status) bool { return s.Song == webMarkup && s.Preset == "slapback" && s.Tempo == 96 })
	phone.press("#next-song")
	w.await("the second", func(s remote.Status) bool { return s.Preset == "auto-wah" && s.Tempo == 132 })
	w.run("stomp", "song.previous")
	phone.reads(`#song-list [aria-current="true"]`, webMarkup)
	phone.look("phone-setlist")
	phone.press(`nav [href="#play"]`)
	phone.reads("#song", webMarkup+"<b>Friday")
	phone.shows(`$("b")`, "null")

	phone.press("#song")
	phone.press(webItem("#song-list", "Opener") + " .more")
	phone.press("dialog .danger")
	songs(webMarkup)
	phone.pressText("#toast", "Undo")
	songs(webMarkup, "Opener")

	phone.press("#edit-setlist")
	phone.pressText("dialog", "Download")
	file := phone.downloaded("b-Friday.toml")
	phone.press("dialog .danger")
	phone.answer()
	w.await("no setlist", func(s remote.Status) bool { return s.Setlist == "" })
	phone.upload("#setlist-file", "again.toml", file)
	songs(webMarkup, "Opener")
	phone.reads("#song-list", "auto-wah · 132 bpm")
	phone.upload("#setlist-file", "other.toml", strings.Replace(file, "Opener", "Encore", 1))
	phone.reads("dialog", "already have a different setlist")
	phone.answer()
	songs(webMarkup, "Encore")
}

func TestPageLearnsEveryKindOfMessage(t *testing.T) {
	w := newWebRig(t, "127.0.0.1:0")
	hears := w.otherGear()
	w.run("config", "set", "midi_out="+w.path("out"))
	laptop := w.laptop(w.url())
	learn := func(control, target string, wishes ...string) {
		t.Helper()
		laptop.press("#learn")
		for _, wish := range wishes {
			laptop.press(`#wishes [value="` + wish + `"]`)
		}
		laptop.press(control)
		w.await("the pedal to listen", func(s remote.Status) bool { return s.Learning == target })
	}
	learnt := func(said string) {
		t.Helper()
		laptop.shows(`$("#lesson").hidden && $("#bindings").textContent`, ".*"+said+".*")
	}

	learn("#treadle", "position")
	w.midi(0xE0, 0, 0, 0, 60, 127, 127)
	learnt("bend")
	w.midi(0xE0, 0, 0)
	w.awaitValue("position", 0.0)

	learn("#stomp-mode", "mode")
	w.midi(0xC0, 5, 5, 5, 5)
	learnt("program 5")
	w.midi(0xC0, 5)
	w.awaitValue("mode", "volume")

	learn(webKick("wah"), "wah.enabled", "feedback=true")
	w.midi(0x90, 60, 9, 60, 0, 60, 9, 60, 0)
	learnt("note 60")
	hears(0x90, 60, 127)
	laptop.press(`nav [href="#midi"]`)
	laptop.choose("#controller-kind", "Note")
	laptop.enter("#controller-number", "60")
	laptop.press("#controller-stomp")
	w.awaitValue("wah.enabled", false)

	laptop.choose("#controller-kind", "Page Down key")
	learn("#stomp-tuner", "tuner")
	laptop.press("#controller-stomp")
	laptop.press("#controller-stomp")
	learnt("pagedown")
	laptop.press("#controller-stomp")
	w.await("the tuner", func(s remote.Status) bool { return s.Tuner != nil })
}
