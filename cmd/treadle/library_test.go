package main

import (
	"math"
	"os"
	"slices"
	"strings"
	"testing"

	"treadle/board/wav"
	"treadle/firmware/remote"
)

// oneCell is an LSTM that forgets at once, and so is the curve tanh(tanh(x)).
const oneCell = `{"version": "0.5.4", "architecture": "LSTM", "metadata": {"modeled_by": "Al <b>"},
"config": {"num_layers": 1, "input_size": 1, "hidden_size": 1}, "weights": [0,0, 0,0, 1,0, 0,0, 30,-30,0,30, 0, 0, 1, 0]}`

const rigPreset = "name = 'Rig'\n[amp]\nenabled = true\nmodel = 'Crunch'\n[cab]\nenabled = true\nir = 'Echo'\n"

func withGear(t *testing.T) *rig {
	r := newRig(t)
	r.write("Crunch.nam", oneCell)
	echo := make([]float32, 200)
	echo[100] = 0.5
	r.writeSound("Echo.wav", wav.F32, echo)
	return r
}

func TestARenderTakesGearByNameOrByPath(t *testing.T) {
	r := withGear(t)
	guitar := make([]float32, 9600)
	for i := range guitar {
		guitar[i] = float32(0.9 * math.Sin(2*math.Pi*float64(i)/24))
	}
	r.writeSound("in.wav", wav.F32, guitar)
	r.run("amp", "import", "Crunch.nam", "--name", "Stored")
	r.run("cab", "import", "Echo.wav", "--name", "Stored")
	render := func(amp, cab string) []string {
		return strings.Fields("render in.wav out.wav --set wah.enabled=off --set output.limiter=off --set amp.enabled=on --set cab.enabled=on --set amp.model=" + amp + " --set cab.ir=" + cab)
	}
	for _, names := range [][2]string{{"stored", "Stored.wav"}, {"Crunch.nam", r.path("Echo.wav")}} {
		r.run(render(names[0], names[1])...)
		out, _ := r.readSound("out.wav")
		for i := 9000; i < len(out); i++ {
			if want := math.Tanh(math.Tanh(float64(guitar[i-100]))); math.Abs(float64(out[i])-want) > 0.005 {
				t.Fatalf("with %v, frame %d is %v, want %v", names, i, out[i], want)
			}
		}
	}
	if _, said, status := r.try(render("Gone", "stored")...); status != 0 || !strings.Contains(said, `without its amp: the library has no amp "Gone"`) {
		t.Errorf("a missing capture: exit %d: %s", status, said)
	}
	r.write("cut.nam", oneCell[:100])
	r.refuses(1, "cut.nam", render("cut.nam", "stored")...)
	r.refuses(1, "gone.wav", render("stored", "./gone.wav")...)
	r.refuses(1, "cut.nam", "amp", "import", "cut.nam")
}

func TestARunningPedalFollowsItsLibrary(t *testing.T) {
	r := withGear(t)
	r.write("state/presets/rig.toml", rigPreset)
	r.start("--board", "virtual", "--preset", "Rig")
	r.await("a warning that names the capture", warned(`no amp "Crunch"`))

	r.run("amp", "import", "Crunch.nam")
	r.await("the capture to play", func(s remote.Status) bool { return s.Amp != nil && s.Amp.Name == "Crunch" && s.Amp.Load > 0 })
	r.run("cab", "import", "Echo.wav", "--state", r.path("state")) // behind the pedal's back
	r.await("the warnings to go", func(s remote.Status) bool { return !warned("plays without")(s) })
	for args, want := range map[string]string{"amp show crunch": "author    Al <b>", "cab show Echo": "ns a frame", "amp list": "Rig", "status": "Crunch, full"} {
		if said := r.run(strings.Fields(args)...); !strings.Contains(said, want) {
			t.Errorf("%s says %s", args, said)
		}
	}

	r.refuses(1, "not a path", "set", "amp.gain_db=6", "amp.model="+r.path("Crunch.nam"))
	r.refuses(1, `did you mean "Echo"`, "set", "cab.ir=Eco")
	if got := r.run("get", "amp.gain_db") + r.run("get", "amp.model"); got != "0Crunch" {
		t.Errorf("a refused change leaves %s", got)
	}
	if said := r.run("amp", "delete", "crunch"); !strings.Contains(said, `"Rig"`) {
		t.Errorf("delete says %s", said)
	}
	r.await("the amp to go", func(s remote.Status) bool { return s.Amp == nil && warned(`no amp "Crunch"`)(s) })
}

func TestASpareUnitTakesOverWhileItPlays(t *testing.T) {
	r := withGear(t)
	r.write("state/presets/rig.toml", rigPreset)
	r.write("state/web-secret", "the first unit's")
	r.start("--board", "virtual")
	for _, args := range []string{"amp import Crunch.nam", "cab import Echo.wav", "preset load Rig", "set tuner.a4_hz=442", "config set controls=fcb1010"} {
		r.run(strings.Fields(args)...)
	}
	r.stop()
	r.start("--board", "virtual")
	r.run("backup", "gig.zip")

	spare := newRig(t)
	spare.start("--board", "virtual")
	spare.run("preset", "save", "Its own")
	spare.refuses(1, "a pedal is running", "restore", r.path("gig.zip"), "--state", spare.path("state"))
	spare.run("restore", r.path("gig.zip"))
	spare.midi(0xb0, 27, 127)
	spare.await("the first unit's sound and pedal", func(s remote.Status) bool { return s.Preset == "Rig" && s.Amp != nil && s.Position == 1 })
	kept, _ := os.ReadDir(spare.path("state/replaced/1/presets"))
	if a4 := spare.run("get", "tuner.a4_hz"); a4 != "442" || spare.read("state/web-secret") != "" ||
		!slices.ContainsFunc(kept, func(e os.DirEntry) bool { return e.Name() == "its-own.toml" }) {
		t.Errorf("the spare tunes to %s, and has kept %v", a4, kept)
	}
}
