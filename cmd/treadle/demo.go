package main

import (
	"github.com/spf13/cobra"

	"treadle/cmd/treadle/internal/demo"
	"treadle/cmd/treadle/internal/live"
)

func init() { commands = append(commands, newDemoCommand) }

func newDemoCommand() *cobra.Command {
	var c live.Config
	var picture string
	cmd := &cobra.Command{
		Use:     "demo",
		GroupID: groupPlay,
		Short:   "Play ten seconds on the virtual board, with a built-in foot",
		Long: `Run the firmware on the virtual board for ten seconds. A built-in foot rocks the
wah, hits the toe switch, swells the volume and stomps bypass. It needs no
hardware and leaves your presets alone.`,
		Example: "  treadle demo\n  treadle demo --audio default",
		Args:    cobra.NoArgs,
	}
	flags := cmd.Flags()
	flags.StringVar(&c.Audio.Device, "audio", "", "also play it on the sound card with this `NAME`")
	flags.StringVar(&c.Audio.Play, "play", "", "use this WAV `FILE` as the guitar")
	flags.StringVar(&c.Record, "record", "demo.wav", "where to leave the sound, as a WAV `FILE`")
	flags.StringVar(&picture, "plot", "demo.png", "where to leave its picture, as a PNG `FILE`")
	cmd.RunE = func(cmd *cobra.Command, _ []string) (err error) {
		if sameFile(c.Record, c.Audio.Play) || sameFile(picture, c.Audio.Play) {
			return usagef("the demo would replace %s, which is being played; name another file", c.Audio.Play)
		}
		if c.Profile, err = loadProfile("virtual"); err != nil {
			return err
		}
		return demo.Run(cmd.Context(), c, picture, cmd.OutOrStdout())
	}
	return cmd
}
