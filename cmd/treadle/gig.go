package main

import (
	"fmt"

	"github.com/spf13/cobra"

	"treadle/board/wireless"
	"treadle/firmware/remote"
)

func init() { commands = append(commands, newGigCommand) }

const gigWayBack = "Hold any footswitch for 5 seconds, or turn the unit off and on, to get the radios back."

func newGigCommand() *cobra.Command {
	cmd := &cobra.Command{
		Use:       "gig [on|off]",
		GroupID:   groupControl,
		Short:     "Turn off the radios that no pedal is using, or turn them back on",
		Long:      "Turn off the radios that no pedal is using, or turn them back on.\n\n" + gigWayBack,
		Example:   "  treadle gig\n  treadle gig on\n  treadle gig off",
		ValidArgs: []string{"on", "off"},
		Args:      cobra.MatchAll(cobra.MaximumNArgs(1), cobra.OnlyValidArgs),
	}
	pedal := socketFlag(cmd)
	cmd.RunE = func(cmd *cobra.Command, args []string) error {
		op, out := "gig", cmd.OutOrStdout()
		if len(args) > 0 {
			op += "." + args[0]
		}
		if op == "gig.on" { // said first, while a player on Wi-Fi can still read it
			fmt.Fprintln(out, gigWayBack)
		}
		var gig wireless.GigStatus
		if err := pedal.Call(cmd.Context(), remote.Request{Op: op}, &gig); err != nil {
			return err
		}
		said := "Gig mode is off."
		if gig.On {
			said = fmt.Sprintf("Gig mode is on.\n  Wi-Fi      %s\n  Bluetooth  %s", printable(gig.WiFi), printable(gig.Bluetooth))
		}
		_, err := fmt.Fprintln(out, said)
		return err
	}
	return cmd
}
