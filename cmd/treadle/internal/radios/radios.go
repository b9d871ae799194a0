// Package radios puts a unit's Bluetooth, hotspot and gig mode on the control socket.
package radios

import (
	"context"
	"errors"
	"strings"

	"treadle/board/wireless"
	"treadle/firmware"
	"treadle/firmware/remote"
)

// Operations lists them by name. They stop when running ends, and not when their
// client hangs up: switching a radio often cuts off whoever asked for it.
func Operations(running context.Context, r *wireless.Radios) map[string]firmware.Operation {
	gig := func(context.Context) (wireless.GigStatus, error) { return r.Gig.Status(), nil }
	invitation := func(context.Context) (wireless.Invitation, error) { return r.Hotspot.Invitation() }
	return map[string]firmware.Operation{
		"bluetooth.list":   plain(running, r.Pedals.List),
		"bluetooth.scan":   plain(running, r.Pedals.Scan),
		"bluetooth.pair":   named(running, r.Pedals.Pair),
		"bluetooth.forget": named(running, r.Pedals.Forget),
		"hotspot":          plain(running, r.Hotspot.Status),
		"hotspot.code":     plain(running, invitation),
		"hotspot.renew":    plain(running, after(r.Hotspot.Renew, invitation)),
		"hotspot.on":       plain(running, after(r.Hotspot.On, r.Hotspot.Status)),
		"hotspot.off":      plain(running, after(r.Hotspot.Off, r.Hotspot.Status)),
		"gig":              plain(running, gig),
		"gig.on":           plain(running, after(r.Gig.On, gig)),
		"gig.off":          plain(running, after(r.Gig.Off, gig)),
	}
}

func plain[T any](running context.Context, ask func(context.Context) (T, error)) firmware.Operation {
	return func(_ context.Context, _ remote.Request, reply func(any) error) error {
		result, err := ask(running)
		if err != nil {
			return err
		}
		return reply(result)
	}
}

func named(running context.Context, do func(context.Context, string) (wireless.Pedal, error)) firmware.Operation {
	return func(ctx context.Context, r remote.Request, reply func(any) error) error {
		if strings.TrimSpace(r.Name) == "" {
			return errors.New("say which pedal, by its name or its address")
		}
		return plain(running, func(ctx context.Context) (wireless.Pedal, error) { return do(ctx, r.Name) })(ctx, r, reply)
	}
}

func after[T any](change func(context.Context) error, ask func(context.Context) (T, error)) func(context.Context) (T, error) {
	return func(ctx context.Context) (result T, err error) {
		if err := change(ctx); err != nil {
			return result, err
		}
		return ask(ctx)
	}
}
