//go:build cgo

package audio

/*
#include <stdio.h>

// ALSA, JACK and PortAudio print their probing through C's stderr. Go writes
// to descriptor 2 directly, so the pedal's own messages are untouched.
static void hush(void) {
#if defined(__GLIBC__) || defined(__APPLE__)
	FILE *null = fopen("/dev/null", "we");
	if (null) stderr = null;
#endif
}
*/
import "C"

import (
	"errors"
	"math"
	"os"
	"sync"
	"time"

	"github.com/gordonklaus/portaudio"
)

// portAudio is the real sound system. PortAudio's state belongs to the whole
// process, so only one may be scanning or playing at a time.
type portAudio struct {
	devices     []*portaudio.DeviceInfo
	initialised bool
}

func systemHost() (host, error) {
	prepareLibraries()
	return new(portAudio), nil
}

var prepareLibraries = sync.OnceFunc(func() {
	os.Setenv("JACK_NO_START_SERVER", "1")
	if os.Getenv("TREADLE_AUDIO_DEBUG") == "" {
		C.hush()
	}
})

// skipLowStreamNumbers uses up the binding's first stream numbers. It passes
// them to C as pointers, and the Go runtime aborts if it meets one from 1 to 4095.
var skipLowStreamNumbers = sync.OnceFunc(func() {
	for range 4096 {
		_, _ = portaudio.OpenStream(portaudio.StreamParameters{})
	}
})

func (p *portAudio) scan(convert bool) ([]device, error) {
	p.release()
	if convert && os.Getenv("PA_ALSA_PLUGHW") == "" {
		os.Setenv("PA_ALSA_PLUGHW", "1")
		defer os.Unsetenv("PA_ALSA_PLUGHW")
	}
	err := portaudio.Initialize()
	if err != nil {
		return nil, err
	}
	p.initialised = true
	if p.devices, err = portaudio.Devices(); err != nil {
		return nil, err
	}
	devices := make([]device, len(p.devices))
	for i, d := range p.devices {
		devices[i] = device{
			index: i, name: d.Name, system: d.HostApi.Type.String(),
			inputs: d.MaxInputChannels, outputs: d.MaxOutputChannels, rate: int(d.DefaultSampleRate),
		}
	}
	return devices, nil
}

func (p *portAudio) release() {
	if p.initialised {
		_ = portaudio.Terminate()
		p.initialised = false
	}
}

func (p *portAudio) open(r request, each process) (stream, error) {
	skipLowStreamNumbers()
	// A card's own noise dithers its 16 bits, and silence should stay silent.
	params := portaudio.StreamParameters{SampleRate: float64(r.rate), Flags: portaudio.DitherOff}
	// PortAudio gives ALSA a ring of the latency plus one period. It rounds down, hence
	// the half frame. The period is a part of the latency plus FramesPerBuffer. JACK
	// ignores all this.
	latency := span((r.periods-1)*r.buffer, r.rate) + span(1, 2*r.rate)
	parts := r.periods - 1
	if r.exact {
		params.FramesPerBuffer, parts = r.buffer, r.periods
	}
	divideLatencyBy(parts)
	params.Output = portaudio.StreamDeviceParameters{Device: p.devices[r.out.index], Channels: r.outputs, Latency: latency}
	if r.inputs > 0 {
		params.Input = portaudio.StreamDeviceParameters{Device: p.devices[r.in.index], Channels: r.inputs, Latency: latency}
	}
	const xruns = portaudio.InputUnderflow | portaudio.InputOverflow | portaudio.OutputUnderflow | portaudio.OutputOverflow
	s, err := portaudio.OpenStream(params, func(in, out [][]float32, _ portaudio.StreamCallbackTimeInfo, flags portaudio.StreamCallbackFlags) {
		each(in, out, flags&xruns != 0)
	})
	switch {
	case err == nil:
		return portAudioStream{s, params.Output.Device.HostApi.Type == portaudio.JACK}, nil
	case errors.Is(err, portaudio.DeviceUnavailable):
		return nil, errBusy
	case errors.Is(err, portaudio.InvalidSampleRate):
		return nil, errRate
	case errors.Is(err, portaudio.InvalidChannelCount):
		return nil, errChannels
	case errors.Is(err, portaudio.SampleFormatNotSupported):
		return nil, errFormat
	}
	return nil, err
}

type portAudioStream struct {
	*portaudio.Stream
	jack bool
}

func (s portAudioStream) timing() (int, time.Duration) {
	info := s.Info()
	var total time.Duration
	for _, latency := range []time.Duration{info.InputLatency, info.OutputLatency} {
		// For a JACK port that declares none, PortAudio's subtraction wraps round to hours.
		if latency < time.Minute {
			total += latency
		}
	}
	return int(math.Round(info.SampleRate)), total
}

func (s portAudioStream) start() error { return s.Start() }

// close aborts the stream: stopping would wait for a card that may be gone to
// play what is queued.
func (s portAudioStream) close() {
	aborted := make(chan struct{})
	go func() {
		defer close(aborted)
		_ = s.Abort()
	}()
	for {
		select {
		case <-aborted:
			_ = s.Close()
			return
		case <-time.After(20 * time.Millisecond):
			if s.jack {
				repeatJACKFarewell()
			}
		}
	}
}
