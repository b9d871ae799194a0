package main

import (
	"cmp"
	"encoding/json"
	"fmt"
	"io"
	"strings"
	"text/tabwriter"

	"github.com/spf13/cobra"

	"treadle/firmware"
	"treadle/firmware/remote"
)

func init() {
	commands = append(commands,
		gearWords{block: "amp", param: "amp.model", things: "amp captures", extension: ".nam", example: "plexi"}.command,
		gearWords{block: "cab", param: "cab.ir", things: "cabinet impulse responses", extension: ".wav", example: "greenback"}.command)
}

// gearWords is the words in which 'treadle amp' and 'treadle cab' differ.
type gearWords struct{ block, param, things, extension, example string }

func (g gearWords) command() *cobra.Command {
	cmd := &cobra.Command{
		Use:     g.block,
		GroupID: groupControl,
		Short:   "Import, list and delete " + g.things,
		Long:    fmt.Sprintf("Import, list and delete %s (%s files), through the running\npedal or else in the state folder.", g.things, g.extension),
		Example: fmt.Sprintf("  treadle %[1]s import %[2]s%[3]s\n  treadle set %[1]s.enabled=on %[4]s=%[2]s", g.block, g.example, g.extension, g.param),
		Args:    cobra.NoArgs,
		RunE:    func(cmd *cobra.Command, _ []string) error { return cmd.Help() },
	}
	socketFlag(cmd)
	stateFlag(cmd)
	cmd.AddCommand(g.list(), g.show(), g.importing(), g.verb("delete NAME", "Delete one", g.example, cobra.ExactArgs(1),
		func(cmd *cobra.Command, args []string) error {
			var said string
			if err := g.call(cmd, "delete", remote.Request{Name: args[0]}, nil, &said); err != nil {
				return err
			}
			_, err := fmt.Fprintln(cmd.OutOrStdout(), printable(said))
			return err
		}))
	return cmd
}

func (g gearWords) verb(use, short, example string, args cobra.PositionalArgs, run func(*cobra.Command, []string) error) *cobra.Command {
	verb, _, _ := strings.Cut(use, " ")
	cmd := &cobra.Command{Use: use, Short: short, Example: fmt.Sprintf("  treadle %s %s %s", g.block, verb, example), Args: args, RunE: run}
	if strings.HasSuffix(use, " NAME") {
		cmd.ValidArgsFunction = func(cmd *cobra.Command, typed []string, _ string) (names []string, _ cobra.ShellCompDirective) {
			var all []remote.LibraryFile
			if len(typed) == 0 {
				_ = g.call(cmd, "list", remote.Request{}, nil, &all)
			}
			for _, f := range all {
				names = append(names, f.Name)
			}
			return names, cobra.ShellCompDirectiveNoFileComp
		}
	}
	return cmd
}

func (g gearWords) call(cmd *cobra.Command, verb string, r remote.Request, file *io.SectionReader, result any) error {
	r.Op = g.block + "." + verb
	return reach(cmd, func(pedal remote.Client) error {
		if file == nil {
			return pedal.Call(cmd.Context(), r, result)
		}
		r.Size = file.Size()
		return pedal.Upload(cmd.Context(), r, file, result)
	}, func(state string) error {
		answer, err := firmware.Library(state, readImpulse, r, file)
		if err != nil {
			return err
		}
		return json.Unmarshal(answer, result)
	})
}

func (g gearWords) list() *cobra.Command {
	var asJSON bool
	cmd := g.verb("list", "List them, with the presets that use each", "--json", cobra.NoArgs, func(cmd *cobra.Command, _ []string) error {
		var all []remote.LibraryFile
		if err := g.call(cmd, "list", remote.Request{}, nil, &all); err != nil {
			return err
		}
		out := cmd.OutOrStdout()
		switch {
		case asJSON:
			return printJSON(out, all)
		case len(all) == 0:
			fmt.Fprintf(out, "there are no %s; add some with 'treadle %s import FILE'\n", g.things, g.block)
			return nil
		}
		table := tabwriter.NewWriter(out, 0, 0, 2, ' ', 0)
		fmt.Fprintln(table, "NAME\tSIZE\tUSED BY")
		for _, f := range all {
			fmt.Fprintf(table, "%s\t%d kB\t%s\n", printable(f.Name), (f.Bytes+999)/1000, printable(cmp.Or(strings.Join(f.UsedBy, ", "), "-")))
		}
		return table.Flush()
	})
	cmd.Flags().BoolVar(&asJSON, "json", false, "print JSON")
	return cmd
}

func (g gearWords) show() *cobra.Command {
	var asJSON bool
	cmd := g.verb("show NAME", "Show what one is, and what it costs on the pedal's machine", g.example, cobra.ExactArgs(1), func(cmd *cobra.Command, args []string) error {
		var f remote.LibraryFile
		if err := g.call(cmd, "show", remote.Request{Name: args[0]}, nil, &f); err != nil {
			return err
		}
		if asJSON {
			return printJSON(cmd.OutOrStdout(), f)
		}
		row := rows(cmd.OutOrStdout())
		row("name", "%s", f.Name)
		for _, fact := range f.About {
			row(fact.Label, "%s", fact.Text)
		}
		for _, c := range f.Costs {
			row("cost", "%s: %.0f ns a frame, %.1f%% of the audio thread at %d Hz and %d frames%s",
				c.Kind, c.NSPerFrame, 100*c.Load, f.Rate, f.Buffer, when(!c.Fits, "; too much to play live"))
		}
		if len(f.UsedBy) > 0 {
			row("used by", "%s", strings.Join(f.UsedBy, ", "))
		}
		for _, note := range f.Notes {
			row("note", "%s", note)
		}
		return nil
	})
	cmd.Flags().BoolVar(&asJSON, "json", false, "print JSON")
	return cmd
}

func (g gearWords) importing() *cobra.Command {
	var r remote.Request
	short := fmt.Sprintf("Add %s files, or zip files of them; - is standard input", g.extension)
	cmd := g.verb("import FILE...", short, g.example+g.extension+" pack.zip", cobra.MinimumNArgs(1), func(cmd *cobra.Command, paths []string) error {
		if r.To != "" && len(paths) > 1 {
			return usagef("%d files cannot share one --name", len(paths))
		}
		var failed error // the latest; a bad file does not hold up the rest
		for _, path := range paths {
			var result remote.Imported
			if r.Name = path; path == "-" {
				r.Name = ""
			}
			err := withFile(cmd, path, remote.MostLibraryUpload, func(file *io.SectionReader) error { return g.call(cmd, "import", r, file, &result) })
			if err != nil && failed != nil {
				warn(cmd, printable(failed.Error()))
			}
			failed = cmp.Or(err, failed)
			for _, name := range result.Imported {
				fmt.Fprintf(cmd.OutOrStdout(), "imported \"%s\"\n", printable(name))
			}
			for _, note := range result.Notes {
				warn(cmd, printable(note))
			}
		}
		return failed
	})
	cmd.Flags().StringVar(&r.To, "name", "", "import it under this `NAME`")
	cmd.Flags().BoolVar(&r.Replace, "replace", false, "replace one of the same name")
	return cmd
}
