// Package bus calls the system's daemons over D-Bus. A connection lasts for one
// job, so nothing is held or received in between.
package bus

import (
	"context"
	"errors"
	"fmt"
	"slices"
	"strings"
	"time"

	"github.com/godbus/dbus/v5"
)

// ErrAbsent means that a daemon, or the radio that it would work, is not there.
var ErrAbsent = errors.New("is not there")

// Absent is an ErrAbsent in a player's words.
type Absent string

func (a Absent) Error() string { return string(a) }
func (Absent) Unwrap() error   { return ErrAbsent }

// Daemon describes one.
type Daemon struct {
	Name, Title string // on the bus, and to a player
	Install     string // the mend when it is missing
	Allow       string // and when it refuses this user
}

// Line is a connection to a Daemon, which closes when its context ends.
type Line struct {
	Daemon
	*dbus.Conn
	ctx context.Context
}

// Dial connects to the system bus, or to $DBUS_SYSTEM_BUS_ADDRESS.
func (d Daemon) Dial(ctx context.Context) (*Line, error) {
	conn, err := dbus.ConnectSystemBus(dbus.WithContext(ctx))
	switch {
	case ctx.Err() != nil:
		return nil, d.silent()
	case err != nil:
		return nil, d.missing()
	}
	return &Line{d, conn, ctx}, nil
}

func (d Daemon) missing() error { return Absent(d.Title + " is not running; " + d.Install) }

func (d Daemon) silent() error { return fmt.Errorf("%s did not answer in time; try again", d.Title) }

// Call calls a method, and stores its results.
func (l *Line) Call(path dbus.ObjectPath, method string, args []any, results ...any) error {
	call := l.Object(l.Name, path).CallWithContext(l.ctx, method, 0, args...)
	switch {
	case call.Err == nil && len(results) == 0:
		return nil
	case call.Err == nil:
		return call.Store(results...)
	case l.ctx.Err() != nil:
		return l.silent()
	case Is(call.Err, "ServiceUnknown", "NameHasNoOwner", "NoSuchUnit", "UnitMasked"):
		return l.missing()
	case Is(call.Err, "AccessDenied", "PermissionDenied"):
		return fmt.Errorf("%s refuses this user; %s", l.Title, l.Allow)
	}
	return fmt.Errorf("%s says: %w", l.Title, call.Err)
}

// Do calls a method whose results are of no use.
func (l *Line) Do(path dbus.ObjectPath, method string, args ...any) error {
	return l.Call(path, method, args)
}

// Get reads a property.
func (l *Line) Get(path dbus.ObjectPath, face, name string, value any) error {
	return l.Call(path, "org.freedesktop.DBus.Properties.Get", []any{face, name}, value)
}

// Set writes a property.
func (l *Line) Set(path dbus.ObjectPath, face, name string, value any) error {
	return l.Do(path, "org.freedesktop.DBus.Properties.Set", face, name, dbus.MakeVariant(value))
}

// Wait lets time pass.
func (l *Line) Wait(d time.Duration) error {
	select {
	case <-time.After(d):
		return nil
	case <-l.ctx.Done():
		return l.silent()
	}
}

// Is reports whether a daemon's error has a name that ends in one of these.
func Is(err error, names ...string) bool {
	e, ok := errors.AsType[dbus.Error](err)
	return ok && slices.Contains(names, e.Name[strings.LastIndex(e.Name, ".")+1:])
}
