package live

import (
	"context"

	"treadle/firmware"
	"treadle/firmware/remote"
)

// operations are the socket's way to the settings.
func (d *desk) operations() map[string]firmware.Operation {
	return map[string]firmware.Operation{
		"config": func(_ context.Context, _ remote.Request, reply func(any) error) error {
			return reply(d.settings())
		},
		// A client that hangs up does not cut a trial short, or it might never be taken back.
		"config.set": func(_ context.Context, r remote.Request, reply func(any) error) error {
			said, err := d.set(r.Set)
			if err != nil {
				return err
			}
			return reply(said)
		},
	}
}

// follow takes up the settings of each restore, until ctx ends.
func (d *desk) follow(ctx context.Context, restored <-chan struct{}) {
	for {
		select {
		case <-ctx.Done():
			return
		case <-restored:
			d.reload()
		}
	}
}
