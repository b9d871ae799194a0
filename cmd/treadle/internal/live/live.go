// Package live joins the firmware to a board and a sound card.
package live

import (
	"cmp"
	"context"
	"sync"

	"treadle/board"
	"treadle/board/audio"
	"treadle/firmware"
)

// Config is a live pedal. What Audio leaves at zero comes from the profile.
type Config struct {
	Profile *board.Profile
	Pedal   firmware.Options
	Audio   audio.Config
	MIDI    []string
	Record  string
	// Around, if not nil, wraps the audio callback of each stream.
	Around func(audio.Stream, audio.Callback) audio.Callback
}

// CardConfig fills in from a profile what flags have left at zero.
func CardConfig(c audio.Config, profile *board.Profile) audio.Config {
	wired := &profile.Audio
	c.Virtual = profile.Virtual
	c.Device = cmp.Or(c.Device, wired.Device)
	c.VoiceInput = cmp.Or(c.VoiceInput, wired.VoiceInput)
	c.Rate = cmp.Or(c.Rate, wired.Rate)
	c.Buffer = cmp.Or(c.Buffer, wired.Buffer)
	c.Periods = cmp.Or(c.Periods, profile.Periods)
	c.Channels = cmp.Or(c.Channels, profile.Channels)
	if c.Inputs == nil && wired.Input != 0 {
		c.Inputs = []int{wired.Input}
	}
	for _, level := range wired.Mixer {
		c.Mixer = append(c.Mixer, audio.Level(level))
	}
	return c
}

// Run plays until ctx ends.
func Run(ctx context.Context, c Config) error {
	var pedal *firmware.Pedal
	var tape *recording
	card, err := audio.Open(CardConfig(c.Audio, c.Profile), func(s audio.Stream) audio.Callback {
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
	if pedal, err = firmware.Open(c.Pedal); err != nil {
		return err
	}
	defer pedal.Close()
	if tape, err = newRecording(c.Record, pedal); err != nil {
		return err
	}

	hardware := board.Open(c.Profile, c.MIDI, pedal)
	// The firmware outlives the card and the board, which call it as they stop.
	control, stop := context.WithCancel(context.WithoutCancel(ctx))
	var running sync.WaitGroup
	running.Go(func() { pedal.Run(control, &unit{name: c.Profile.Name, board: hardware, card: card, tape: tape}) })
	running.Go(func() { supervise(control, pedal, card) })

	// The relay drops to true bypass before the sound stops, so that the amp never goes quiet.
	sound, silence := context.WithCancel(control)
	closeBoard := sync.OnceFunc(hardware.Close)
	defer context.AfterFunc(ctx, func() {
		closeBoard()
		silence()
	})()
	err = card.Run(sound)
	closeBoard()
	stop()
	running.Wait()
	return cmp.Or(err, tape.finish())
}
