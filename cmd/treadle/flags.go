package main

import (
	"cmp"
	"encoding/json"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"strings"

	"github.com/spf13/cobra"

	"treadle/firmware"
	"treadle/firmware/remote"
)

// Where the systemd unit listens, and keeps its state.
const (
	unitSocket = "/run/treadle/control.sock"
	unitState  = "/var/lib/treadle"
)

func defaultState() string {
	if path := os.Getenv("TREADLE_STATE"); path != "" {
		return path
	}
	if _, err := os.Stat(unitState); err == nil {
		return unitState
	}
	return ownFolder()
}

func ownFolder() string {
	config, _ := os.UserConfigDir()
	return filepath.Join(cmp.Or(config, "."), "treadle")
}

func defaultSocket() string {
	if path := os.Getenv("TREADLE_SOCKET"); path != "" {
		return path
	}
	if _, err := os.Stat(filepath.Dir(unitSocket)); err == nil {
		return unitSocket
	}
	if dir := os.Getenv("XDG_RUNTIME_DIR"); dir != "" {
		return filepath.Join(dir, "treadle", "control.sock")
	}
	return filepath.Join(ownFolder(), "control.sock")
}

func socketFlag(cmd *cobra.Command) *remote.Client {
	return (*remote.Client)(cmd.PersistentFlags().String("socket", defaultSocket(), "the pedal's control socket, at `PATH` ($TREADLE_SOCKET)"))
}

func stateFlag(cmd *cobra.Command) *string {
	return cmd.PersistentFlags().String("state", defaultState(), "the `DIR` that holds presets, controls and the last state ($TREADLE_STATE)")
}

func setupFlags(cmd *cobra.Command, setup *firmware.Setup) {
	setup.ReadWAV = readImpulse
	flags := cmd.Flags()
	flags.StringVar(&setup.Preset, "preset", "", "the preset to start with, by `NAME` or file")
	flags.StringVar(&setup.Controls, "controls", "", "the MIDI bindings: a file, or the `NAME` default, fcb1010, fbv, ev-1-wl or hx")
	flags.StringArrayVar(&setup.Set, "set", nil, "change a parameter, as `NAME=VALUE` (repeatable; see 'treadle params')")
	_ = cmd.RegisterFlagCompletionFunc("set", completeAssignments)
	_ = cmd.RegisterFlagCompletionFunc("preset", func(cmd *cobra.Command, _ []string, _ string) ([]string, cobra.ShellCompDirective) {
		return presetNames(cmd), cobra.ShellCompDirectiveDefault
	})
}

func completeParams(*cobra.Command, []string, string) (names []string, _ cobra.ShellCompDirective) {
	for _, p := range firmware.Params() {
		names = append(names, p.Name+"\t"+p.Help)
	}
	return names, cobra.ShellCompDirectiveNoFileComp
}

func completeAssignments(_ *cobra.Command, _ []string, typed string) (words []string, _ cobra.ShellCompDirective) {
	name, _, named := strings.Cut(typed, "=")
	for _, p := range firmware.Params() {
		if !named {
			words = append(words, p.Name+"=\t"+p.Help)
		} else if p.Name == name && p.Type != "number" {
			for choice := range strings.SplitSeq(p.Range, ", ") {
				words = append(words, name+"="+choice)
			}
		}
	}
	if named {
		return words, cobra.ShellCompDirectiveNoFileComp
	}
	return words, cobra.ShellCompDirectiveNoFileComp | cobra.ShellCompDirectiveNoSpace
}

func printJSON(w io.Writer, value any) error {
	encoder := json.NewEncoder(w)
	encoder.SetIndent("", "  ")
	encoder.SetEscapeHTML(false)
	return encoder.Encode(value)
}

func warn(cmd *cobra.Command, warnings ...string) {
	for _, warning := range warnings {
		if warning != "" {
			fmt.Fprintln(cmd.ErrOrStderr(), "treadle: warning:", warning)
		}
	}
}

// tell does an operation on the pedal, and prints what it says, if anything.
func tell(cmd *cobra.Command, pedal *remote.Client, r remote.Request) error {
	var said string
	if err := pedal.Call(cmd.Context(), r, &said); err != nil || said == "" {
		return err
	}
	_, err := fmt.Fprintln(cmd.OutOrStdout(), said)
	return err
}
