package main

import (
	"fmt"
	"io"
	"os"

	"github.com/spf13/cobra"
	"golang.org/x/term"

	"treadle/cmd/treadle/internal/screen"
	"treadle/firmware/web"
)

func init() { commands = append(commands, newWebCommand) }

func newWebCommand() *cobra.Command {
	var listen string
	var link, renew bool
	cmd := &cobra.Command{
		Use:     "web",
		GroupID: groupControl,
		Short:   "Serve the editor to a browser or a phone",
		Long: `Serve the editor, a page that shows and changes the running pedal.

Only this machine can reach it, unless --listen says otherwise. Then every request
needs this unit's secret, which is handed over as a link and a QR code. Those are
printed only on a terminal or with --link, so that they stay out of logs.`,
		Example: `  treadle web
  treadle web --listen :8080
  treadle web --listen :8080 --link
  treadle web --listen :8080 --new-secret`,
		Args: cobra.NoArgs,
	}
	pedal, state := socketFlag(cmd), stateFlag(cmd)
	flags := cmd.Flags()
	flags.StringVar(&listen, "listen", "127.0.0.1:8080", "the `ADDRESS` to serve on; :8080 is every network")
	flags.BoolVar(&link, "link", false, "print the link and QR code for the --listen address, and exit")
	flags.BoolVar(&renew, "new-secret", false, "replace the secret, which locks out every old link at once, and exit")

	cmd.RunE = func(cmd *cobra.Command, _ []string) error {
		address, err := web.ParseAddress(listen)
		if err != nil {
			return usagef("--listen: %w", err)
		}
		out := cmd.OutOrStdout()
		if renew {
			if err := web.NewSecret(*state); err != nil {
				return err
			}
			fmt.Fprintf(out, "The secret in %s is replaced; old links no longer work.\n", *state)
			if !link && (address.IP.IsLoopback() || !webOnTerminal(out)) {
				_, err := fmt.Fprintln(out, "'treadle web --listen ADDRESS --link' prints the new one.")
				return err
			}
		}
		if link || renew {
			return web.Invite(out, address, *state)
		}

		editor, err := web.Open(address, *pedal, *state, cmd.ErrOrStderr())
		if err != nil {
			return err
		}
		if address = editor.Address(); address.IP.IsLoopback() || webOnTerminal(out) {
			if err := web.Invite(out, address, *state); err != nil {
				return err
			}
		} else {
			fmt.Fprintf(cmd.ErrOrStderr(), "treadle: the editor is on %s; add --link to this command to print its secret link\n", address)
		}
		editor.Screen = screen.NewVirtual(cmd.Context(), *pedal)
		return editor.Serve(cmd.Context())
	}
	return cmd
}

func webOnTerminal(w io.Writer) bool {
	file, ok := w.(*os.File)
	return ok && term.IsTerminal(int(file.Fd()))
}
