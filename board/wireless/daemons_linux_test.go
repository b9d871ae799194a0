package wireless

import (
	"bufio"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"sync"
	"testing"
	"time"

	"github.com/godbus/dbus/v5"
)

const busConfig = `<busconfig><listen>unix:path=SOCKET</listen><auth>EXTERNAL</auth>
<policy context="default"><allow own="*"/><allow send_destination="*"/><allow receive_sender="*"/></policy></busconfig>`

type props = map[string]any

// unit is a private bus, with stand-ins for BlueZ and NetworkManager written from
// their interfaces' manuals. It is also the MIDI ports.
type unit struct {
	*testing.T
	conn  *dbus.Conn
	state string

	mu      sync.Mutex
	objects map[dbus.ObjectPath]map[string]props // by interface
	refuse  map[string]string                    // a method's or a property's name, and its error's
	ports   []string
	paired  []string
}

func newUnit(t *testing.T) *unit {
	u := &unit{T: t, state: t.TempDir(), objects: map[dbus.ObjectPath]map[string]props{}, refuse: map[string]string{}}
	folder, err := os.MkdirTemp("", "bus") // a test's own folder is too long for a socket
	u.must(err)
	t.Cleanup(func() { os.RemoveAll(folder) })
	config := filepath.Join(folder, "config")
	u.must(os.WriteFile(config, []byte(strings.Replace(busConfig, "SOCKET", filepath.Join(folder, "socket"), 1)), 0o600))
	daemon := exec.Command("dbus-daemon", "--config-file", config, "--nofork", "--print-address")
	out, err := daemon.StdoutPipe()
	u.must(err)
	u.must(daemon.Start())
	t.Cleanup(func() { _, _ = daemon.Process.Kill(), daemon.Wait() })
	address, err := bufio.NewReader(out).ReadString('\n')
	u.must(err)
	t.Setenv("DBUS_SYSTEM_BUS_ADDRESS", strings.TrimSpace(address))
	u.conn, err = dbus.Connect(strings.TrimSpace(address))
	u.must(err)
	t.Cleanup(func() { u.conn.Close() })
	return u
}

func (u *unit) must(err error) {
	u.Helper()
	if err != nil {
		u.Fatal(err)
	}
}

func (u *unit) fails(err error, words string) {
	u.Helper()
	if err == nil || !strings.Contains(err.Error(), words) {
		u.Errorf("got %v, want an error that says %q", err, words)
	}
}

func (u *unit) until(what string, done func() bool) {
	u.Helper()
	for deadline := time.Now().Add(30 * time.Second); !done(); time.Sleep(2 * time.Millisecond) {
		if time.Now().After(deadline) {
			u.Fatal("gave up waiting until", what)
		}
	}
}

func (u *unit) boot() *Radios {
	r := open(u.state, u, pace{search: 8 * time.Millisecond, recall: 20 * time.Millisecond, retry: 5 * time.Millisecond})
	u.Cleanup(r.Close)
	return r
}

// cutPower stops the firmware without letting it tidy up.
func cutPower(r *Radios) {
	r.stop()
	r.running.Wait()
}

func (u *unit) with(change func()) {
	u.mu.Lock()
	defer u.mu.Unlock()
	change()
}

func (u *unit) Names() (names []string) {
	u.with(func() { names = slices.Clone(u.ports) })
	return names
}

func (u *unit) SetPaired(addresses ...string) { u.with(func() { u.paired = addresses }) }

func (u *unit) get(path dbus.ObjectPath, face, name string) (value any) {
	u.with(func() { value = u.objects[path][face][name] })
	return value
}

func (u *unit) set(path dbus.ObjectPath, face, name string, value any) {
	u.with(func() { u.objects[path][face][name] = value })
}

func (u *unit) refusal(name string) (err *dbus.Error) {
	u.with(func() {
		if u.refuse[name] != "" {
			err = dbus.NewError(u.refuse[name], []any{"refused"})
		}
	})
	return err
}

func (u *unit) refuses(name, with string) { u.with(func() { u.refuse[name] = with }) }

// object adds an interface to a path.
func (u *unit) object(path dbus.ObjectPath, face string, values, methods props) {
	u.with(func() {
		if u.objects[path] == nil {
			u.objects[path] = map[string]props{}
		}
		u.objects[path][face] = values
	})
	_ = u.conn.ExportMethodTable(methods, path, face)
	_ = u.conn.ExportMethodTable(props{
		"Get": func(face, name string) (dbus.Variant, *dbus.Error) {
			if value := u.get(path, face, name); value != nil {
				return dbus.MakeVariant(value), nil
			}
			return dbus.Variant{}, dbus.NewError("org.freedesktop.DBus.Error.InvalidArgs", nil)
		},
		"Set": func(face, name string, value dbus.Variant) *dbus.Error {
			err := u.refusal(name)
			if err == nil {
				u.set(path, face, name, value.Value())
			}
			return err
		},
	}, path, "org.freedesktop.DBus.Properties")
}

func (u *unit) own(name string) {
	_, err := u.conn.RequestName(name, 0)
	u.must(err)
}
