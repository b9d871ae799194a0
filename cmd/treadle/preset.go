package main

import (
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"strconv"
	"strings"

	"github.com/spf13/cobra"

	"treadle/cmd/treadle/internal/staged"
	"treadle/firmware"
	"treadle/firmware/remote"
	"treadle/firmware/settings"
)

func init() { commands = append(commands, newPresetCommand) }

func newPresetCommand() *cobra.Command {
	cmd := &cobra.Command{
		Use:     "preset",
		GroupID: groupControl,
		Short:   "List, load, save and share presets",
		Long: `List, load, save and share presets. Load and save need a running pedal; without
one, the others work on the state folder.`,
		Example: "  treadle preset list\n  treadle preset save \"Funk rhythm\" --program 20",
		Args:    cobra.NoArgs,
		RunE:    func(cmd *cobra.Command, _ []string) error { return cmd.Help() },
	}
	socketFlag(cmd)
	stateFlag(cmd)
	cmd.AddCommand(presetList(), presetSave(), presetImport(), presetProgram(),
		presetVerb("show NAME", "Print a preset as a file", "auto-wah", cobra.ExactArgs(1), presetExport),
		presetVerb("export NAME [FILE]", "Write a preset to a file, or print it", "auto-wah mine.toml", cobra.RangeArgs(1, 2), presetExport),
		presetVerb("load NAME", "Play a preset, by its name or its program", "auto-wah", cobra.ExactArgs(1), presetNamed),
		presetVerb("delete NAME", "Delete a user preset", `"Funk rhythm"`, cobra.ExactArgs(1), presetNamed),
		presetVerb("rename NAME NEW", "Rename a user preset", `"Funk rhythm" "Funk lead"`, cobra.ExactArgs(2), presetNamed),
	)
	return cmd
}

func presetVerb(use, short, example string, args cobra.PositionalArgs, run func(*cobra.Command, []string) error) *cobra.Command {
	verb, _, _ := strings.Cut(use, " ")
	return &cobra.Command{
		Use: use, Short: short, Example: "  treadle preset " + verb + " " + example, Args: args, RunE: run,
		ValidArgsFunction: func(cmd *cobra.Command, typed []string, _ string) ([]string, cobra.ShellCompDirective) {
			if len(typed) > 0 || !strings.Contains(use, " NAME") {
				return nil, cobra.ShellCompDirectiveDefault
			}
			return presetNames(cmd), cobra.ShellCompDirectiveNoFileComp
		},
	}
}

// presetCall asks the running pedal, or else the state folder. Naming only one
// of --socket and --state chooses it.
func presetCall(cmd *cobra.Command, r remote.Request, result any) error {
	socket, state := defaultSocket(), defaultState()
	bySocket, byState := cmd.Flags().Changed("socket"), cmd.Flags().Changed("state")
	if bySocket {
		socket = cmd.Flag("socket").Value.String()
	}
	if byState {
		state = cmd.Flag("state").Value.String()
	}
	needsPedal := r.Op == "preset.load" || r.Op == "preset.save"
	if needsPedal && byState && !bySocket {
		return usagef("%s works on a running pedal; name it with --socket, not --state", cmd.CommandPath())
	}
	if bySocket || !byState {
		err := remote.Client(socket).Call(cmd.Context(), r, result)
		if needsPedal || bySocket && !byState || !errors.Is(err, remote.ErrNoPedal) {
			return err
		}
	}
	answer, warnings, err := firmware.Shelf(state, r)
	if warn(cmd, warnings...); err != nil {
		return err
	}
	return json.Unmarshal(answer, result)
}

func presetTell(cmd *cobra.Command, r remote.Request) error {
	var said string
	r.Op = "preset." + cmd.Name()
	if err := presetCall(cmd, r, &said); err != nil {
		return err
	}
	_, err := fmt.Fprintln(cmd.OutOrStdout(), said)
	return err
}

