package config

import (
	"slices"
	"strings"
	"testing"

	"treadle/board"
	"treadle/board/audio"
)

func scarlettBoard() *board.Profile {
	p := &board.Profile{Periods: 4}
	p.Audio.Device, p.Audio.VoiceInput, p.Audio.Buffer = "Scarlett", 2, 96
	return p
}

func TestAFlagBeatsWhatIsStoredWhichBeatsTheProfile(t *testing.T) {
	for _, c := range []struct {
		story   string
		flags   audio.Config
		stored  Changes
		key     string
		want    string
		warning string
	}{
		{"nobody says", audio.Config{}, nil, "audio.rate", "48000 default", ""},
		{"the profile says", audio.Config{}, nil, "audio.periods", "4 profile", ""},
		{"the player has stored another", audio.Config{}, Changes{"audio.buffer": "128"}, "audio.buffer", "128 stored", ""},
		{"and then gives a flag", audio.Config{Buffer: 32}, Changes{"audio.buffer": "128"}, "audio.buffer", "32 flag", ""},
		{"the profile's microphone is turned off", audio.Config{}, Changes{"audio.voice_input": "0"}, "audio.voice_input", "0 stored", ""},
		{"the profile's card is no longer insisted on", audio.Config{}, Changes{"audio.device": "auto"}, "audio.device", "auto stored", ""},
		{"the default map is nothing stored", audio.Config{}, Changes{"controls": "default"}, "controls", "default default", ""},
		{"a later release's key is passed over", audio.Config{}, Changes{"audio.dither": "on"}, "audio.buffer", "96 profile", ""},
		{"the file was edited badly", audio.Config{}, Changes{"audio.buffer": "7"}, "audio.buffer", "96 profile", "treadle config unset audio.buffer"},
		{"a new profile has its microphone where the guitar was", audio.Config{}, Changes{"audio.input": "2"}, "audio.input", "1 default", "both the guitar and the voice"},
	} {
		l := Layers{Flags: Values{Audio: c.flags}, Stored: c.stored, Profile: scarlettBoard()}
		settings := l.Settings(nil)
		s := settings[slices.IndexFunc(settings, func(s Setting) bool { return s.Key == c.key })]
		v, warnings := l.Resolve()
		if s.Value+" "+s.Source != c.want || v.Audio.Check() != nil || (c.warning == "") != (warnings == nil) || !strings.Contains(strings.Join(warnings, ""), c.warning) {
			t.Errorf("%s: %+v, %q", c.story, s, warnings)
		}
	}
}

func TestWhatIsTypedIsTidiedOrRefusedWithTheCause(t *testing.T) {
	for typed, want := range map[string]string{
		" Audio.Input = 2, 1":   "audio.input=2,1",
		"audio.buffer=0128":     "audio.buffer=128",
		"audio.buffer=":         "audio.buffer=",
		"midi_thru=ON":          "midi_thru=true",
		"midi_thru=no":          "midi_thru=false",
		"audio.device=AUTO":     "audio.device=auto",
		`audio.device=a="$(b)"`: `audio.device=a="$(b)"`,
		"audio.device=a\x1b[2J": "one line",
		"audio.buffer=-1":       `audio.buffer takes a whole number from 16 to 8192, not "-1"`,
		"audio.rate=44.1":       "8000 to 192000",
		"audio.input=1,2,3":     "or two such as 1,2",
		"audio.input=0":         "from 1 to 64",
		"midi_clock=maybe":      "true or false",
		"periods=4":             "did you mean audio.periods?",
		"audio.input":           "write it as audio.input=1",
	} {
		changes, err := Parse([]string{typed})
		if err == nil && changes.String() != want || err != nil && !strings.Contains(err.Error(), want) {
			t.Errorf("%q: got %v, %v; want %q", typed, changes, err, want)
		}
	}
}

func TestTheTableAgreesWithTheCardAndWithItself(t *testing.T) {
	for _, k := range keys {
		for _, choice := range append(k.offer(), k.standard) {
			if _, err := Parse([]string{k.name + "=" + choice}); err != nil {
				t.Error(err)
			}
		}
		var v Values
		if n, ok := k.field(&v).(number); ok {
			for value, fits := range map[int]bool{n.least: true, n.most: true, n.most + 1: false} {
				if *n.at = value; (v.Audio.Check() == nil) != fits {
					t.Errorf("%s=%d: the card says %v", k.name, value, v.Audio.Check())
				}
			}
		}
	}
}

func TestInputsMustFitWithAndWithoutTodaysFlags(t *testing.T) {
	l := Layers{Flags: Values{Audio: audio.Config{VoiceInput: 3}}, Profile: scarlettBoard()}
	for changes, fits := range map[string]bool{
		"audio.input=2": false, "audio.input=3": false, "audio.input=4": true, "audio.input=2 audio.voice_input=1": true,
	} {
		parsed, _ := Parse(strings.Fields(changes))
		if err := l.Admit(parsed); (err == nil) != fits {
			t.Errorf("%s: %v", changes, err)
		}
	}
}
