// Package offline streams files through the firmware's Render.
package offline

import (
	"context"
	"io"
	"os"
	"path/filepath"

	"treadle/board/wav"
	"treadle/cmd/treadle/internal/staged"
	"treadle/firmware"
)

// Job is one render. Empty paths are left out, and In and Out may be "-".
type Job struct {
	firmware.Setup
	In, Out, MIDI, Voice, Trace, Plot string
	Buffer                            int
	Channels                          int           // of the output; 0 keeps the input's
	Encoding                          *wav.Encoding // nil keeps the input's
	Normalize                         bool

	Stdin            io.Reader
	Stdout, Progress io.Writer
}

// Run renders. Unless it succeeds, every existing file is as it was.
func (j *Job) Run(ctx context.Context) (warnings []string, err error) {
	var files outputs
	defer files.discard()
	if err := files.create(j); err != nil {
		return nil, err
	}
	// A pipe can block a read for ever, and an interrupt must still clean up.
	type result struct {
		warnings []string
		err      error
	}
	done := make(chan result, 1)
	go func() {
		warnings, err := j.play(ctx, &files)
		done <- result{warnings, err}
	}()
	select {
	case <-ctx.Done():
		return nil, ctx.Err()
	case r := <-done:
		// The interrupt that ended a pipe early must not pass for the end of the recording.
		if err = r.err; err == nil {
			err = ctx.Err()
		}
		if err != nil {
			return nil, err
		}
		return r.warnings, staged.Commit(files.trace, files.plot, files.sound)
	}
}

// outputs is the job's files while they are being written. Any may be nil.
type outputs struct{ sound, trace, plot, spool *staged.File }

func (o *outputs) create(j *Job) (err error) {
	open := func(path string) (file *staged.File) {
		if err == nil && path != "" {
			file, err = staged.Create(path)
		}
		return file
	}
	// Beside the output there is room for it; the temporary folder may be memory.
	spoolIn := os.TempDir()
	if j.Out != "-" {
		o.sound = open(j.Out)
		if old, err := os.Stat(j.Out); err != nil || old.Mode().IsRegular() {
			spoolIn = filepath.Dir(j.Out)
		}
	}
	o.trace, o.plot = open(j.Trace), open(j.Plot)
	if j.Normalize {
		o.spool = open(filepath.Join(spoolIn, ".treadle-spool")) // never committed
	}
	return err
}

func (o *outputs) discard() {
	for _, file := range []*staged.File{o.sound, o.trace, o.plot, o.spool} {
		file.Discard()
	}
}
