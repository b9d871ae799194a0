package main

import (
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
	unit, flags := unitFlags(cmd), cmd.Flags()
	var given audio.Config
	cardFlag(cmd, &given.Device)
	input := flags.Int("input", 0, "the input `N` that the cable goes to, from 1 (default as 'treadle config' shows)")
	flags.IntVar(&given.Rate, "rate", 0, "the sample rate to ask for, in `HZ` (default likewise)")
	flags.IntVar(&given.Buffer, "buffer", 0, "the buffer to ask for, in `FRAMES` (default likewise)")
	flags.IntVar(&given.Periods, "periods", 0, "the card holds `N` buffers (default likewise)")
	asJSON := flags.Bool("json", false, "print the figures as a JSON object")
	cmd.RunE = func(cmd *cobra.Command, _ []string) error {
		layers, err := unit.stored(cmd)
		if err != nil {
			return err
		}
		if *input != 0 {
			given.Inputs = []int{*input}
		}
		layers.Flags.Audio = given
		values, _ := layers.Resolve()
		trip, err := health.MeasureRoundTrip(cmd.Context(), values.Audio)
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
	periods := ""
	if t.Periods > 0 {
		periods = fmt.Sprintf(" x %d periods", t.Periods)
	}
	fmt.Fprintf(w, "card        %s, %d Hz, %d-frame buffers%s; its driver reports %.2f ms\n", printable(t.Device), t.Rate, t.Buffer, periods, t.ReportedMS)
	fmt.Fprintf(w, "bursts      %d heard at %+.1f dB%s, within %d frames of each other; %d xruns\n", t.Heard, t.GainDB, polarity, t.Spread, t.Xruns)
}
