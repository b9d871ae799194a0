package main

import (
	"fmt"
	"io"
	"slices"
	"strings"
	"text/tabwriter"

	"github.com/spf13/cobra"

	"treadle/board"
	"treadle/cmd/treadle/internal/config"
	"treadle/firmware"
	"treadle/firmware/remote"
)

func init() { commands = append(commands, newConfigCommand) }

func newConfigCommand() *cobra.Command {
	cmd := &cobra.Command{
		Use:     "config",
		GroupID: groupUnit,
		Short:   "Show or change this unit's card, controller map, MIDI out and screen",
		Long: `Show this unit's settings, and where each comes from: a flag of 'treadle run' beats
a stored setting, which beats the board profile. With no pedal running, or with only
--state, it works on the state folder.`,
		Example: "  treadle config\n  treadle config set audio.input=2 controls=fcb1010\n  treadle config unset audio.input",
		Args:    cobra.NoArgs,
	}
	unit := unitFlags(cmd)
	socketFlag(cmd)
	asJSON := cmd.Flags().Bool("json", false, "print an array of objects with key, value, source, choices and more")
	cmd.RunE = func(cmd *cobra.Command, _ []string) error {
		var settings []config.Setting
		answered, err := askPedal(cmd, remote.Request{Op: "config"}, &settings)
		if !answered {
			var layers config.Layers
			if layers, err = unit.stored(cmd); err == nil {
				settings = layers.Settings(nil)
			}
		}
		switch {
		case err != nil:
			return err
		case *asJSON:
			return printJSON(cmd.OutOrStdout(), settings)
		}
		return configPrint(cmd.OutOrStdout(), settings)
	}
	cmd.AddCommand(&cobra.Command{
		Use:               "set KEY=VALUE...",
		Short:             "Change settings at once, and store them",
		Long:              "Change settings at once, and store them. If the sound is lost, they are all taken back.",
		Example:           "  treadle config set audio.buffer=128 audio.periods=4\n  treadle config set audio.device=Scarlett audio.input=2",
		Args:              cobra.MinimumNArgs(1),
		ValidArgsFunction: completeSettings,
		RunE:              func(cmd *cobra.Command, args []string) error { return configSet(cmd, unit, args) },
	}, &cobra.Command{
		Use:               "unset KEY...",
		Short:             "Go back to the profile's settings, or the defaults",
		Example:           "  treadle config unset audio.buffer audio.periods",
		Args:              cobra.MinimumNArgs(1),
		ValidArgsFunction: completeSettings,
		RunE: func(cmd *cobra.Command, args []string) error {
			for i, key := range args {
				if strings.Contains(key, "=") {
					return usagef("unset takes a key with no value, such as audio.input")
				}
				args[i] += "="
			}
			return configSet(cmd, unit, args)
		},
	})
	return cmd
}

func configSet(cmd *cobra.Command, unit *unitPlaces, assignments []string) error {
	changes, err := config.Parse(assignments)
	if err != nil {
		return err
	}
	var said string
	answered, err := askPedal(cmd, remote.Request{Op: "config.set", Set: assignments}, &said)
	if !answered {
		said, err = configStore(cmd, unit, changes)
	}
	for line := range strings.Lines(said) {
		fmt.Fprintln(cmd.OutOrStdout(), printable(strings.TrimSpace(line)))
	}
	return err
}

// configStore changes the state folder of a pedal that is not running.
func configStore(cmd *cobra.Command, unit *unitPlaces, changes config.Changes) (said string, err error) {
	layers, err := unit.stored(cmd)
	if err == nil {
		err = layers.Admit(changes)
	}
	if err == nil {
		said, err = firmware.StoreConfig(*unit.state, changes)
	}
	if err != nil {
		return "", err
	}
	lines := append(layers.With(changes).Outcome(changes), said, "stored for the next start; no pedal is running to try it")
	return strings.Join(slices.DeleteFunc(lines, func(line string) bool { return line == "" }), "\n"), nil
}

func configPrint(w io.Writer, settings []config.Setting) error {
	table := tabwriter.NewWriter(w, 0, 0, 2, ' ', 0)
	for _, s := range settings {
		source := s.Source
		if source == "flag" {
			source = "--" + s.Flag
		}
		if s.Stored != "" && s.Source != "stored" {
			source += ", not the stored " + s.Stored
		}
		fmt.Fprintf(table, "%s\t%s\t%s\t%s\n", s.Key, printable(s.Value), printable(source), s.Help)
	}
	return table.Flush()
}

func completeSettings(cmd *cobra.Command, _ []string, typed string) (words []string, _ cobra.ShellCompDirective) {
	var settings []config.Setting
	if answered, err := askPedal(cmd, remote.Request{Op: "config"}, &settings); !answered || err != nil {
		settings = config.Layers{Profile: new(board.Profile)}.Settings(nil)
	}
	name, _, named := strings.Cut(typed, "=")
	directive := cobra.ShellCompDirectiveNoFileComp
	for _, s := range settings {
		switch {
		case cmd.Name() == "unset":
			words = append(words, s.Key+"\t"+s.Help)
		case !named:
			words, directive = append(words, s.Key+"=\t"+s.Help), directive|cobra.ShellCompDirectiveNoSpace
		case s.Key == name:
			for _, choice := range s.Choices {
				words = append(words, name+"="+choice)
			}
		}
	}
	return words, directive
}
