package main

import (
	"fmt"
	"io"
	"maps"
	"slices"
	"strings"

	"github.com/spf13/cobra"

	"treadle/firmware/remote"
)

func init() { commands = append(commands, newSceneCommand) }

var sceneVerbs = verbs{"scene", func(cmd *cobra.Command) (names []string) {
	var all remote.Scenes
	_ = shelfCall(cmd, remote.Request{Op: "scene.list"}, &all)
	for _, scene := range all.Scenes {
		names = append(names, scene.Name)
	}
	return names
}}

func newSceneCommand() *cobra.Command {
	cmd := &cobra.Command{
		Use:     "scene",
		GroupID: groupControl,
		Short:   "Make and play the scenes of the loaded preset",
		Long: `Make and play the scenes of the loaded preset. NAME is a scene's name, or its number
from 1. Like any edit, a change to the scenes is kept by 'treadle preset save'.`,
		Example: "  treadle scene add Verse\n  treadle scene add Solo\n  treadle scene set output.level_db=3\n  treadle preset save",
		Args:    cobra.NoArgs,
		RunE:    func(cmd *cobra.Command, _ []string) error { return cmd.Help() },
	}
	socketFlag(cmd)
	verb := sceneVerbs.verb
	cmd.AddCommand(
		listVerb(sceneVerbs, "List the scenes and what each changes", printScenes),
		verb("load NAME", "Play a scene", "Solo", cobra.ExactArgs(1), shelfNamed),
		verb("add NEW", "Make a scene of what is playing, and go to it", "Solo", cobra.ExactArgs(1), shelfNamed),
		verb("rename NAME NEW", "Rename a scene", "Solo Outro", cobra.ExactArgs(2), shelfNamed),
		verb("delete NAME", "Delete a scene", "Solo", cobra.ExactArgs(1), shelfNamed),
		verb("move NAME PLACE", "Give a scene another number", "Solo 1", cobra.ExactArgs(2), func(cmd *cobra.Command, args []string) error {
			place, err := parsePlace(args[1])
			if err != nil {
				return err
			}
			return shelfTell(cmd, remote.Request{Name: args[0], Index: place})
		}),
		sceneChange("set PARAMETER[=VALUE]...", "Give the scene values of its own", "output.level_db=3", cobra.MinimumNArgs(1)),
		sceneChange("unset PARAMETER...", "Leave values to the preset again", "output.level_db", cobra.MinimumNArgs(1)),
		sceneChange("send [MESSAGE...]", "Choose what the scene sends to other gear", `"channel=2 cc=20 value=127"`, cobra.ArbitraryArgs),
	)
	return cmd
}

func sceneChange(use, short, example string, args cobra.PositionalArgs) *cobra.Command {
	var r remote.Request
	cmd := sceneVerbs.verb(use, short, example, args, func(cmd *cobra.Command, args []string) error {
		r.Set = args
		return shelfTell(cmd, r)
	})
	cmd.Flags().StringVar(&r.Name, "scene", "", "change the scene of this `NAME`, not the one that plays")
	return cmd
}

func printScenes(out io.Writer, all remote.Scenes) {
	if len(all.Scenes) == 0 {
		fmt.Fprintf(out, "%q has no scenes; 'treadle scene add' makes one\n", all.Preset)
	}
	for i, scene := range all.Scenes {
		fmt.Fprintf(out, "%s %d  %s\n", pointer(i == all.Playing), i+1, scene.Name)
		for _, name := range slices.Sorted(maps.Keys(scene.Set)) {
			fmt.Fprintln(out, "      ", printable(fmt.Sprint(name, "=", scene.Set[name])))
		}
		if len(scene.Send) > 0 {
			fmt.Fprintln(out, "       sends", strings.Join(scene.Send, ", "))
		}
	}
}

// pointer marks the row of a list that is playing.
func pointer(here bool) string {
	if here {
		return "*"
	}
	return " "
}
