package main

import (
	"os"
	"strings"
	"testing"
)

func TestAPresetsLifeOnThePage(t *testing.T) {
	// A name is text, whatever it looks like.
	const name = `<b>Funk</b> & "söul"`
	w := newWebRig(t, "127.0.0.1:0")
	laptop := w.laptop(w.url())

	laptop.press(`[data-param="wah.q"] .figure`)
	laptop.answer("9.5")
	laptop.reads("#modified", "Edited")
	laptop.press("#save")
	laptop.answer(name)
	laptop.reads("#preset", name)
	laptop.shows(`$("#modified").hidden`, "true")

	laptop.press(`nav [href="#presets"]`)
	laptop.press(webPreset("v847") + " .load")
	w.awaitValue("wah.q", 4.0)
	w.stop()
	w.start("--board", "virtual")
	w.check(laptop.page.Reload())
	laptop.press(webPreset(name) + " .load")
	w.awaitValue("wah.q", 9.5)
	laptop.reads("#preset", name)
	laptop.shows(`$("b")`, "null")

	w.run("set", "wah.q=12")
	laptop.reads("#modified", "Edited")
	laptop.press("#next")
	laptop.press("#toast button")
	w.awaitValue("wah.q", 12.0)
	laptop.reads("#preset", name)

	laptop.press(webPreset(name) + " .more")
	laptop.answer("Verse", "77")
	laptop.reads(webPreset("Verse"), "77")
	w.midi(0xC0, 77)
	w.awaitValue("wah.q", 9.5)

	laptop.press(webPreset("Verse") + " .more")
	laptop.press("dialog .answers button")
	var downloaded []byte
	w.eventually("the download", func() bool {
		downloaded, _ = os.ReadFile(w.path("Verse.toml"))
		return strings.TrimSpace(string(downloaded)) == w.run("preset", "show", "Verse")
	})
	laptop.press("dialog .danger")
	laptop.reads("dialog:last-of-type", "cannot be brought back")
	laptop.answer()
	laptop.shows(`$('`+webPreset("Verse")+`')`, "null")

	upload := func(file, text string) {
		w.check(os.WriteFile(w.path(file), []byte(text), 0o600))
		laptop.shows(`$("#upload-file").value`, "")
		picker, err := laptop.page.Element("#upload-file")
		w.check(err)
		w.check(picker.SetFiles([]string{w.path(file)}))
	}
	upload("again.toml", string(downloaded))
	laptop.reads(webPreset("Verse"), "77")
	upload("clash.toml", "name = \"Verse\"\n[wah]\nq = 2\n")
	laptop.reads("dialog", "already have a different preset")
	laptop.answer("Chorus")
	laptop.press(webPreset("Chorus") + " .load")
	w.awaitValue("wah.q", 2.0)
	upload("typo.toml", "[wah]\nqq = 2\n")
	laptop.reads("#toast.bad", "typo.toml, line 2")
	upload("song.wav", strings.Repeat("x", 50<<10))
	laptop.reads("#toast.bad", "too large for a preset")

	laptop.press("#save")
	laptop.fill("verse")
	laptop.reads("dialog:last-of-type", `"Verse" will lose`)
	if shown := w.run("preset", "show", "Verse"); !strings.Contains(shown, "9.5") {
		t.Errorf("Verse was replaced unasked:\n%s", shown)
	}
}
