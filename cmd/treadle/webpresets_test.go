package main

import (
	"strings"
	"testing"
)

func TestPageKeepsAPresetThroughItsLife(t *testing.T) {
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
	laptop.open(w.url() + "?again#presets")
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
	downloaded := laptop.downloaded("Verse.toml")
	if shown := w.run("preset", "show", "Verse"); strings.TrimSpace(downloaded) != shown {
		t.Errorf("the download is\n%s\nbut the preset is\n%s", downloaded, shown)
	}
	laptop.press("dialog .danger")
	laptop.reads("dialog:last-of-type", "cannot be brought back")
	laptop.answer()
	laptop.shows(`$('`+webPreset("Verse")+`')`, "null")

	upload := func(file, text string) { laptop.upload("#upload-file", file, text) }
	upload("again.toml", downloaded)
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
