package main

import (
	"encoding/json"
	"fmt"

	"github.com/spf13/cobra"

	"treadle/firmware/remote"
)

func init() { commands = append(commands, newMonitorCommand) }

func newMonitorCommand() *cobra.Command {
	cmd := &cobra.Command{
		Use:     "monitor",
		GroupID: groupControl,
		Short:   "Print MIDI, keys, switches and pots as they arrive, and what they change",
		Example: "  treadle monitor",
		Args:    cobra.NoArgs,
	}
	pedal := socketFlag(cmd)
	cmd.RunE = func(cmd *cobra.Command, _ []string) error {
		err := pedal.Stream(cmd.Context(), remote.Request{Op: "monitor"}, func(line json.RawMessage) error {
			var e remote.Event
			if err := json.Unmarshal(line, &e); err != nil {
				return err
			}
			_, err := fmt.Fprintf(cmd.OutOrStdout(), "%9.3f  %-6s  %s\n", e.Time, e.From, printable(e.Text))
			return err
		})
		if cmd.Context().Err() != nil {
			return nil // Ctrl-C is the way to end it
		}
		return err
	}
	return cmd
}
