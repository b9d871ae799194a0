package main

import (
	"fmt"

	"github.com/spf13/cobra"

	"treadle/firmware"
	"treadle/firmware/remote"
)

func init() { commands = append(commands, newLearnCommand) }

func newLearnCommand() *cobra.Command {
	cmd := &cobra.Command{
		Use:     "learn TARGET",
		GroupID: groupControl,
		Short:   "Bind the next MIDI control that moves",
		Long: `Bind the next MIDI control that moves to a parameter, or to one of the actions tap,
tuner, preset.next, preset.previous and save. The pedal works out what kind of
control it is, and stores the binding in controls.toml in its state folder.`,
		Example:           "  treadle learn position\n  treadle learn mode\n  treadle learn preset.next",
		Args:              cobra.ExactArgs(1),
		ValidArgsFunction: completeParams,
	}
	pedal := socketFlag(cmd)
	cmd.RunE = func(cmd *cobra.Command, args []string) error {
		if err := firmware.CheckAction(args[0]); err != nil && firmware.CheckTarget(args[0]) != nil {
			return err
		}
		if err := pedal.Call(cmd.Context(), remote.Request{Op: "status", Keep: true}, nil); err != nil {
			return err
		}
		fmt.Fprintln(cmd.ErrOrStderr(), "Rock the pedal, turn the knob, or stomp the switch twice.")
		return tell(cmd, pedal, remote.Request{Op: "learn", Name: args[0]})
	}
	return cmd
}
