package main

import (
	"github.com/spf13/cobra"

	"treadle/firmware/remote"
)

func init() { commands = append(commands, newStompCommand) }

func newStompCommand() *cobra.Command {
	cmd := &cobra.Command{
		Use:               "stomp ACTION",
		GroupID:           groupControl,
		Short:             "Do what a footswitch does: mode, bypass, tuner, tap, preset.next, preset.previous or save",
		Example:           "  treadle stomp tuner",
		Args:              cobra.ExactArgs(1),
		ValidArgsFunction: cobra.FixedCompletions([]string{"mode", "bypass", "tuner", "tap", "preset.next", "preset.previous", "save"}, cobra.ShellCompDirectiveNoFileComp),
	}
	pedal := socketFlag(cmd)
	cmd.RunE = func(cmd *cobra.Command, args []string) error {
		return tell(cmd, pedal, remote.Request{Op: "stomp", Name: args[0]})
	}
	return cmd
}
