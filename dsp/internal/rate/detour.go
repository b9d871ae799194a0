package rate

// A Route is the filters from a stream's rate to another and back. They are
// flat to 0.4 of the lower rate, and 70 dB down from 0.6 of it.
type Route struct {
	// Delay is of the way there and back, in the stream's frames.
	Delay       int
	there, back *filter
}

// NewRoute designs the filters.
func NewRoute(stream, inner int) *Route {
	const length, beta = 24, 7 // frames, at the lower rate
	lower := min(stream, inner)
	delay := (length*stream + lower - 1) / lower
	half := float64(delay) / 2
	return &Route{
		Delay: delay,
		there: newFilter(stream, inner, half, beta),
		back:  newFilter(inner, stream, half*float64(inner)/float64(stream), beta),
	}
}

// Bytes is the memory that the filters take.
func (r *Route) Bytes() int { return 4 * (len(r.there.rows) + len(r.back.rows)) }

// A Detour takes a stream along a Route. Its methods do not allocate.
type Detour struct {
	there, back converter
	inner       []float32
}

// NewDetour makes one for up to so many of the stream's frames at a time.
func (r *Route) NewDetour(frames int) *Detour {
	inner := frames*r.there.up/r.there.down + 1
	return &Detour{newConverter(r.there, frames), newConverter(r.back, inner), make([]float32, inner)}
}

// There returns the frames at the inner rate that x completes, perhaps none.
func (d *Detour) There(x []float32) []float32 { return d.there.convert(d.inner, x) }

// Back takes what There returned, and fills the x that There was given. There
// are always enough, since neither way looks ahead of its output's own time.
func (d *Detour) Back(x, inner []float32) { d.back.convert(x, inner) }

// Reset goes to silence.
func (d *Detour) Reset() {
	d.there.reset()
	d.back.reset()
}
