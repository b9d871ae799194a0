package main

import (
	"archive/zip"
	"io"
	"strings"
	"testing"

	"treadle/firmware/remote"
)

func webSetting(key string) string { return `[data-key="` + key + `"]` }

func TestPageSetsUpTheUnit(t *testing.T) {
	r := newRig(t)
	r.env = append(r.env, "JACK_DEFAULT_SERVER=treadle-test-none")
	w := startWebRig(r, "127.0.0.1:0")
	hears := w.otherGear()
	phone := w.phone(w.url() + "#settings")
	for _, setting := range webAsk[[]struct{ Key, Value string }](w, "config") {
		phone.shows(`$('`+webSetting(setting.Key)+` select').value`, setting.Value)
	}
	another := func(key, value string) {
		t.Helper()
		phone.choose(webSetting(key)+" select", "Another…")
		phone.enter(webSetting(key)+" input", value)
	}

	for key, value := range map[string]string{"audio.rate": "44100", "audio.buffer": "256", "audio.periods": "4", "audio.channels": "2"} {
		phone.choose(webSetting(key)+" select", value)
	}
	phone.press("#card-settings .primary")
	phone.reads("#card-settings .success", "256 frames x 4 periods")
	w.await("the card", func(s remote.Status) bool {
		return playing(s) && s.Audio.Rate == 44100 && s.Audio.Buffer >= 256 && s.Audio.Channels == 2
	})
	another("audio.device", "<b>nonesuch")
	phone.press("#card-settings .primary")
	phone.reads("#card-settings .problem", `no sound card named "<b>nonesuch"`)
	phone.look("phone-settings")
	phone.choose(webSetting("audio.rate")+" select", "Back to the default")
	phone.press("#card-settings .primary")
	w.await("the usual rate", func(s remote.Status) bool { return playing(s) && s.Audio.Rate == 48000 })

	phone.choose(webSetting("controls")+" select", "fcb1010")
	phone.choose(webSetting("midi_thru")+" select", "On")
	another("midi_out", w.path("out"))
	phone.press("#midi-settings .primary")
	phone.reads("#midi-settings .success", "fcb1010")
	w.await("the port", func(s remote.Status) bool { return len(s.MIDIOut) == 1 })
	w.midi(0xB0, 27, 127)
	w.awaitValue("position", 1.0)
	hears(0xB0, 27, 127)
	if stored := w.read("state/config.toml"); !strings.Contains(stored, "midi_thru") || strings.Contains(stored, "nonesuch") {
		t.Errorf("it stored:\n%s", stored)
	}
	phone.typeValue("tuner.a4_hz", "442")
	w.awaitValue("tuner.a4_hz", 442.0)
}

var webBare = []string{"--set", "wah.enabled=off", "--set", "output.limiter=off"}

func webZip(w *webRig, files map[string]string) string {
	var packed strings.Builder
	archive := zip.NewWriter(&packed)
	for name, content := range files {
		file, err := archive.Create(name)
		w.check(err)
		_, err = io.WriteString(file, content)
		w.check(err)
	}
	w.check(archive.Close())
	return packed.String()
}

func TestPageFillsTheLibraryAndMovesToASpareUnit(t *testing.T) {
	// With nothing else on, a capture fits even under the race detector.
	w := startWebRig(withGear(t), "127.0.0.1:0", webBare...)
	phone := w.phone(w.url() + "#library")
	louder := strings.Replace(oneCell, "0, 0, 1, 0]", "0, 0, 2, 0]", 1)
	phone.upload("#amp-file", "pack.zip", webZip(w, map[string]string{"Pack/Crunch.nam": oneCell, "Pack/Tom's & Lead.nam": louder, "Pack/cut.nam": oneCell[:100]}))
	phone.reads("dialog", "cut.nam")
	phone.answer()
	phone.press(webItem("#amp-list", "Tom's & Lead") + " .load")
	w.await("the capture", func(s remote.Status) bool { return s.Amp != nil && s.Amp.Name == "Tom's & Lead" })
	phone.press(webItem("#amp-list", "Crunch") + " .more")
	phone.reads("dialog", "Al <b>")
	phone.reads("dialog", "ns a frame")
	phone.look("phone-amp")
	phone.answer()
	w.awaitValue("amp.model", "Crunch")

	phone.upload("#amp-file", "cut.nam", oneCell[:100])
	phone.reads("#toast.bad", "cut.nam")
	phone.pressText("#toast", "OK")
	phone.upload("#amp-file", "Crunch.nam", louder)
	phone.reads("dialog", `already have a different amp "Crunch"`)
	phone.answer()
	if w.read("state/amps/Crunch.nam") != louder {
		t.Error("the capture was not replaced")
	}

	phone.press(`nav [href="#sound"]`)
	phone.press("#all-pedals")
	phone.press(webFace("cab"))
	phone.upload("#cab-pedal-file", "Echo.wav", w.read("Echo.wav"))
	w.awaitValue("cab.ir", "Echo")
	phone.look("phone-cab")
	phone.choose(`[data-param="cab.ir"] select`, "Built-in speaker")
	w.awaitValue("cab.ir", "built-in")
	w.run("preset", "save", "Rig")

	phone.visit("health", "backup")
	phone.press("#back-up")
	phone.reads("#backup-outcome", ".zip")
	backup := phone.downloaded(strings.TrimSuffix(strings.TrimPrefix(phone.eval(`$("#backup-outcome").textContent`), "Saved "), "."))
	phone.visit("presets", "library")
	phone.press(webItem("#amp-list", "Crunch") + " .more")
	phone.press("dialog .danger")
	phone.reads("dialog:last-of-type", "will play without it: Rig")
	phone.answer()
	if strings.Contains(w.run("amp", "list"), "Crunch") {
		t.Error("the capture was not deleted")
	}

	spare := newWebRig(t, "127.0.0.1:0", webBare...)
	phone.open(spare.url() + "#backup")
	phone.upload("#restore-file", "torn.zip", backup[:len(backup)/2])
	phone.fill()
	phone.reads("dialog .problem", "torn.zip")
	phone.pressText("dialog", "Cancel")
	phone.upload("#restore-file", "whole.zip", backup)
	phone.answer()
	phone.visit("presets", "presets")
	phone.press(webPreset("Rig") + " .load")
	spare.await("the rig on the spare", func(s remote.Status) bool { return s.Amp != nil && s.Amp.Name == "Crunch" })
}
