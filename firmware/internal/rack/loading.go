package rack

import (
	"context"
	"errors"
	"fmt"
	"slices"
	"time"

	"treadle/firmware/internal/library"
	"treadle/firmware/internal/loop"
	"treadle/firmware/internal/params"
	"treadle/firmware/internal/stage"
	"treadle/firmware/remote"
)

// retryEvery is how soon a missing file is noticed, if it is copied in behind the pedal's back.
const retryEvery = 2 * time.Second

// Run reads files until ctx ends.
func (r *Rack) Run(ctx context.Context) {
	var w wish
	var retry <-chan time.Time
	var stale <-chan struct{} // nil until there is a wish to fill again
	for {
		select {
		case <-ctx.Done():
			return
		case w = <-r.wishes:
			stale = r.stale
		case <-stale:
		case <-retry:
		}
		r.stock.fill(&w, func() bool { return len(r.wishes) > 0 || ctx.Err() != nil })
		retry = nil
		for i, kind := range library.Kinds {
			if it := r.stock.all()[key{kind, kind.Key(w.names[i])}]; it != nil && it.err != nil {
				retry = time.After(retryEvery)
			}
		}
	}
}

// Reload has the files looked at again, as they may have changed.
func (r *Rack) Reload() {
	select {
	case r.stale <- struct{}{}:
	default:
	}
	r.loop.Revise()
}

// Prepare readies the sound's files for a stream that is about to start, so that it does not start without them.
func (r *Rack) Prepare(rate int) {
	r.rate.Store(int32(rate))
	var names [len(library.Kinds)]string
	r.loop.Do(func(s *stage.Stage) {
		for i, kind := range library.Kinds {
			names[i], _ = kind.In(&s.Settings.Sound)
		}
		r.names = names
	})
	for i, name := range names {
		if name != "" {
			r.stock.fetch(library.Kinds[i], name, r.Format())
		}
	}
}

// Admit readies the files that a "set" names, and refuses one that is missing, damaged or too heavy.
func (r *Rack) Admit(set remote.Request) error {
	size, named := "", map[*library.Kind]*item{}
	for _, text := range set.Set {
		p, value, err := params.Assignment(text)
		if err != nil {
			continue // the stage says what is wrong
		}
		if p == library.Size {
			size, _ = value.(string)
		}
		i := slices.IndexFunc(library.Kinds[:], func(k *library.Kind) bool { return k.File == p })
		if i >= 0 && library.Kinds[i].Named(value) != "" {
			it := r.stock.fetch(library.Kinds[i], value.(string), r.Format())
			if it.err != nil {
				r.Reload() // which drops it
				return fmt.Errorf("%s: %w", p.Name, it.err)
			}
			named[library.Kinds[i]] = it
		}
	}
	if len(named) == 0 {
		return nil
	}
	refusal, err := loop.Ask(r.loop, func(s *stage.Stage) (string, error) {
		if size == "" {
			size = library.Size.Get(&s.Settings).(string)
		}
		for b, rest := range map[*bay]float64{&r.cab: r.others, &r.amp: r.others + r.cab.playing()} {
			if it := named[b.kind]; it != nil && (it != b.item || b.way == nil) {
				if v := judge(it, size, max(b.channels, 1), rest); v.way == nil {
					return b.kind.File.Name + ": " + v.why, nil
				}
			}
		}
		return "", nil
	})
	if refusal != "" {
		r.Reload()
		return errors.New(refusal)
	}
	return err
}
