package rack

import (
	"maps"
	"slices"
	"sync"
	"sync/atomic"

	"treadle/firmware/internal/library"
	"treadle/firmware/internal/presets"
)

// mostBytes is where the rack stops reading ahead. All of it is locked in memory.
const mostBytes = 64 << 20

type key struct {
	kind *library.Kind
	name string // as Kind.Key has it
}

// item is a file that is ready to play, or the reason that it is not. It never changes.
type item struct {
	file   library.File
	format library.Format
	ways   []way // full, and then perhaps lite
	bytes  int
	err    error
}

type way struct {
	size string
	load float64 // of one channel
	data any
}

// stock is the files that are ready. Reading it never waits; filling it blocks on the disk.
type stock struct {
	library   library.Library
	mostBytes int
	filling   sync.Mutex
	items     atomic.Pointer[map[key]*item] // replaced, never changed
}

func (s *stock) all() map[key]*item {
	if items := s.items.Load(); items != nil {
		return *items
	}
	return nil
}

// fetch readies a file, unless it is ready and has not changed. name is as the player wrote it.
func (s *stock) fetch(kind *library.Kind, name string, format library.Format) *item {
	s.filling.Lock()
	defer s.filling.Unlock()
	k := key{kind, kind.Key(name)}
	old := s.all()[k]
	if old != nil && old.format == format && s.library.Unchanged(old.file) {
		return old
	}
	it := s.read(kind, name, format)
	if old != nil && old.format == format && old.file == it.file && old.err != nil && it.err != nil {
		return old // still missing
	}
	items := map[key]*item{}
	maps.Copy(items, s.all())
	items[k] = it
	s.items.Store(&items)
	return it
}

func (s *stock) read(kind *library.Kind, name string, format library.Format) *item {
	it := &item{format: format}
	if it.file, it.err = s.library.Find(kind, name); it.err != nil {
		return it
	}
	gear, err := s.library.Read(it.file)
	if it.err = err; err != nil {
		return it
	}
	for _, w := range gear.Ways {
		ready := w.Ready(float64(format.Rate))
		it.ways = append(it.ways, way{w.Size, w.Measure(format).Load, ready.Data})
		it.bytes += ready.Bytes
	}
	return it
}

func (s *stock) keepOnly(wanted []want) {
	s.filling.Lock()
	defer s.filling.Unlock()
	items := maps.Clone(s.all())
	maps.DeleteFunc(items, func(k key, _ *item) bool {
		return !slices.ContainsFunc(wanted, func(w want) bool { return w.key == k })
	})
	if len(items) != len(s.all()) {
		s.items.Store(&items)
	}
}

// wish is what the stage may ask for next.
type wish struct {
	names  [len(library.Kinds)]string // of the sound that plays
	preset presets.Preset
	bank   presets.Bank
	format library.Format
}

type want struct {
	key
	written string
}

// wants is the files in the order that they may be needed: the sound's, its scenes', and
// then those of the presets that a footswitch steps through.
func (w *wish) wants() (all []want) {
	add := func(kind *library.Kind, names ...string) {
		for _, name := range names {
			k := key{kind, kind.Key(name)}
			if name != "" && !slices.ContainsFunc(all, func(w want) bool { return w.key == k }) {
				all = append(all, want{k, name})
			}
		}
	}
	for i, kind := range library.Kinds {
		add(kind, w.names[i])
	}
	here := max(w.bank.Index(w.preset.Name), 0)
	for _, p := range slices.Concat(presets.Bank{w.preset}, w.bank[here:], w.bank[:here]) {
		for _, kind := range library.Kinds {
			add(kind, kind.NamesIn(&p)...)
		}
	}
	return all
}

// fill readies what a wish needs, as far as memory allows, unless it is overtaken.
func (s *stock) fill(w *wish, overtaken func() bool) {
	wanted, bytes := w.wants(), 0
	s.keepOnly(wanted)
	for i, next := range wanted {
		if bytes >= s.mostBytes && i >= len(w.names) {
			s.keepOnly(wanted[:i])
			return
		}
		if overtaken() {
			return
		}
		bytes += s.fetch(next.kind, next.written, w.format).bytes
	}
}
