package main

import (
	"cmp"
	"fmt"
	"io"
	"text/tabwriter"

	"github.com/spf13/cobra"

	"treadle/board/wireless"
	"treadle/firmware/remote"
)

func init() { commands = append(commands, newPairCommand) }

func newPairCommand() *cobra.Command {
	var list, forget bool
	cmd := &cobra.Command{
		Use:     "pair [NAME|ADDRESS]",
		GroupID: groupUnit,
		Short:   "Find, pair and forget Bluetooth MIDI pedals and page turners",
		Long: `Find, pair and forget Bluetooth MIDI pedals and page turners.

Put the pedal in pairing mode. With no name, this lists the pedals in reach. With any
part of a name, it pairs and trusts that one, which from then on comes back by itself.`,
		Example: "  treadle pair\n  treadle pair EV-1-WL\n  treadle pair --list\n  treadle pair --forget EV-1-WL",
		Args:    cobra.MaximumNArgs(1),
	}
	pedal := socketFlag(cmd)
	cmd.Flags().BoolVar(&list, "list", false, "list the paired pedals, without searching")
	cmd.Flags().BoolVar(&forget, "forget", false, "unpair the named pedal")
	cmd.MarkFlagsMutuallyExclusive("list", "forget")
	cmd.RunE = func(cmd *cobra.Command, args []string) error {
		ctx, out := cmd.Context(), cmd.OutOrStdout()
		var one wireless.Pedal
		var all []wireless.Pedal
		var err error
		next := "'treadle pair NAME' pairs one."
		switch {
		case forget && len(args) == 0:
			return usagef("--forget needs a pedal's name; see 'treadle pair --list'")
		case list && len(args) > 0:
			return usagef("--list takes no name")
		case forget:
			err = pedal.Call(ctx, remote.Request{Op: "bluetooth.forget", Name: args[0]}, &one)
			all, next = append(all, one), "It is forgotten."
		case len(args) > 0:
			err = pedal.Call(ctx, remote.Request{Op: "bluetooth.pair", Name: args[0]}, &one)
			all, next = append(all, one), "It will come back by itself. 'treadle learn TARGET' binds its controls."
		case list:
			err, next = pedal.Call(ctx, remote.Request{Op: "bluetooth.list"}, &all), ""
		default:
			fmt.Fprintln(cmd.ErrOrStderr(), "Searching...")
			err = pedal.Call(ctx, remote.Request{Op: "bluetooth.scan"}, &all)
		}
		if err != nil {
			return err
		}
		return pairPrint(out, all, next)
	}
	return cmd
}

func pairPrint(w io.Writer, pedals []wireless.Pedal, next string) error {
	table := tabwriter.NewWriter(w, 0, 0, 2, ' ', 0)
	for _, p := range pedals {
		state := "not paired"
		if p.Paired && p.Connected {
			state = "paired, connected"
		} else if p.Paired {
			state = "paired, away"
		}
		fmt.Fprintf(table, "%s\t%s\t%s\t%s\n", printable(p.Name), printable(p.Address), cmp.Or(p.Kind, "unknown"), state)
	}
	if len(pedals) == 0 {
		next = "No pedals. Put one in pairing mode, and run 'treadle pair'."
	}
	if next != "" {
		fmt.Fprintln(table, next)
	}
	return table.Flush()
}
