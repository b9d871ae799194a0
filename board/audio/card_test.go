package audio

import (
	"errors"
	"slices"
	"strings"
	"testing"
	"testing/synctest"
	"time"
)

// story runs on a made-up clock, and fails if it leaves a goroutine behind.
func story(t *testing.T, name string, tell func(*testing.T)) {
	t.Run(name, func(t *testing.T) { synctest.Test(t, tell) })
}

func with(c *fakeCard, change func(*fakeCard)) *fakeCard {
	change(c)
	return c
}

func TestTheCardPlaysInWhateverWayItCan(t *testing.T) {
	for _, c := range []struct {
		story        string
		card         func(*fakeCard)
		config       Config
		rate, buffer int
		outputs      []float32
		warnings     []string
	}{
		{"an ordinary card gets 48 kHz and 64 frames", func(*fakeCard) {}, Config{}, 48000, 64, []float32{0.5, 0.5}, nil},
		{"it does only 44.1 kHz", func(c *fakeCard) { c.rates = []int{44100} }, Config{}, 44100, 64, []float32{0.5, 0.5}, nil},
		{"it cannot do the rate asked for", func(c *fakeCard) { c.rates = []int{44100, 48000} }, Config{Rate: 96000}, 48000, 64, []float32{0.5, 0.5}, []string{"audio.rate=48000"}},
		{"its sample format needs converting", func(c *fakeCard) { c.oddFormat, c.rates = true, []int{96000} }, Config{}, 96000, 64, []float32{0.5, 0.5}, nil},
		{"it has a rate and a period that nobody else has", func(c *fakeCard) { c.rates, c.period = []int{39062}, 100 }, Config{}, 39062, 100, []float32{0.5, 0.5}, []string{"audio.buffer=100"}},
		{"it insists on its own period", func(c *fakeCard) { c.period = 96 }, Config{}, 48000, 96, []float32{0.5, 0.5}, []string{"audio.buffer=96"}},
		{"a buffer longer than the pedal's block", func(*fakeCard) {}, Config{Buffer: 8192}, 48000, 8192, []float32{0.5, 0.5}, nil},
		{"one input feeds both outputs", func(c *fakeCard) { c.inputs = 1 }, Config{}, 48000, 64, []float32{0.5, 0.5}, nil},
		{"input 2 is taken alone", func(c *fakeCard) { c.levels[1] = 0.125 }, Config{Inputs: []int{2}}, 48000, 64, []float32{0.25, 0.25}, nil},
		{"stereo stays stereo", func(c *fakeCard) { c.levels[1] = 0.125 }, Config{Inputs: []int{2, 1}}, 48000, 64, []float32{0.25, 0.5}, nil},
		{"one input is widened to stereo", func(*fakeCard) {}, Config{Channels: 2}, 48000, 64, []float32{0.5, 0.75}, nil},
		{"a spare lacks the stored input", func(c *fakeCard) { c.inputs = 1 }, Config{Inputs: []int{2}, AnyInput: true}, 48000, 64, []float32{0.5, 0.5}, []string{"no input 2, only 1"}},
		{"stereo is mixed for one output", func(c *fakeCard) { c.outputs = 1 }, Config{Inputs: []int{1, 2}}, 48000, 64, []float32{0.25}, nil},
	} {
		story(t, c.story, func(t *testing.T) {
			r := newRig(t, with(scarlett(), c.card)).run(c.config)
			s := r.plays(c.outputs...)
			r.warns(c.warnings...)
			r.do(func() {
				// The pedal tunes its filters to the rate that it is told.
				told := []Stream{{Rate: c.rate, Channels: max(len(c.config.Inputs), c.config.Channels, 1)}}
				if s.Rate != c.rate || s.Buffer != c.buffer || !s.Realtime || !s.Locked || !slices.Equal(r.streams, told) || r.unclosed != 1 {
					t.Errorf("status %+v, streams %v, %d open", s, r.streams, r.unclosed)
				}
			})
		})
	}
}

func TestThePedalWaitsAndSaysWhy(t *testing.T) {
	for _, c := range []struct {
		story  string
		card   *fakeCard
		config Config
		reason string
	}{
		{"only the computer's own cards are there", nil, Config{}, "no USB sound card"},
		{"the USB card only plays", with(scarlett(), func(c *fakeCard) { c.inputs = 0 }), Config{}, "no USB sound card"},
		{"the named card is missing", nil, Config{Device: "scarlett"}, `no sound card named "scarlett"`},
		{"the named card only plays", nil, Config{Device: "hdmi"}, "no input for the guitar"},
		{"a sound server has it", with(scarlett(), func(c *fakeCard) { c.heldBy = "pipewire" }), Config{}, "busy: pipewire (process 812)"},
		{"the user is not in the audio group", with(scarlett(), func(c *fakeCard) { c.forbidden = true }), Config{}, "audio group"},
		{"it has too few inputs", scarlett(), Config{VoiceInput: 3}, "no input 3, only 2"},
		{"it opens but never calls back", with(scarlett(), func(c *fakeCard) { c.mute = true }), Config{}, "gives no sound"},
	} {
		story(t, c.story, func(t *testing.T) {
			r := newRig(t, hdmi(), laptop(), c.card).run(c.config)
			r.waits(4*time.Second, c.reason)
			time.Sleep(time.Minute)
			r.waits(0, c.reason)
			r.do(func() {
				if slices.ContainsFunc(r.opened, func(q request) bool { return q.out.index != 2 }) {
					t.Errorf("the computer's own card was opened: %+v", r.opened)
				}
			})
		})
	}
}

