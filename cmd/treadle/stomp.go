package main

import (
	"strings"

	"github.com/spf13/cobra"

	"treadle/firmware"
	"treadle/firmware/remote"
)

func init() { commands = append(commands, newStompCommand) }

func newStompCommand() *cobra.Command {
	cmd := &cobra.Command{
		Use:     "stomp ACTION",
		GroupID: groupControl,
		Short:   "Do what a footswitch does, such as mode, tuner, tap, scene.next or delay.enabled",
		Long: "Toggle a switch such as bypass or delay.enabled, step a choice such as mode, or do an action:\n\n  " +
			strings.Join(firmware.Actions(), "\n  "),
		Example: "  treadle stomp tuner",
		Args:    cobra.ExactArgs(1),
		ValidArgsFunction: func(*cobra.Command, []string, string) ([]string, cobra.ShellCompDirective) {
			names := append(firmware.Actions(), "mode")
			for _, p := range firmware.Params() {
				if p.Type == "switch" {
					names = append(names, p.Name)
				}
			}
			return names, cobra.ShellCompDirectiveNoFileComp
		},
	}
	pedal := socketFlag(cmd)
	cmd.RunE = func(cmd *cobra.Command, args []string) error {
		return tell(cmd, pedal, remote.Request{Op: "stomp", Name: args[0]})
	}
	return cmd
}
