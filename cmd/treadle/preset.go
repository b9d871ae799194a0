package main

import (
	"fmt"
	"io"
	"strconv"
	"strings"

	"github.com/spf13/cobra"

	"treadle/firmware/remote"
)

func init() { commands = append(commands, newPresetCommand) }

var presetVerbs = verbs{"preset", presetNames}

func newPresetCommand() *cobra.Command {
	cmd := &cobra.Command{
		Use:     "preset",
		GroupID: groupControl,
		Short:   "List, load, save and share presets",
		Long: `List, load, save and share presets. Load, save and send need a running pedal;
without one, the others work on the state folder.`,
		Example: "  treadle preset list\n  treadle preset save \"Funk rhythm\" --program 20",
		Args:    cobra.NoArgs,
		RunE:    func(cmd *cobra.Command, _ []string) error { return cmd.Help() },
	}
	socketFlag(cmd)
	stateFlag(cmd)
	cmd.AddCommand(
		listVerb(presetVerbs, "List the factory's presets and yours", printPresets),
		presetSave(), shelfImport(presetVerbs), presetProgram(),
		presetVerbs.verb("show NAME", "Print a preset as a file", "auto-wah", cobra.ExactArgs(1), shelfExport),
		presetVerbs.verb("export NAME [FILE]", "Write a preset to a file, or print it", "auto-wah mine.toml", cobra.RangeArgs(1, 2), shelfExport),
		presetVerbs.verb("load NAME", "Play a preset, by its name, its program or BANK:PROGRAM", "auto-wah", cobra.ExactArgs(1), shelfNamed),
		presetVerbs.verb("undo", "Bring back the unsaved sound that the last load dropped", "", cobra.NoArgs,
			func(cmd *cobra.Command, _ []string) error { return shelfTell(cmd, remote.Request{}) }),
		presetVerbs.verb("delete NAME", "Delete a user preset", `"Funk rhythm"`, cobra.ExactArgs(1), shelfNamed),
		presetVerbs.verb("rename NAME NEW", "Rename a user preset", `"Funk rhythm" "Funk lead"`, cobra.ExactArgs(2), shelfNamed),
		presetVerbs.verb("send [MESSAGE...]", "Choose what the loaded preset sends to other gear; then save it", `"channel=2 program=14"`, cobra.ArbitraryArgs,
			func(cmd *cobra.Command, args []string) error { return shelfTell(cmd, remote.Request{Set: args}) }),
	)
	return cmd
}

func presetNames(cmd *cobra.Command) (names []string) {
	var all []remote.Preset
	_ = shelfCall(cmd, remote.Request{Op: "preset.list"}, &all)
	for _, p := range all {
		names = append(names, p.Name)
	}
	return names
}

func printPresets(out io.Writer, all []remote.Preset) {
	fmt.Fprintln(out, "PROGRAM  SOURCE   NAME")
	for _, p := range all {
		program := "-"
		if p.Program != nil {
			program = strconv.Itoa(*p.Program)
		}
		if p.Bank != 0 {
			program = fmt.Sprint(p.Bank, ":", program)
		}
		fmt.Fprintf(out, "%7s  %-7s  %s\n", program, p.Source, p.Name)
	}
}

func presetSave() *cobra.Command {
	var program int
	cmd := presetVerbs.verb("save [NAME]", "Save the sound that is playing, replacing a user preset of that name", `"Funk rhythm" --program 20`, cobra.MaximumNArgs(1),
		func(cmd *cobra.Command, args []string) error {
			r := remote.Request{Name: strings.Join(args, ""), Bank: bankGiven(cmd)}
			if len(args) == 1 && r.Name == "" {
				return usagef("a preset needs a name")
			}
			if cmd.Flags().Changed("program") {
				r.Program = &program
			}
			return shelfTell(cmd, r)
		})
	cmd.Flags().IntVar(&program, "program", 0, "the Program Change `N` that loads it, 0 to 127")
	return withBank(cmd)
}

func withBank(cmd *cobra.Command) *cobra.Command {
	cmd.Flags().Int("bank", 0, "the Bank Select `N` that goes with its program, 0 to 127")
	return cmd
}

func bankGiven(cmd *cobra.Command) *int {
	if bank, _ := cmd.Flags().GetInt("bank"); cmd.Flags().Changed("bank") {
		return &bank
	}
	return nil
}

func presetProgram() *cobra.Command {
	return withBank(presetVerbs.verb("program NAME N|none", "Choose the Program Change that loads a preset", `"Funk rhythm" 20`, cobra.ExactArgs(2),
		func(cmd *cobra.Command, args []string) error {
			r := remote.Request{Name: args[0], Bank: bankGiven(cmd)}
			if program, err := strconv.Atoi(args[1]); err == nil {
				r.Program = &program
			} else if !strings.EqualFold(args[1], "none") {
				return usagef("%q is not a program; it takes 0 to 127, or none", args[1])
			}
			return shelfTell(cmd, r)
		}))
}
