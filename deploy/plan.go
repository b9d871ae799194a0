package deploy

import (
	"errors"
	"fmt"
	"io"
	"path"
	"slices"
	"strings"
)

const profilePath = "/etc/treadle/board.toml"

// plan is the difference between the Pi as it is and as it should be.
type plan struct {
	pi     facts
	steps  []string          // the step_ functions of pi/install.sh, in order
	lines  []string          // the same for the player
	files  map[string][]byte // what the steps read
	notes  []string
	reboot bool
}

func newPlan(pi facts, o Options) (*plan, error) {
	if err := pi.suitable(); err != nil {
		return nil, err
	}
	p := &plan{pi: pi, files: map[string][]byte{}}
	var err error
	if o.Rollback {
		err = p.rollback()
	} else {
		err = p.install(o)
	}
	if err != nil {
		return nil, err
	}
	if o.Web != nil {
		p.editor(*o.Web)
	}
	if pi.readOnly("root-mount") && slices.ContainsFunc(p.steps, func(step string) bool { return step != "link" }) {
		return nil, errors.New("the Pi's root is read-only; turn the overlay off in raspi-config or remount it, then flash again")
	}
	return p, nil
}

func (p *plan) add(step, format string, args ...any) {
	p.steps = append(p.steps, step)
	p.lines = append(p.lines, fmt.Sprintf(format, args...))
}

func (p *plan) note(format string, args ...any) {
	p.notes = append(p.notes, fmt.Sprintf(format, args...))
}

func (p *plan) print(w io.Writer) {
	for i, line := range p.lines {
		fmt.Fprintf(w, "  %d. %s\n", i+1, line)
	}
}

func (p *plan) rollback() error {
	if !p.pi.has("previous") || p.pi["previous"] == p.pi["good"] {
		return errors.New("this Pi has no earlier release to go back to; flash the build that you want")
	}
	p.add("rollback", "go back to %s", strings.TrimSpace("the previous release "+p.pi.last("previous-version")))
	return nil
}

func (p *plan) install(o Options) error {
	source, binary, err := findBuild(o.Builds, p.pi.last("arch"))
	if err != nil {
		return err
	}
	if lacking := strings.Join(p.pi.words("lacking"), " "); lacking != "" {
		p.files["libraries"] = []byte(lacking)
		p.add("libraries", "install %s", lacking)
	}
	p.account()
	p.system()

	shipped, used := p.profiles(o)
	r := newRelease(binary, shipped)
	if !p.pi.has("running") || path.Base(p.pi.last("good")) != r.id() {
		if err := p.pi.hasRoom(int64(len(binary))); err != nil {
			return err
		}
		for name, data := range r {
			p.files["release/"+name] = data
		}
		p.files["id"] = []byte(r.id())
		p.add("release", "install %s with its units and board profile, and keep it if it proves healthy", source)
	} else if why := p.pi.silence(); why != "" {
		p.note("The pedal makes no sound: %s", why)
	}

	need, err := o.Buses(used)
	if err != nil {
		p.note("SPI, I2C and the UARTs were left alone, as the Pi's profile cannot be read: %v", err)
		return nil
	}
	return p.buses(need)
}

// profiles returns the profile that goes into the release and the one that the
// pedal will use, which differ when the player has edited the Pi's own.
func (p *plan) profiles(o Options) (shipped, used []byte) {
	onPi := p.pi["profile"]
	edited := p.pi.has("profile")
	shipped = o.DefaultBoard
	for _, name := range []string{"current-profile", "good-profile"} {
		if p.pi.has(name) {
			shipped = []byte(p.pi[name])
			edited = edited && onPi != p.pi[name]
		}
	}
	switch {
	case edited:
		if o.Board != nil && string(o.Board) != onPi {
			p.note("%s was edited on the Pi, so it stays and --board was not used. To replace it, rename it there and flash again.", profilePath)
		}
		return shipped, []byte(onPi)
	case o.Board != nil:
		shipped = o.Board
	case !p.pi.has("current"):
		p.note("With no --board, the pedal uses USB audio and MIDI only. For footswitches and pots, flash again with --board.")
	}
	return shipped, shipped
}

func (p *plan) editor(on bool) {
	switch {
	case on && !p.pi.has("web"):
		p.add("web", "turn the editor on, on port 8080")
	case !on && p.pi.has("web"):
		p.add("noweb", "turn the editor off")
	}
	if on {
		p.add("link", "show the editor's secret link")
	}
}
