// Package live joins the firmware to a board and a sound card.
package live

import (
	"cmp"
	"context"
	"maps"
	"sync"

	"treadle/board"
	"treadle/board/audio"
	"treadle/board/wireless"
	"treadle/cmd/treadle/internal/config"
	"treadle/cmd/treadle/internal/radios"
	"treadle/firmware"
)

// Config is a live pedal. What it leaves at zero comes from the stored settings,
// or else from the profile.
type Config struct {
	Profile *board.Profile
	Pedal   firmware.Options
	Audio   audio.Config
	MIDI    []string
	// MIDIOut and Keys each name a device, in part or by its path.
	MIDIOut, Keys string
	Record        string
	// Around, if not nil, wraps the audio callback of each stream.
	Around func(audio.Stream, audio.Callback) audio.Callback
}

func (c Config) layers() config.Layers {
	stored, _ := firmware.StoredConfig(c.Pedal.State) // the pedal warns of any damage
	flags := config.Values{Audio: c.Audio, Controls: c.Pedal.Controls, MIDIOut: c.MIDIOut, Keys: c.Keys}
	return config.Layers{Flags: flags, Stored: stored, Profile: c.Profile}
}

// Run plays until ctx ends.
func Run(ctx context.Context, c Config) error {
	var pedal *firmware.Pedal
	var tape *recording
	layers := c.layers()
	values, _ := layers.Resolve() // the desk warns of what was left out
	sound, err := openSound(values.Audio, func(s audio.Stream) audio.Callback {
		tape.start(s)
		callback := pedal.Stream(s.Rate, s.Channels, s.Voice)
		if c.Around != nil {
			return c.Around(s, callback)
		}
		return callback
	})
	if err != nil {
		return err
	}
	c.Pedal.Shown = c.Profile.Switches()
	if pedal, err = firmware.Open(c.Pedal); err != nil {
		return err
	}
	defer pedal.Close()
	if tape, err = newRecording(c.Record, pedal); err != nil {
		return err
	}

	hardware := board.Open(c.Profile, c.MIDI, pedal)
	air := wireless.Open(c.Pedal.State, hardware.MIDI())
	defer air.Close()
	hardware.OnLongHold(air.Gig.End)
	settings := &desk{sound: sound, keeper: pedal, route: func(v config.Values) {
		pedal.Relay(v.Clock, v.Thru)
		hardware.MIDI().SetOut(v.MIDIOut)
		hardware.MIDI().SetKeys(v.Keys)
	}}
	settings.adopt(layers)
	rig := &unit{name: c.Profile.Name, Board: hardware, sound: sound, tape: tape, settings: settings, air: air, operations: settings.operations()}
	rig.screen.settings, rig.operations["screen"] = settings, rig.screen.answer
	maps.Copy(rig.operations, radios.Operations(ctx, air))
	// The firmware outlives the card and the board, which call it as they stop.
	control, stop := context.WithCancel(context.WithoutCancel(ctx))
	var running sync.WaitGroup
	running.Go(func() { pedal.Run(control, rig) })
	running.Go(func() { supervise(control, pedal, sound) })
	running.Go(func() { settings.follow(control, pedal.Restored()) })

	// The relay drops to true bypass before the sound stops, so that the amp never goes quiet.
	playing, silence := context.WithCancel(control)
	closeBoard := sync.OnceFunc(hardware.Close)
	defer context.AfterFunc(ctx, func() {
		closeBoard()
		silence()
	})()
	err = sound.run(playing)
	closeBoard()
	stop()
	running.Wait()
	return cmp.Or(err, tape.finish())
}
