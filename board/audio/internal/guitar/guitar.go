// Package guitar stands in for a card's inputs with a looped WAV file or the
// built-in riff. A goroutine reads and resamples a little ahead, so the audio
// thread only copies, and memory does not depend on the file's length.
package guitar

import (
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"sync/atomic"

	"treadle/board/audio/internal/riff"
	"treadle/board/internal/resample"
	"treadle/board/wav"
)

// Guitar is an endless recording. It serves one Feed at a time.
type Guitar struct {
	read           resample.Source
	channels, rate int
	file           *os.File
	warning        atomic.Pointer[string]
}

// Open loops the WAV file at path, or plays the riff if path is empty.
func Open(path string) (*Guitar, error) {
	if path == "" {
		return &Guitar{read: riff.New().Read, channels: 1, rate: riff.Rate}, nil
	}
	// Opening a named pipe would wait for its writer.
	if info, err := os.Stat(path); path == "-" || err == nil && !info.Mode().IsRegular() {
		return nil, fmt.Errorf("cannot loop %q, which is not a plain file; give --play a WAV file", path)
	}
	file, err := os.Open(path)
	if cause := new(fs.PathError); errors.As(err, &cause) {
		return nil, fmt.Errorf("cannot play %q: %w; give --play a WAV file", path, cause.Err)
	}
	recording, err := wav.NewReader(file, path)
	if err == nil && recording.Frames() == 0 {
		err = fmt.Errorf("%q holds no sound; give --play another WAV file", path)
	}
	if err != nil {
		file.Close()
		return nil, err
	}
	g := &Guitar{file: file, channels: recording.Format().Channels, rate: recording.Format().Rate}
	g.read = func(planes [][]float32) (int, error) { return g.loop(recording, planes), nil }
	return g, nil
}

// loop reads on past the end. A file that fails gives silence and a warning.
func (g *Guitar) loop(recording *wav.Reader, planes [][]float32) int {
	n, err := recording.Read(planes)
	if errors.Is(err, io.EOF) {
		if warning := recording.Warning(); warning != g.Warning() {
			g.warn(warning)
		}
		if err = recording.Rewind(); err == nil {
			n, err = recording.Read(planes)
		}
	}
	if err == nil {
		return n
	}
	if !errors.Is(err, io.EOF) {
		g.warn(err.Error())
	}
	for _, plane := range planes {
		clear(plane)
	}
	return len(planes[0])
}

func (g *Guitar) warn(text string) { g.warning.Store(&text) }

// Warning says what is wrong with the file, if anything. Any goroutine may ask.
func (g *Guitar) Warning() string {
	if text := g.warning.Load(); text != nil {
		return *text
	}
	return ""
}

// Channels is the number of inputs that the guitar stands in for.
func (g *Guitar) Channels() int { return g.channels }

// Close releases the file.
func (g *Guitar) Close() {
	if g.file != nil {
		g.file.Close()
	}
}