func TestCardsComeAndGo(t *testing.T) {
	for _, name := range []string{"", "scarlett", "Scarlett 2i2 USB: Audio (hw:1,0)"} {
		story(t, "it is late, then pulled out and renumbered again and again: "+name, func(t *testing.T) {
			r := newRig(t, hdmi()).run(Config{Device: name, Mixer: []Level{{"Capture", "-6dB"}}})
			time.Sleep(10 * time.Second)
			for i := range 30 {
				number := 1 + i%3
				r.plug(number, scarlett())
				if s := r.plays(0.5, 0.5); !strings.HasPrefix(s.Device, "Scarlett") {
					t.Fatalf("playing through %s", s.Device)
				}
				r.do(func() {
					if want := "-q|-c|" + string(rune('0'+number)) + "|--|sset|Capture|-6dB"; r.mixed[len(r.mixed)-1] != want {
						t.Fatalf("the mixer was told %q", r.mixed)
					}
				})
				r.plug(number, nil)
				r.waits(500*time.Millisecond, "plug it")
				r.within(0, "the spinning thread is demoted", func() bool { return !r.raised })
			}
			r.within(time.Second, "every stream is closed", func() bool { return r.unclosed == 0 && len(r.streams) == 30 })
		})
	}
	story(t, "one that appears while the devices are being probed gets its levels and its period", func(t *testing.T) {
		r := newRig(t, hdmi())
		r.arriving = scarlett()
		r.run(Config{Device: "scarlett", Mixer: []Level{{"Capture", "-6dB"}}}).plays(0.5, 0.5)
		r.warns()
		r.within(0, "it is opened as a card", func() bool { return len(r.mixed) > 0 && len(r.opened) == 1 && r.opened[0].exact })
	})
	story(t, "another program lets go", func(t *testing.T) {
		card := with(scarlett(), func(c *fakeCard) { c.heldBy = "jackd" })
		r := newRig(t, card).run(Config{})
		r.waits(time.Second, "audio.device=system")
		time.Sleep(time.Minute)
		r.do(func() { card.heldBy = "" })
		r.plays(0.5, 0.5)
	})
	story(t, "a headset does not take over", func(t *testing.T) {
		r := newRig(t, scarlett(), with(scarlett(), func(c *fakeCard) { c.name = "Headset" })).run(Config{})
		r.plays(0.5, 0.5)
		r.plug(0, nil)
		time.Sleep(5 * time.Second)
		r.waits(0, "pulled out")
		r.plug(2, scarlett())
		if s := r.plays(0.5, 0.5); !strings.HasPrefix(s.Device, "Scarlett") {
			t.Errorf("playing through %s", s.Device)
		}
	})
	story(t, "nor does one that was plugged in during the set", func(t *testing.T) {
		r := newRig(t, scarlett()).run(Config{})
		r.plays(0.5, 0.5)
		r.plug(1, with(scarlett(), func(c *fakeCard) { c.name = "Headset" }))
		time.Sleep(time.Second)
		r.plug(0, nil)
		time.Sleep(5 * time.Second)
		r.waits(0, "pulled out")
		r.plug(2, scarlett())
		if s := r.plays(0.5, 0.5); !strings.HasPrefix(s.Device, "Scarlett") {
			t.Errorf("playing through %s", s.Device)
		}
	})
	for name, most := range map[string]int{"": 0, "scarlett": 25} {
		story(t, "a long wait seldom probes the devices: "+name, func(t *testing.T) {
			r := newRig(t, hdmi()).run(Config{Device: name})
			time.Sleep(10 * time.Minute)
			r.within(0, "few scans", func() bool { return r.scans <= most })
			r.plug(1, scarlett())
			r.plays(0.5, 0.5)
		})
	}
}

