package main

import (
	"github.com/spf13/cobra"

	"treadle/firmware/remote"
)

func init() { commands = append(commands, newGetCommand) }

func newGetCommand() *cobra.Command {
	cmd := &cobra.Command{
		Use:               "get NAME",
		GroupID:           groupControl,
		Short:             "Print a parameter of the running pedal",
		Example:           "  treadle get wah.q",
		Args:              cobra.ExactArgs(1),
		ValidArgsFunction: completeParams,
	}
	pedal := socketFlag(cmd)
	cmd.RunE = func(cmd *cobra.Command, args []string) error {
		return tell(cmd, pedal, remote.Request{Op: "get", Name: args[0]})
	}
	return cmd
}