func presetNamed(cmd *cobra.Command, args []string) error {
	return presetTell(cmd, remote.Request{Name: args[0], To: strings.Join(args[1:], "")})
}

func presetNames(cmd *cobra.Command) (names []string) {
	var all []remote.Preset
	_ = presetCall(cmd, remote.Request{Op: "preset.list"}, &all)
	for _, p := range all {
		names = append(names, p.Name)
	}
	return names
}

func presetList() *cobra.Command {
	var asJSON bool
	cmd := presetVerb("list", "List the factory's presets and yours", "--json", cobra.NoArgs, func(cmd *cobra.Command, _ []string) error {
		var all []remote.Preset
		if err := presetCall(cmd, remote.Request{Op: "preset.list"}, &all); err != nil {
			return err
		}
		if asJSON {
			return printJSON(cmd.OutOrStdout(), all)
		}
		fmt.Fprintln(cmd.OutOrStdout(), "PROGRAM  SOURCE   NAME")
		for _, p := range all {
			program := "-"
			if p.Program != nil {
				program = strconv.Itoa(*p.Program)
			}
			fmt.Fprintf(cmd.OutOrStdout(), "%7s  %-7s  %s\n", program, p.Source, p.Name)
		}
		return nil
	})
	cmd.Flags().BoolVar(&asJSON, "json", false, "print JSON")
	return cmd
}

func presetSave() *cobra.Command {
	var program int
	cmd := presetVerb("save [NAME]", "Save the sound that is playing, replacing a user preset of that name", `"Funk rhythm" --program 20`, cobra.MaximumNArgs(1),
		func(cmd *cobra.Command, args []string) error {
			r := remote.Request{Name: strings.Join(args, "")}
			if len(args) == 1 && r.Name == "" {
				return usagef("a preset needs a name")
			}
			if cmd.Flags().Changed("program") {
				r.Program = &program
			}
			return presetTell(cmd, r)
		})
	cmd.Flags().IntVar(&program, "program", 0, "the Program Change `N` that loads it, 0 to 127")
	return cmd
}

func presetProgram() *cobra.Command {
	return presetVerb("program NAME N|none", "Choose the Program Change that loads a preset", `"Funk rhythm" 20`, cobra.ExactArgs(2),
		func(cmd *cobra.Command, args []string) error {
			r := remote.Request{Name: args[0]}
			if program, err := strconv.Atoi(args[1]); err == nil {
				r.Program = &program
			} else if !strings.EqualFold(args[1], "none") {
				return usagef("%q is not a program; it takes 0 to 127, or none", args[1])
			}
			return presetTell(cmd, r)
		})
}

func presetImport() *cobra.Command {
	var r remote.Request
	cmd := presetVerb("import FILE", "Add a preset file to your presets; - is standard input", "mine.toml", cobra.ExactArgs(1),
		func(cmd *cobra.Command, args []string) (err error) {
			path := args[0]
			if r.Name = path; path == "-" {
				r.Name = ""
				r.Data, err = io.ReadAll(io.LimitReader(cmd.InOrStdin(), 1<<20+1))
			} else {
				r.Data, err = settings.Read(path)
			}
			if err != nil {
				return err
			}
			return presetTell(cmd, r)
		})
	cmd.Flags().StringVar(&r.To, "name", "", "import it under this `NAME`")
	cmd.Flags().BoolVar(&r.Replace, "replace", false, "replace a user preset of the same name")
	return cmd
}

func presetExport(cmd *cobra.Command, args []string) error {
	var text string
	if err := presetCall(cmd, remote.Request{Op: "preset.show", Name: args[0]}, &text); err != nil {
		return err
	}
	if len(args) == 1 || args[1] == "-" {
		_, err := io.WriteString(cmd.OutOrStdout(), text)
		return err
	}
	return staged.Write(args[1], func(w io.Writer) error {
		_, err := io.WriteString(w, text)
		return err
	})
}
