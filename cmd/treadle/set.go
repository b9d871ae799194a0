package main

import (
	"github.com/spf13/cobra"

	"treadle/firmware/remote"
)

func init() { commands = append(commands, newSetCommand) }

func newSetCommand() *cobra.Command {
	cmd := &cobra.Command{
		Use:               "set NAME=VALUE...",
		GroupID:           groupControl,
		Short:             "Change parameters of the running pedal: all of them, or none if one is wrong",
		Example:           "  treadle set wah.q=6 wah.model=classic\n  treadle set mode=volume position=0.8",
		Args:              cobra.MinimumNArgs(1),
		ValidArgsFunction: completeAssignments,
	}
	pedal := socketFlag(cmd)
	cmd.RunE = func(cmd *cobra.Command, args []string) error {
		return tell(cmd, pedal, remote.Request{Op: "set", Set: args})
	}
	return cmd
}