func TestAHungDriverEndsTheRun(t *testing.T) {
	story(t, "on starting", func(t *testing.T) {
		r := newRig(t, with(scarlett(), func(c *fakeCard) { c.hangs, c.mute = "start", true })).run(Config{})
		if err := <-r.ended; !errors.Is(err, errHung) || r.card.Alive() {
			t.Errorf("got %v", err)
		}
	})
	story(t, "on stopping, after the relay was told", func(t *testing.T) {
		r := newRig(t, with(scarlett(), func(c *fakeCard) { c.hangs = "close" })).run(Config{})
		r.plays(0.5, 0.5)
		r.plug(0, nil)
		r.waits(500*time.Millisecond, "pulled out")
		if err := <-r.ended; !errors.Is(err, errHung) {
			t.Errorf("got %v", err)
		}
	})
	story(t, "but is no failure on the way out", func(t *testing.T) {
		r := newRig(t, with(scarlett(), func(c *fakeCard) { c.hangs = "close" })).run(Config{})
		r.plays(0.5, 0.5)
		r.stop()
		if err := <-r.ended; err != nil || r.card.Playing() {
			t.Errorf("got %v", err)
		}
	})
}

func TestItPlaysOnAndWarns(t *testing.T) {
	story(t, "with no right to real time", func(t *testing.T) {
		r := newRig(t, scarlett())
		r.noRights = true
		if s := r.run(Config{}).plays(0.5, 0.5); s.Realtime || s.Locked {
			t.Errorf("status %+v", s)
		}
		r.warns("real-time", "not locked")
	})
	story(t, "with the guitar in the other input", func(t *testing.T) {
		card := with(scarlett(), func(c *fakeCard) { c.levels = []float32{0, 0.25} })
		r := newRig(t, card).run(Config{})
		time.Sleep(2 * time.Second)
		r.warns("input 1 is silent but input 2 has sound; if that is the guitar: treadle config set audio.input=2")
		r.do(func() { card.levels[0] = 0.25 })
		time.Sleep(time.Second)
		r.do(func() { card.levels[0] = 0 }) // now only a rest
		time.Sleep(5 * time.Second)
		r.warns()
	})
	story(t, "but not for a singer", func(t *testing.T) {
		r := newRig(t, with(scarlett(), func(c *fakeCard) { c.levels = []float32{0, 0.25} })).run(Config{VoiceInput: 2})
		time.Sleep(2 * time.Second)
		r.plays(0, 0)
		r.warns()
		r.within(0, "the pedal hears the voice", func() bool { return r.voice == 0.25 && r.streams[0].Voice })
	})
	story(t, "with a mixer control that the card lacks", func(t *testing.T) {
		r := newRig(t, scarlett()).run(Config{Mixer: []Level{
			{"Nonesuch", "1"}, {"Line; $(x)", "80% unmute"}, {"Source", "Line In"}, {"Mic Capture Volume", "3,3"},
		}})
		r.plays(0.5, 0.5)
		r.warns(`"Nonesuch" was not set`)
		want := []string{"-q|-c|0|--|sset|Line; $(x)|80%|unmute", "-q|-c|0|--|sset|Source|Line In", "-q|-c|0|--|cset|name='Mic Capture Volume'|3,3"}
		r.within(3*time.Second, "the rest are set, and again after the system has had its turn", func() bool {
			return slices.Equal(r.mixed, slices.Concat(want, want))
		})
	})
	story(t, "through xruns, which it counts", func(t *testing.T) {
		card := scarlett()
		r := newRig(t, card).run(Config{})
		r.plays(0.5, 0.5)
		r.do(func() { card.xruns = 7 })
		time.Sleep(time.Second)
		if s := r.plays(0.5, 0.5); s.Xruns != 7 || !r.card.Alive() {
			t.Errorf("status %+v", s)
		}
	})
}

func TestWrongSettingsAreRefused(t *testing.T) {
	for want, c := range map[string]Config{
		"no input 0": {Inputs: []int{0}}, "two for stereo": {Inputs: []int{1, 2, 3}}, "no voice input -1": {VoiceInput: -1},
		"both the guitar and the voice": {VoiceInput: 1}, "8000 to 192000": {Rate: 48}, "16 to 8192": {Buffer: -64},
		"2 to 16": {Periods: 1}, "2 for stereo": {Channels: 3},
		"no such file": {Play: "missing.wav"}, "not a plain file": {Play: "."}, "not a WAV": {Play: "card.go"},
	} {
		c.Virtual = true
		if _, err := Open(c, nil); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%+v: got %v, want %q", c, err, want)
		}
	}
}

func TestTheListOfDevicesHasBusyCardsToo(t *testing.T) {
	r := newRig(t, hdmi(), with(scarlett(), func(c *fakeCard) { c.heldBy = "treadle" }))
	got, err := listDevices(r, r)
	want := []Device{
		{Name: "vc4-hdmi: Audio (hw:0,0)", Outputs: 2, Rate: 44100},
		{Name: "Scarlett 2i2 USB: Audio (hw:1,0)", System: "ALSA", USB: true, Busy: "treadle (process 812)"},
	}
	if err != nil || !slices.Equal(got, want) {
		t.Errorf("got %+v, %v", got, err)
	}
}
