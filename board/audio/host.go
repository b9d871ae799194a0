package audio

import (
	"errors"
	"time"
)

// host is a sound system: PortAudio, or a clock. Any call may hang, and none is
// made while another is under way.
type host interface {
	// scan lists the devices afresh, and spoils any earlier list. With convert,
	// ALSA translates the sample formats that PortAudio does not know.
	scan(convert bool) ([]device, error)
	open(request, process) (stream, error)
	// release undoes scan, once every stream is closed.
	release()
}

type device struct {
	index           int
	name, system    string
	inputs, outputs int
	rate            int // the one it prefers
}

type request struct {
	in, out         device
	inputs, outputs int // channels; no inputs for a stream that only plays
	rate            int
	room
	// exact fixes every callback at buffer frames. That is the only way to get
	// periods of just that size from ALSA, but it adds a buffer of delay wherever
	// the sound system has a period of its own.
	exact bool
}

// process is called for every buffer, on the audio thread.
type process func(in, out [][]float32, xrun bool)

type stream interface {
	timing() (rate int, latency time.Duration)
	start() error
	close()
}

// Why a host refused a request.
var (
	errBusy     = errors.New("it is in use")
	errRate     = errors.New("it takes none of the usual sample rates")
	errChannels = errors.New("it refuses the number of channels")
	errFormat   = errors.New("it has no usable sample format")
)
