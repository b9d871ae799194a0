package audio

import (
	"fmt"
	"slices"
	"strings"
	"testing"
	"time"
)

func TestACardGetsTheRoomThatItNeedsAndNoMore(t *testing.T) {
	for _, c := range []struct {
		story    string
		card     func(*fakeCard)
		config   Config
		tried    string
		warnings []string
	}{
		{"a full-speed card plays as it comes", func(c *fakeCard) { c.needs = 192 }, Config{}, "64x3", nil},
		{"it starves on two periods", func(c *fakeCard) { c.needs = 192 }, Config{Periods: 2}, "64x2 64x3",
			[]string{"gave no sound with 64 frames x 2 periods, so it plays with 64 frames x 3 periods"}},
		{"it needs longer buffers too", func(c *fakeCard) { c.needs = 500 }, Config{}, "64x3 64x4 128x3 128x4",
			[]string{"treadle config set audio.buffer=128 audio.periods=4"}},
		{"it crackles", func(c *fakeCard) { c.smooth, c.every = 256, 40 }, Config{}, "64x3 64x4", []string{"kept dropping out"}},
		{"it loses every buffer", func(c *fakeCard) { c.smooth, c.every = 256, 1 }, Config{}, "64x3 64x4", []string{"gave no sound"}},
		{"it clicks every two seconds", func(c *fakeCard) { c.smooth, c.every = 256, 1500 }, Config{}, "64x3 64x4", []string{"kept dropping out"}},
		{"a click in five seconds is not worth a gap", func(c *fakeCard) { c.smooth, c.every = 256, 3750 }, Config{}, "64x3", nil},
		{"it has only two periods, and status says so", func(c *fakeCard) { c.mostPeriods = 2 }, Config{Periods: 4}, "64x4", []string{"audio.periods=2"}},
		{"so only longer ones can help it", func(c *fakeCard) { c.mostPeriods, c.needs = 2, 192 }, Config{}, "64x3 128x3", []string{"128 frames x 2 periods"}},
		{"nothing helps, and it plays on", func(c *fakeCard) { c.smooth, c.every = 1<<20, 4 }, Config{Buffer: 512}, "512x3 512x4 1024x3 1024x4",
			[]string{"kept dropping out", "even with 1024 frames x 4 periods"}},
		{"JACK's buffer is its server's", func(c *fakeCard) { c.jack, c.smooth, c.every = true, 1<<20, 40 }, Config{Device: "scarlett"}, "64x3", []string{"jack_bufsize"}},
	} {
		story(t, c.story, func(t *testing.T) {
			card := with(scarlett(), c.card)
			r := newRig(t, card).run(c.config)
			if err := r.card.Await(t.Context()); err != nil {
				t.Fatal(err)
			}
			time.Sleep(14 * time.Second)
			s := r.plays(0.5, 0.5)
			r.warns(c.warnings...)
			r.do(func() {
				var tried []string
				for _, q := range r.opened {
					tried = append(tried, fmt.Sprintf("%dx%d", q.buffer, q.periods))
				}
				granted := card.settled.room
				if card.jack {
					granted.periods = 0
				}
				if strings.Join(tried, " ") != c.tried || (room{s.Buffer, s.Periods}) != granted || r.unclosed != 1 {
					t.Errorf("tried %v; the card has %v; status %+v", tried, granted, s)
				}
			})
		})
	}
	story(t, "it keeps its room when replugged, and a spare starts afresh", func(t *testing.T) {
		needy := func() *fakeCard { return with(scarlett(), func(c *fakeCard) { c.needs = 256 }) }
		r := newRig(t, needy()).run(Config{})
		r.plays(0.5, 0.5)
		for i, card := range []*fakeCard{needy(), named("UMC22")} {
			r.plug(i, nil)
			r.waits(time.Second, "plug")
			r.plug(i+1, card)
			if s := r.plays(0.5, 0.5); s.Periods != 4-i {
				t.Errorf("%s has %d periods", s.Device, s.Periods)
			}
		}
		r.within(0, "no room is tried twice", func() bool { return len(r.opened) == 4 })
	})
	story(t, "a card that never flows is never said to play", func(t *testing.T) {
		r := newRig(t, with(scarlett(), func(c *fakeCard) { c.smooth, c.every = 1<<20, 1 })).run(Config{})
		if err := r.card.Await(t.Context()); err == nil || !strings.Contains(err.Error(), "gives no sound") {
			t.Errorf("got %v", err)
		}
	})
}

