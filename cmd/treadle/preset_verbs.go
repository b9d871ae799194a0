package main

import (
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"slices"
	"strconv"
	"strings"

	"github.com/spf13/cobra"

	"treadle/cmd/treadle/internal/staged"
	"treadle/firmware"
	"treadle/firmware/remote"
	"treadle/firmware/settings"
)

// verbs makes the sub-commands of preset, scene or setlist. Each does the operation NOUN.VERB.
type verbs struct {
	noun  string
	names func(*cobra.Command) []string // for completion
}

func (v verbs) verb(use, short, example string, args cobra.PositionalArgs, run func(*cobra.Command, []string) error) *cobra.Command {
	verb, _, _ := strings.Cut(use, " ")
	return &cobra.Command{
		Use: use, Short: short, Example: strings.TrimRight("  treadle "+v.noun+" "+verb+" "+example, " "), Args: args, RunE: run,
		ValidArgsFunction: func(cmd *cobra.Command, typed []string, _ string) ([]string, cobra.ShellCompDirective) {
			if len(typed) > 0 || !strings.Contains(use, " NAME") {
				return nil, cobra.ShellCompDirectiveDefault
			}
			return v.names(cmd), cobra.ShellCompDirectiveNoFileComp
		},
	}
}

// listVerb prints the answer to NOUN.list, for people or as JSON.
func listVerb[T any](v verbs, short string, show func(io.Writer, T)) *cobra.Command {
	var asJSON bool
	cmd := v.verb("list", short, "--json", cobra.NoArgs, func(cmd *cobra.Command, _ []string) error {
		var all T
		if err := shelfCall(cmd, remote.Request{Op: v.noun + ".list"}, &all); err != nil {
			return err
		}
		if asJSON {
			return printJSON(cmd.OutOrStdout(), all)
		}
		show(cmd.OutOrStdout(), all)
		return nil
	})
	cmd.Flags().BoolVar(&asJSON, "json", false, "print JSON")
	return cmd
}

// parsePlace turns a place as people count it into an index.
func parsePlace(text string) (*int, error) {
	place, err := strconv.Atoi(text)
	if err != nil || place < 1 {
		return nil, usagef("%q is not a place in the list; the first is 1", text)
	}
	return new(place - 1), nil
}

// shelfCall asks the running pedal, or else the state folder. Naming only one
// of --socket and --state chooses it.
func shelfCall(cmd *cobra.Command, r remote.Request, result any) error {
	socket, state := defaultSocket(), defaultState()
	bySocket, byState := cmd.Flags().Changed("socket"), cmd.Flags().Changed("state")
	if bySocket {
		socket = cmd.Flag("socket").Value.String()
	}
	if byState {
		state = cmd.Flag("state").Value.String()
	}
	needsPedal := slices.Contains([]string{"preset.load", "preset.undo", "preset.save", "preset.send"}, r.Op) || strings.HasPrefix(r.Op, "scene.")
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

func shelfTell(cmd *cobra.Command, r remote.Request) error {
	var said string
	r.Op = cmd.Parent().Name() + "." + cmd.Name()
	if err := shelfCall(cmd, r, &said); err != nil {
		return err
	}
	_, err := fmt.Fprintln(cmd.OutOrStdout(), said)
	return err
}

func shelfNamed(cmd *cobra.Command, args []string) error {
	return shelfTell(cmd, remote.Request{Name: args[0], To: strings.Join(args[1:], "")})
}

func shelfImport(v verbs) *cobra.Command {
	var r remote.Request
	cmd := v.verb("import FILE", "Add a "+v.noun+" file to your "+v.noun+"s; - is standard input", "mine.toml", cobra.ExactArgs(1),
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
			return shelfTell(cmd, r)
		})
	cmd.Flags().StringVar(&r.To, "name", "", "import it under this `NAME`")
	cmd.Flags().BoolVar(&r.Replace, "replace", false, "replace your "+v.noun+" of the same name")
	return cmd
}

func shelfExport(cmd *cobra.Command, args []string) error {
	var text string
	if err := shelfCall(cmd, remote.Request{Op: cmd.Parent().Name() + ".show", Name: args[0]}, &text); err != nil {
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
