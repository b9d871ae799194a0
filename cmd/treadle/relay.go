package main

import (
	"fmt"
	"regexp"

	"github.com/spf13/cobra"

	"treadle/board"
	"treadle/firmware/settings"
)

func init() { commands = append(commands, relayOffCommand) }

func relayOffCommand() *cobra.Command {
	cmd := &cobra.Command{
		Use:     "relay-off",
		GroupID: groupUnit,
		Short:   "Drop the relay to true bypass while the pedal is not running",
		Long: "Join the guitar straight to the amp. A flashed unit does this whenever the pedal exits, however it ends.\n" +
			"Only the profile's [relay] table has to be right. With no relay there is nothing to do.",
		Example: "  treadle relay-off --board pi-stomp-v2",
		Args:    cobra.NoArgs,
	}
	name := cmd.Flags().String("board", "/etc/treadle/board.toml", "the board profile's `NAME` or file")
	cmd.RunE = func(*cobra.Command, []string) error {
		text, err := profileText(*name)
		if err != nil {
			return err
		}
		profile, err := salvageRelay(*name, text)
		if err == nil {
			err = profile.DropRelay()
		}
		if err != nil {
			return fmt.Errorf("the relay was not moved: %w", err)
		}
		return nil
	}
	return cmd
}

// Each line that starts with a bracket ends a table.
var (
	relayLines  = regexp.MustCompile(`(?im)^[ \t]*(?:relay[ \t]*[=.].*\n?|\[[ \t]*relay[ \t]*\].*(?:\n[ \t]*(?:[^\s\[].*|\r?$))*)`)
	virtualLine = regexp.MustCompile(`(?im)^[ \t]*virtual[ \t]*=.*\n`)
)

// salvageRelay reads the relay even from a profile whose other mistakes keep the pedal from starting.
func salvageRelay(name string, text []byte) (*board.Profile, error) {
	p := new(board.Profile)
	whole := settings.Decode(name, text, p, nil)
	if whole == nil {
		return p, nil
	}
	p = new(board.Profile)
	kept := string(virtualLine.Find(text))
	for _, lines := range relayLines.FindAll(text, -1) {
		kept += string(lines)
	}
	if settings.Decode(name, []byte(kept), p, nil) != nil || p.Relay == nil {
		return nil, whole
	}
	return p, nil
}