func TestLoadIsTheCallbacksShareOfTheLastSecond(t *testing.T) {
	f := flow{rate: 48000}
	for _, c := range []struct {
		each       time.Duration // of 1 ms
		want       float64
		overworked bool
	}{{250 * time.Microsecond, 0.25, false}, {1200 * time.Microsecond, 1.2, true}, {10 * time.Microsecond, 0.01, false}} {
		for range 1000 {
			f.add(48, c.each, false)
		}
		if f.judge(); f.share() != c.want || f.overworked() != c.overworked {
			t.Errorf("%v in each millisecond is a load of %v", c.each, f.share())
		}
	}
	for i := range 1000 {
		f.add(48, time.Duration(i)*time.Microsecond, false)
	}
	if f.judge(); f.peak.Load() != 98 {
		t.Errorf("the 99th percentile of 0 to 99%% is %d%%", f.peak.Load())
	}
}

func named(name string) *fakeCard { return with(scarlett(), func(c *fakeCard) { c.name = name }) }

func TestASpareTakesOverOnlyFromACardThatIsLost(t *testing.T) {
	through := func(r *rig, limit time.Duration, name string) {
		r.t.Helper()
		r.within(limit, "plays through "+name, func() bool { return strings.HasPrefix(r.card.Status().Device, name) })
	}
	begin := func(t *testing.T) *rig {
		r := newRig(t, nil, scarlett()).run(Config{})
		r.plays(0.5, 0.5)
		return r
	}
	story(t, "plugged in afterwards, it plays at once and stays", func(t *testing.T) {
		r := begin(t)
		r.plug(1, nil)
		r.waits(time.Second, "plug")
		r.plug(1, named("UMC22"))
		through(r, time.Second, "UMC22")
		r.plug(0, scarlett())
		time.Sleep(5 * time.Second)
		through(r, 0, "UMC22")
	})
	story(t, "plugged in before, it stands in until the first is back", func(t *testing.T) {
		r := begin(t)
		r.plug(0, named("UMC22"))
		time.Sleep(5 * time.Second)
		through(r, 0, "Scarlett")
		r.plug(1, nil)
		through(r, 5*time.Second, "UMC22")
		time.Sleep(5 * time.Second)
		r.plug(2, scarlett())
		through(r, 2*time.Second, "Scarlett")
	})
	for _, spare := range []string{"UMC22", "Scarlett 2i2 USB"} {
		story(t, "the dead card is left plugged in beside a "+spare, func(t *testing.T) {
			r := begin(t)
			r.do(func() { r.slots[1].mute = true })
			r.waits(time.Second, "")
			r.plug(2, named(spare))
			through(r, 15*time.Second, spare+": Audio (hw:2")
			time.Sleep(5 * time.Second)
			through(r, 0, spare+": Audio (hw:2")
		})
	}
}

// The strips are in the form that amixer 1.2 prints for a C-Media USB card.
const newCardStrips = `Simple mixer control 'Speaker',0
  Capabilities: pvolume pswitch pswitch-joined
  Playback channels: Front Left - Front Right
  Limits: Playback 0 - 37
  Mono:
  Front Left: Playback 17 [46%] [-20.00dB] [on]
  Front Right: Playback 17 [46%] [-20.00dB] [on]
Simple mixer control 'PCM',1
  Capabilities: pvolume pvolume-joined
  Mono: Playback 75 [75%]
Simple mixer control 'Headphone',0
  Capabilities: pvolume pvolume-joined
  Mono: Playback 57 [90%] [0.00dB]
Simple mixer control 'Mic',0
  Capabilities: pvolume pvolume-joined cvolume cvolume-joined pswitch pswitch-joined cswitch cswitch-joined
  Limits: Playback 0 - 31 Capture 0 - 35
  Mono: Playback 16 [52%] [-7.00dB] [off] Capture 20 [57%] [8.00dB] [on]
Simple mixer control 'Capture',0
  Capabilities: cvolume cvolume-joined
  Mono: Capture 24 [69%] [12.00dB]
`

func TestANewCardsMixerIsBroughtToUnity(t *testing.T) {
	const speaker, pcm, capture = "'Speaker',0|playback|0dB", "'PCM',1|playback|100%", "'Capture',0|capture|0dB"
	for _, c := range []struct {
		story  string
		card   *fakeCard
		config Config
		want   []string
	}{
		{"with no profile", scarlett(), Config{}, []string{speaker, pcm, capture}},
		{"but for what the profile sets", scarlett(), Config{Mixer: []Level{{"Speaker Playback Volume", "9"}}}, []string{"Speaker Playback Volume|9", pcm, capture}},
		{"a laptop's speakers are left as they are", laptop(), Config{Device: "intel"}, nil},
	} {
		story(t, c.story, func(t *testing.T) {
			r := newRig(t, c.card)
			r.strips = newCardStrips
			r.run(c.config)
			r.within(time.Second, "plays", r.card.Playing)
			r.do(func() {
				if !slices.EqualFunc(r.mixed, c.want, func(got, want string) bool { return got == "-q|-c|0|--|sset|"+want }) {
					t.Errorf("the mixer was told %q", r.mixed)
				}
			})
		})
	}
}
