package main

import (
	"fmt"
	"strings"

	"github.com/spf13/cobra"

	"treadle/firmware"
	"treadle/firmware/remote"
)

func init() { commands = append(commands, newLearnCommand) }

func newLearnCommand() *cobra.Command {
	cmd := &cobra.Command{
		Use:     "learn TARGET",
		GroupID: groupControl,
		Short:   "Bind the next MIDI control or key that moves",
		Long: `Bind the next MIDI control or key that moves to a parameter, or to an action such as
tap, tuner, preset.next or scene.2 (see 'treadle stomp --help'). The pedal works out what
kind of control it is, and stores the binding in controls.toml in its state folder.

A latching switch is followed: on is on. If presets or other switches change the same
thing, give --switch any, so that every stomp counts.`,
		Example: "  treadle learn position\n  treadle learn mode\n  treadle learn delay.enabled --feedback",
		Args:    cobra.ExactArgs(1),
		ValidArgsFunction: func(cmd *cobra.Command, args []string, typed string) ([]string, cobra.ShellCompDirective) {
			names, directive := completeParams(cmd, args, typed)
			return append(names, firmware.Actions()...), directive
		},
	}
	pedal := socketFlag(cmd)
	kind := cmd.Flags().String("switch", "", "take the switch as this `KIND`: follow, press or any")
	feedback := cmd.Flags().Bool("feedback", false, "send the target's state back, for the switch's light")
	cmd.RunE = func(cmd *cobra.Command, args []string) error {
		if err := firmware.CheckAction(args[0]); err != nil && firmware.CheckTarget(args[0]) != nil {
			return err
		}
		if err := pedal.Call(cmd.Context(), remote.Request{Op: "status", Keep: true}, nil); err != nil {
			return err
		}
		prompt := "Rock the pedal, turn the knob up and then down, or stomp the switch twice."
		if strings.EqualFold(args[0], "tap") {
			prompt = "Tap the switch four times, in time."
		}
		fmt.Fprintln(cmd.ErrOrStderr(), prompt)
		return tell(cmd, pedal, remote.Request{Op: "learn", Name: args[0], Set: []string{"switch=" + *kind, fmt.Sprint("feedback=", *feedback)}})
	}
	return cmd
}
