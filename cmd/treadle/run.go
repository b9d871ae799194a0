package main

import (
	"cmp"
	"context"
	"os"
	"runtime/debug"
	"strconv"
	"time"

	"github.com/spf13/cobra"

	"treadle/board"
	"treadle/cmd/treadle/internal/live"
)

func init() { commands = append(commands, newRunCommand) }

func newRunCommand() *cobra.Command {
	var c live.Config
	var profile string
	var duration seconds
	cmd := &cobra.Command{
		Use:     "run",
		GroupID: groupPlay,
		Short:   "Be the pedal",
		Long: `Be the pedal: play the sound card's input through the wah and the pedalboard, under
MIDI, footswitches and pots, until stopped. Whatever is missing is waited for.
A flag beats a setting that 'treadle config' has stored, which beats the board profile.`,
		Example: `  treadle run --audio Scarlett --input 2
  treadle run --board reference --controls fcb1010
  treadle run --board virtual --play guitar.wav --record take.wav --duration 30s`,
		Args: cobra.NoArgs,
	}
	socket, state := socketFlag(cmd), stateFlag(cmd)
	setupFlags(cmd, &c.Pedal.Setup)
	flags := cmd.Flags()
	flags.StringVar(&profile, "board", "desktop", "the wiring: a profile file, or the `NAME` desktop, virtual, reference or pi-stomp-v2")
	flags.StringVar(&c.Audio.Device, "audio", "", "part of the sound card's `NAME` (default the first USB card)")
	flags.IntSliceVar(&c.Audio.Inputs, "input", nil, "the guitar's input `N`, from 1; 1,2 for stereo (default 1)")
	flags.IntVar(&c.Audio.VoiceInput, "voice-input", 0, "the microphone's input `N`, from 1")
	flags.IntVar(&c.Audio.Rate, "rate", 0, "the sample rate to ask for, in `HZ` (default 48000)")
	flags.IntVar(&c.Audio.Buffer, "buffer", 0, "the buffer to ask for, in `FRAMES` (default 64)")
	flags.IntVar(&c.Audio.Periods, "periods", 0, "the card holds `N` buffers (default 3, and more if it needs them)")
	flags.IntVar(&c.Audio.Channels, "channels", 0, "`N` is 2 for stereo out of a mono guitar (default as many as --input)")
	flags.StringArrayVar(&c.MIDI, "midi", nil, "a MIDI port's `NAME`, or the path of a device, serial port or pipe (repeatable; default every port)")
	flags.StringVar(&c.MIDIOut, "midi-out", "", "where MIDI is sent: a port's `NAME`, a path, or din (default nowhere)")
	flags.StringVar(&c.Keys, "keys", "", "the `NAME` or path of a pedal that types keys, if its name does not say that it is a pedal")
	flags.StringVar(&c.Audio.Play, "play", "", "loop a WAV `FILE` as the guitar")
	flags.StringVar(&c.Record, "record", "", "record the output to a WAV `FILE`")
	flags.Var(&duration, "duration", "stop after this `TIME`, such as 90s or 10m")
	_ = cmd.RegisterFlagCompletionFunc("board", cobra.FixedCompletions(board.Builtins(), cobra.ShellCompDirectiveDefault))

	cmd.RunE = func(cmd *cobra.Command, _ []string) (err error) {
		if c.Profile, err = loadProfile(profile); err != nil {
			return err
		}
		if sameFile(c.Record, c.Audio.Play) {
			return usagef("--record would replace %s, which is being played; name another file", c.Audio.Play)
		}
		c.Profile.Name = cmp.Or(c.Profile.Name, profile)
		c.Pedal.Socket, c.Pedal.State, c.Pedal.Version, c.Pedal.Log = string(*socket), *state, version, cmd.ErrOrStderr()
		ctx := cmd.Context()
		if duration > 0 {
			var cancel context.CancelFunc
			ctx, cancel = context.WithTimeout(ctx, time.Duration(duration))
			defer cancel()
		}
		// Under 1 MB of the heap is live, so this only halves the 4 MB of garbage that
		// Go allows before it collects, all of which would be locked in memory.
		if os.Getenv("GOGC") == "" {
			debug.SetGCPercent(50)
		}
		return live.Run(ctx, c)
	}
	return cmd
}

// seconds is a duration that may also be given as a bare number.
type seconds time.Duration

func (s *seconds) Type() string { return "duration" }

func (s *seconds) String() string {
	if *s == 0 {
		return ""
	}
	return time.Duration(*s).String()
}

func (s *seconds) Set(text string) error {
	if _, err := strconv.ParseFloat(text, 64); err == nil {
		text += "s"
	}
	d, err := time.ParseDuration(text)
	if err != nil || d < 0 {
		return usagef("it takes a time such as 90s or 10m")
	}
	*s = seconds(d)
	return nil
}
