package offline

import (
	"context"
	"errors"
	"fmt"
	"io"
	"os"
	"path/filepath"

	"treadle/board/wav"
	"treadle/firmware"
)

func (j *Job) play(ctx context.Context, files *outputs) ([]string, error) {
	source := j.Stdin
	if j.In != "-" {
		file, err := os.Open(j.In)
		if err != nil {
			return nil, err
		}
		defer file.Close()
		source = file
	}
	guitar, err := wav.NewReader(source, j.In)
	if err != nil {
		return nil, err
	}
	format := guitar.Format()
	if j.Encoding != nil {
		format.Encoding = *j.Encoding
	}
	inputs := format.Channels
	if j.Channels != 0 && inputs > j.Channels {
		return nil, fmt.Errorf("%s has %d channels, which is more than --channels %d; leave that out to keep them all", j.In, inputs, j.Channels)
	}
	format.Channels = max(inputs, j.Channels)
	singer, err := openSinger(j.Voice, format.Rate)
	if err != nil {
		return nil, err
	}
	defer singer.close()
	pedal, err := firmware.NewRender(j.Setup, j.MIDI, format.Rate, format.Channels, singer != nil)
	if err != nil {
		return nil, err
	}

	destination := j.Stdout
	if files.sound != nil {
		destination = files.sound
	}
	sound, err := newSink(destination, format, files.spool)
	if err != nil {
		return nil, j.cannotWrite(err)
	}
	watcher := newWatcher(pedal, format, files)
	progress := newProgress(j.Progress, guitar.Frames())
	defer progress.clear()

	// Files move in large blocks whatever the engine's buffer.
	block := j.Buffer * (1 + 4096/j.Buffer)
	in, out := newPlanes(inputs, block), newPlanes(format.Channels, block)
	for ctx.Err() == nil {
		frames, err := guitar.Read(in.all)
		if errors.Is(err, io.EOF) {
			break
		} else if err != nil {
			return nil, err
		}
		voice, err := singer.sing(frames)
		if err != nil {
			return nil, err
		}
		for at := 0; at < frames; {
			end := at + watcher.before(min(j.Buffer-at%j.Buffer, frames-at))
			pedal.Process(in.cut(at, end), out.cut(at, end), voice[min(at, len(voice)):min(end, len(voice))])
			watcher.after(in.all[0][at:end], out.all[0][at:end])
			at = end
		}
		if err := sound.write(out.cut(0, frames)); err != nil {
			return nil, j.cannotWrite(err)
		}
		progress.add(frames)
	}
	if err := ctx.Err(); err != nil {
		return nil, err
	}
	if err := sound.close(); err != nil {
		return nil, j.cannotWrite(err)
	}
	warnings := append(pedal.Warnings(), guitar.Warning(), singer.warning(), sound.warning())
	return warnings, watcher.finish(j, fmt.Sprintf("%s through %s", filepath.Base(j.In), pedal.Preset()))
}

func (j *Job) cannotWrite(err error) error { return cannotWrite(j.Out, err) }

// cannotWrite names the user's file, not the hidden one that stands in for it.
func cannotWrite(path string, err error) error {
	if hidden := new(os.PathError); errors.As(err, &hidden) {
		err = hidden.Err
	}
	return fmt.Errorf("cannot write %s: %w", path, err)
}

// planes is a block of every channel, and a view of part of it.
type planes struct{ all, view [][]float32 }

func newPlanes(channels, frames int) planes {
	p := planes{make([][]float32, channels), make([][]float32, channels)}
	for c := range p.all {
		p.all[c] = make([]float32, frames)
	}
	return p
}

func (p planes) cut(from, to int) [][]float32 {
	for c := range p.all {
		p.view[c] = p.all[c][from:to]
	}
	return p.view
}

// singer is the voice file, followed by silence. A nil one is no voice.
type singer struct {
	file    *os.File
	reader  *wav.Reader
	mono    *wav.Mono
	samples []float32
}

func openSinger(path string, rate int) (*singer, error) {
	if path == "" {
		return nil, nil
	}
	file, err := os.Open(path)
	if err != nil {
		return nil, err
	}
	reader, err := wav.NewReader(file, path)
	if err != nil {
		file.Close()
		return nil, err
	}
	return &singer{file: file, reader: reader, mono: wav.NewMono(reader, rate)}, nil
}

func (s *singer) sing(frames int) ([]float32, error) {
	if s == nil {
		return nil, nil
	}
	if cap(s.samples) < frames {
		s.samples = make([]float32, frames)
	}
	n, err := s.mono.Read(s.samples[:frames])
	if errors.Is(err, io.EOF) {
		err = nil
	}
	clear(s.samples[n:frames])
	return s.samples[:frames], err
}

func (s *singer) warning() string {
	if s == nil {
		return ""
	}
	return s.reader.Warning()
}

func (s *singer) close() {
	if s != nil {
		s.file.Close()
	}
}
