package deploy

import (
	"archive/tar"
	"bytes"
	"compress/gzip"
	"context"
	"errors"
	"fmt"
	"io"
	"maps"
	"slices"
	"strings"
)

// receive unpacks the upload and runs it as root. The first line of its input is
// sudo's password, which so appears in no command line or file. It is one line
// with no quote or backslash inside, to mean the same to any login shell.
const receive = `sh -c '` +
	`IFS= read -r password; ` +
	`as_root() { if [ "$(id -u)" = 0 ]; then "$@"; else printf %s "$password" | sudo -k -S -p "" "$@"; fi; }; ` +
	`as_root true </dev/null 2>/dev/null || exit 77; ` +
	`upload=$(mktemp -d) || exit 78; trap "rm -rf $upload" EXIT; ` +
	`tar -xzmf - -C "$upload" || exit 78; ` +
	`as_root sh "$upload/start.sh" </dev/null'`

// The exit statuses of receive.
const (
	statusSudo   = 77
	statusUnpack = 78
)

const passwordTries = 3

// silence is the error of a flash whose every step was done, and whose pedal does not play.
type silence string

func (s silence) Error() string { return string(s) }

// carryOut sends the plan to the Pi and follows its progress.
func (l *link) carryOut(ctx context.Context, pi facts, p *plan) error {
	archive, err := p.archive()
	if err != nil {
		return err
	}
	login := pi.last("login")
	refused := fmt.Errorf("sudo refused %s on the Pi; check the password, and that %[1]s is in the group sudo", login)
	free := pi.has("free-sudo") || login == "root"
	if !free && !pi.has("has-sudo") {
		return errors.New("the Pi has no sudo; install it, or flash as root@HOST")
	}

	prompt := fmt.Sprintf("Password for sudo as %s: ", login)
	password := ""
	for try := range passwordTries {
		if !free {
			if password, err = l.Password(prompt); err != nil && try > 0 && ctx.Err() == nil {
				return refused
			} else if err != nil {
				return err
			}
			if strings.ContainsAny(password, "\r\n") {
				return errors.New("a password cannot hold a line break")
			}
			prompt = "That was refused. Password: "
		}
		status, err := l.send(ctx, password, archive)
		if status != statusSudo {
			return err
		}
		if free {
			break
		}
	}
	return refused
}

func (l *link) send(ctx context.Context, password string, archive []byte) (int, error) {
	var upload io.Reader = bytes.NewReader(archive)
	if l.Meter != nil {
		meter := l.Meter(int64(len(archive)))
		defer meter.Close()
		upload = io.TeeReader(upload, meter)
	}
	var failure error
	status, err := l.run(ctx, receive, io.MultiReader(strings.NewReader(password+"\n"), upload), func(line string) {
		if cause, ok := strings.CutPrefix(line, "treadle-error "); ok {
			failure = errors.New(cause)
		} else if cause, ok := strings.CutPrefix(line, "treadle-silent "); ok {
			failure = silence(cause)
		} else {
			fmt.Fprintln(l.Stdout, line)
		}
	})
	const alone = "the Pi finishes or undoes the update by itself; flash again to see which"
	switch {
	case failure != nil:
		err = failure
	case ctx.Err() != nil:
		err = errors.New("interrupted; " + alone)
	case err != nil, status == 0:
	case status == statusSSH:
		err = errors.New("the connection was lost; " + alone)
	case status == statusUnpack:
		err = errors.New("the upload could not be unpacked, and nothing was changed; check the room in the Pi's /tmp and flash again")
	default:
		err = errors.New("a step failed on the Pi; mend what it says above and flash again")
	}
	return status, err
}

// archive packs the scripts, the steps and their files as a .tar.gz.
func (p *plan) archive() ([]byte, error) {
	files := maps.Clone(p.files)
	files["steps"] = []byte(strings.Join(p.steps, "\n") + "\n")
	for _, name := range []string{"start.sh", "install.sh", "slots.sh", "sysusers.conf"} {
		files[name] = piFile(name)
	}
	var out bytes.Buffer
	zip := gzip.NewWriter(&out)
	tape := tar.NewWriter(zip)
	for _, name := range slices.Sorted(maps.Keys(files)) {
		if err := tape.WriteHeader(&tar.Header{Name: name, Mode: 0o644, Size: int64(len(files[name]))}); err != nil {
			return nil, err
		}
		if _, err := tape.Write(files[name]); err != nil {
			return nil, err
		}
	}
	err := errors.Join(tape.Close(), zip.Close())
	return out.Bytes(), err
}
