package main

import (
	"cmp"
	"fmt"
	"io"

	"github.com/spf13/cobra"

	"treadle/board/audio"
	"treadle/board/health"
)

func init() { commands = append(commands, newLatencyCommand) }

func newLatencyCommand() *cobra.Command {
	cmd := &cobra.Command{
		Use:     "latency",
		GroupID: groupUnit,
		Short:   "Measure the delay from guitar to amp, through a patch cable",
		Long: `Measure the round trip through the sound card, converters included. Stop the
pedal, unplug the amp, turn the card's direct monitoring off, and join its output
to the guitar's input with a patch cable. It plays five bursts of noise at -20 dBFS.`,
		Example: "  treadle latency\n  treadle latency --audio Scarlett --input 2 --buffer 32",
		Args:    cobra.NoArgs,
	}
	unitProfile, flags := unitFlags(cmd), cmd.Flags()
	input := flags.Int("input", 0, "the input `N` that the cable goes to, from 1 (default the profile's, or 1)")
	rate := flags.Int("rate", 0, "the sample rate to ask for, in `HZ` (default the profile's, or 48000)")
	buffer := flags.Int("buffer", 0, "the buffer to ask for, in `FRAMES` (default the profile's, or 64)")
	asJSON := flags.Bool("json", false, "print the figures as a JSON object")
	cmd.RunE = func(cmd *cobra.Command, _ []string) error {
		profile, err := unitProfile()
		if err != nil {
			return err
		}
		wired := profile.Audio
		c := audio.Config{
			Device: wired.Device, Inputs: []int{cmp.Or(*input, wired.Input, 1)},
			Rate: cmp.Or(*rate, wired.Rate), Buffer: cmp.Or(*buffer, wired.Buffer),
		}
		for _, level := range wired.Mixer {
			c.Mixer = append(c.Mixer, audio.Level(level))
		}
		trip, err := health.MeasureRoundTrip(cmd.Context(), c)
		if err != nil {
			return err
		}
		if *asJSON {
			return printJSON(cmd.OutOrStdout(), trip)
		}
		latencyPrint(cmd.OutOrStdout(), trip)
		return nil
	}
	return cmd
}

func latencyPrint(w io.Writer, t health.RoundTrip) {
	polarity := ""
	if t.Inverted {
		polarity = ", inverted"
	}
	fmt.Fprintf(w, "round trip  %.2f ms (%d frames)\n", t.MS, t.Frames)
	fmt.Fprintf(w, "card        %s, %d Hz, %d-frame buffers; its driver reports %.2f ms\n", printable(t.Device), t.Rate, t.Buffer, t.ReportedMS)
	fmt.Fprintf(w, "bursts      %d heard at %+.1f dB%s, within %d frames of each other; %d xruns\n", t.Heard, t.GainDB, polarity, t.Spread, t.Xruns)
}
