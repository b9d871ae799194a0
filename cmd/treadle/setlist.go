package main

import (
	"cmp"
	"fmt"
	"io"

	"github.com/spf13/cobra"

	"treadle/firmware/remote"
)

func init() { commands = append(commands, newSetlistCommand) }

var setlistVerbs = verbs{"setlist", func(cmd *cobra.Command) (names []string) {
	var all []remote.Setlist
	_ = shelfCall(cmd, remote.Request{Op: "setlist.list"}, &all)
	for _, list := range all {
		names = append(names, list.Name)
	}
	return names
}}

func newSetlistCommand() *cobra.Command {
	cmd := &cobra.Command{
		Use:     "setlist",
		GroupID: groupControl,
		Short:   "Make, share and step through lists of songs",
		Long: `Make, share and step through lists of songs. Without a running pedal these work on the
state folder. A song's KEYs are preset, title, scene and tempo, and its PLACE counts from 1.`,
		Example: "  treadle setlist new Friday\n  treadle setlist add Friday title=Opener preset=v847 tempo=132\n  treadle setlist use Friday\n  treadle stomp song.next",
		Args:    cobra.NoArgs,
		RunE:    func(cmd *cobra.Command, _ []string) error { return cmd.Help() },
	}
	socketFlag(cmd)
	stateFlag(cmd)
	verb := setlistVerbs.verb
	cmd.AddCommand(
		listVerb(setlistVerbs, "List your setlists and their songs", printSetlists),
		setlistUse(), shelfImport(setlistVerbs),
		verb("show NAME", "Print a setlist as a file", "Friday", cobra.ExactArgs(1), shelfExport),
		verb("export NAME [FILE]", "Write a setlist to a file, or print it", "Friday friday.toml", cobra.RangeArgs(1, 2), shelfExport),
		verb("new NEW", "Make an empty setlist", "Friday", cobra.ExactArgs(1), shelfNamed),
		verb("rename NAME NEW", "Rename a setlist", "Friday Saturday", cobra.ExactArgs(2), shelfNamed),
		verb("delete NAME", "Delete a setlist", "Friday", cobra.ExactArgs(1), shelfNamed),
		verb("add NAME KEY=VALUE...", "Add a song at the end", "Friday title=Opener preset=v847 tempo=132", cobra.MinimumNArgs(2),
			func(cmd *cobra.Command, args []string) error {
				return shelfTell(cmd, remote.Request{Name: args[0], Set: args[1:]})
			}),
		verb("edit NAME PLACE KEY=VALUE...", "Change a song", "Friday 1 tempo=128", cobra.MinimumNArgs(3), setlistSong),
		verb("remove NAME PLACE", "Take a song out", "Friday 3", cobra.ExactArgs(2), setlistSong),
		verb("move NAME PLACE TO", "Move a song", "Friday 3 1", cobra.ExactArgs(3), func(cmd *cobra.Command, args []string) error {
			from, badFrom := parsePlace(args[1])
			to, badTo := parsePlace(args[2])
			if err := cmp.Or(badFrom, badTo); err != nil {
				return err
			}
			return shelfTell(cmd, remote.Request{Name: args[0], Index: from, Value: float64(*to)})
		}),
	)
	return cmd
}

func setlistSong(cmd *cobra.Command, args []string) error {
	place, err := parsePlace(args[1])
	if err != nil {
		return err
	}
	return shelfTell(cmd, remote.Request{Name: args[0], Index: place, Set: args[2:]})
}

func setlistUse() *cobra.Command {
	var none bool
	cmd := setlistVerbs.verb("use NAME [PLACE]", "Play a setlist from its first song, or from another", "Friday", cobra.MaximumNArgs(2),
		func(cmd *cobra.Command, args []string) error {
			switch {
			case none && len(args) == 0:
				return shelfTell(cmd, remote.Request{})
			case none || len(args) == 0 || args[0] == "":
				return usagef("name a setlist, or give --none to leave the one in use")
			case len(args) == 2:
				return setlistSong(cmd, args)
			}
			return shelfNamed(cmd, args)
		})
	cmd.Flags().BoolVar(&none, "none", false, "leave the setlist; the sound stays")
	return cmd
}

func printSetlists(out io.Writer, all []remote.Setlist) {
	if len(all) == 0 {
		fmt.Fprintln(out, "there are no setlists; 'treadle setlist new' makes one")
	}
	for _, list := range all {
		fmt.Fprintln(out, list.Name)
		for i, song := range list.Songs {
			fmt.Fprintf(out, "%s %2d  %s\n", pointer(list.Playing != nil && *list.Playing == i), i+1, describeSong(song))
		}
	}
}

func describeSong(song remote.Song) string {
	text := song.Title + ": " + song.Preset
	if song.Missing {
		text += " (missing)"
	}
	if song.Scene != "" {
		text += ", in " + song.Scene
	}
	if song.MissingScene {
		text += " (missing)"
	}
	if song.Tempo != 0 {
		text += fmt.Sprintf(", at %g", song.Tempo)
	}
	return text
}
