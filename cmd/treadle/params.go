package main

import (
	"fmt"
	"io"
	"strings"
	"text/tabwriter"

	"github.com/spf13/cobra"

	"treadle/firmware"
)

func init() { commands = append(commands, newParamsCommand) }

func newParamsCommand() *cobra.Command {
	cmd := &cobra.Command{
		Use:     "params",
		GroupID: groupControl,
		Short:   "List every parameter, with its range and default",
		Example: "  treadle params\n  treadle params --json",
		Args:    cobra.NoArgs,
	}
	asJSON := cmd.Flags().Bool("json", false, "print JSON")
	asMarkdown := cmd.Flags().Bool("markdown", false, "print the manual's parameter reference")
	cmd.MarkFlagsMutuallyExclusive("json", "markdown")
	cmd.RunE = func(cmd *cobra.Command, _ []string) error {
		switch {
		case *asJSON:
			return printJSON(cmd.OutOrStdout(), firmware.Params())
		case *asMarkdown:
			printReference(cmd.OutOrStdout())
			return nil
		}
		table := tabwriter.NewWriter(cmd.OutOrStdout(), 0, 0, 2, ' ', 0)
		fmt.Fprintln(table, "NAME\tDEFAULT\tMEANING [VALUES]")
		for _, p := range firmware.Params() {
			fmt.Fprintf(table, "%s\t%v\t%s [%s]\n", p.Name, p.Default, p.Help, p.Range)
		}
		return table.Flush()
	}
	return cmd
}

func printReference(w io.Writer) {
	fmt.Fprint(w, "# Parameters\n\n"+
		"<!-- Written by `make docs` from the parameter table. A test checks that it is current. -->\n\n"+
		"Give a parameter with `--set NAME=VALUE`, `treadle set`, a [preset](presets.md), a [MIDI binding](controllers.md) or a [pot](boards.md).\n"+
		"A value out of range is refused. On a log taper, equal turns of a knob give equal ratios.\n"+
		"`mode`, `position`, `bypass`, the tuner and the looper belong to the performance and outlive a preset change; the rest make up a preset.\n")
	heading := ""
	for _, p := range firmware.Params() {
		block, _, dotted := strings.Cut(p.Name, ".")
		if !dotted {
			block = "performance"
		}
		if strings.HasPrefix(block, "assign") {
			if block != "assign1" {
				continue
			}
			block = "assign1 to assign4"
		}
		if block != heading {
			heading = block
			fmt.Fprintf(w, "\n## %s\n\n| Name | Values | Default | Meaning |\n|---|---|---|---|\n", block)
		}
		if p.Taper == "log" {
			p.Range += ", log taper"
		}
		fmt.Fprintf(w, "| `%s` | %s | %v | %s |\n", p.Name, p.Range, p.Default, p.Help)
	}
}
