// Package deploy installs, updates and rolls back the pedal on a Raspberry Pi
// over SSH.
//
// The laptop surveys the Pi and plans; the scripts in pi/ carry the plan out
// there, detached from the connection, so that the Pi can finish or undo an
// update alone.
package deploy

import (
	"context"
	"errors"
	"fmt"
	"io"
)

// ErrHost is wrapped by the error for a Host that is not [USER@]HOST.
var ErrHost = errors.New("give the Pi as HOST or USER@HOST, such as pi@pedal.local")

// Options describes one flash.
type Options struct {
	Host      string // [USER@]HOST, or an alias in the SSH configuration
	Port      int    // 0 leaves it to ssh
	SSHConfig string // "" leaves it to ssh

	// Builds lists where to look for the Pi's binary, in order. Each is a binary,
	// or a folder that may hold treadle-arm64, treadle-armhf and treadle-amd64.
	Builds []string

	// Board is the text of the profile to install. With none, the Pi keeps the
	// one it has, and a new Pi gets DefaultBoard.
	Board, DefaultBoard []byte
	// Buses reads a profile, which may be one that was edited on the Pi.
	Buses func(profile []byte) (Buses, error)

	Web      *bool // whether the editor runs; nil leaves it as it is
	Rollback bool  // go back to the previous release in place of installing
	DryRun   bool

	// Password asks the player for sudo's password, when the Pi wants one.
	Password func(prompt string) (string, error)

	Stdout io.Writer // the plan and the progress
	Stderr io.Writer // what ssh and sudo have to say
	// Meter, if set, returns a writer that is fed the upload as it leaves, and
	// is closed even if the Pi did not take all of it.
	Meter func(size int64) io.WriteCloser
}

// Flash brings the Pi into line with o, and does nothing where it already is.
func Flash(ctx context.Context, o Options) error {
	link, err := newLink(o)
	if err != nil {
		return err
	}
	pi, err := link.survey(ctx)
	if err != nil {
		return err
	}
	fmt.Fprintf(o.Stdout, "%s: %s\n", o.Host, pi.describe())
	p, err := newPlan(pi, o)
	if err != nil {
		return err
	}

	switch {
	case len(p.steps) == 0:
		fmt.Fprintln(o.Stdout, "Nothing to change.")
	case o.DryRun:
		p.print(o.Stdout)
		fmt.Fprintln(o.Stdout, "This was a dry run: nothing was changed.")
	default:
		p.print(o.Stdout)
		if err = link.carryOut(ctx, pi, p); err != nil && !errors.As(err, new(silence)) {
			return err
		}
	}
	for _, note := range p.notes {
		fmt.Fprintln(o.Stdout, note)
	}
	switch {
	case p.reboot && o.DryRun:
		fmt.Fprintln(o.Stdout, "The Pi would then need a reboot.")
	case p.reboot || pi.has("reboot-due"):
		fmt.Fprintln(o.Stdout, "A reboot is due: switch the Pi off and on, and what is wired to its header will work.")
	}
	return err
}
