package main

import (
	"fmt"
	"io"
	"slices"
	"strings"

	"github.com/spf13/cobra"

	"treadle/board/wireless"
	"treadle/firmware/remote"
)

func init() { commands = append(commands, newHotspotCommand) }

func newHotspotCommand() *cobra.Command {
	cmd := &cobra.Command{
		Use:     "hotspot [on|off|code|renew]",
		GroupID: groupUnit,
		Short:   "Give a phone a Wi-Fi network where the venue has none",
		Long: `Give a phone a Wi-Fi network where the venue has none.

"on" prints a QR code to join by, and then leaves any other Wi-Fi network. After a boot
the hotspot starts only where no known network is in reach. "code" prints the code
again, and "renew" replaces the password.`,
		Example:   "  treadle hotspot on\n  treadle hotspot code\n  treadle hotspot off",
		ValidArgs: []string{"on", "off", "code", "renew"},
		Args:      cobra.MatchAll(cobra.MaximumNArgs(1), cobra.OnlyValidArgs),
	}
	pedal := socketFlag(cmd)
	cmd.RunE = func(cmd *cobra.Command, args []string) error {
		op := strings.Join(append([]string{"hotspot"}, args...), ".")
		switch op {
		case "hotspot.code", "hotspot.renew":
			return hotspotInvite(cmd, pedal, op)
		case "hotspot.on":
			// The code comes first, as the player may be logged in over the network that is left.
			if err := pedal.Call(cmd.Context(), remote.Request{Op: "hotspot"}, nil); err != nil {
				return err
			}
			if err := hotspotInvite(cmd, pedal, "hotspot.code"); err != nil {
				return err
			}
		}
		var status wireless.HotspotStatus
		if err := pedal.Call(cmd.Context(), remote.Request{Op: op}, &status); err != nil {
			return err
		}
		said := "The hotspot is off."
		if status.Up {
			said = "The hotspot is on the air."
		} else if status.On {
			said = "The hotspot is standing by, for where no known network is in reach; 'treadle hotspot on' starts it now."
		}
		_, err := fmt.Fprintln(cmd.OutOrStdout(), said)
		return err
	}
	return cmd
}

func hotspotInvite(cmd *cobra.Command, pedal *remote.Client, op string) error {
	var i wireless.Invitation
	if err := pedal.Call(cmd.Context(), remote.Request{Op: op}, &i); err != nil {
		return err
	}
	hotspotDraw(cmd.OutOrStdout(), i.Code)
	_, err := fmt.Fprintf(cmd.OutOrStdout(), "Scan the code, or join %q with the password %s\n"+
		"'treadle web --listen %s:8080 --link' prints the editor's link on that network.\n", i.Network, printable(i.Password), i.Address)
	return err
}

// hotspotDraw paints each module as two cells of background, inside the margin that cameras need.
func hotspotDraw(w io.Writer, code []string) {
	const margin = "0000"
	blank := slices.Repeat([]string{strings.Repeat("0", len(code))}, len(margin))
	paint := strings.NewReplacer("0", "\x1b[107m  ", "1", "\x1b[40m  ")
	for _, row := range slices.Concat(blank, code, blank) {
		fmt.Fprint(w, paint.Replace(margin+row+margin), "\x1b[0m\n")
	}
}
