package offline

import (
	"bufio"
	"strconv"

	"treadle/board/wav"
	"treadle/cmd/treadle/internal/plot"
	"treadle/firmware"
)

// watcher looks at the pedal each millisecond, for the trace and the plot.
type watcher struct {
	pedal  *firmware.Render
	rate   int64
	files  *outputs
	trace  *bufio.Writer
	take   *plot.Take
	frame  int64
	rows   int64
	moment firmware.Moment
}

func newWatcher(pedal *firmware.Render, format wav.Format, files *outputs) *watcher {
	w := &watcher{pedal: pedal, rate: int64(format.Rate), files: files}
	if files.trace != nil {
		w.trace = bufio.NewWriterSize(files.trace, 1<<16)
		_, _ = w.trace.WriteString("time,sweep,frequency_hz,volume,mode\n") // Flush reports any error
	}
	if files.plot != nil {
		w.take = plot.NewTake(format.Rate)
	}
	return w
}

// before returns how many of the next frames may be played before it must look again.
func (w *watcher) before(frames int) int {
	if w.trace == nil && w.take == nil {
		return frames
	}
	if w.frame == w.nextRow() {
		if w.moment = w.pedal.Moment(); w.trace != nil {
			w.writeRow()
		}
		w.rows++
	}
	return min(frames, int(w.nextRow()-w.frame))
}

func (w *watcher) nextRow() int64 { return (w.rows*w.rate + 500) / 1000 }

func (w *watcher) writeRow() {
	row := w.trace.AvailableBuffer()
	row = append(strconv.AppendFloat(row, float64(w.rows)/1000, 'f', 3, 64), ',')
	row = append(strconv.AppendFloat(row, w.moment.Sweep, 'f', 6, 64), ',')
	row = append(strconv.AppendFloat(row, w.moment.Hz, 'f', 2, 64), ',')
	row = append(strconv.AppendFloat(row, w.moment.Volume, 'f', 6, 64), ',')
	_, _ = w.trace.Write(append(append(row, w.moment.Mode...), '\n'))
}

func (w *watcher) after(in, out []float32) {
	if w.frame += int64(len(in)); w.take == nil {
		return
	}
	hz := 0.0
	if w.moment.Heard {
		hz = w.moment.Hz
	}
	w.take.Add(in, out, w.moment.Sweep, hz)
}

func (w *watcher) finish(j *Job, title string) error {
	if w.trace != nil {
		if err := w.trace.Flush(); err != nil {
			return cannotWrite(j.Trace, err)
		}
	}
	if w.take != nil {
		if err := w.take.WritePNG(w.files.plot, title); err != nil {
			return cannotWrite(j.Plot, err)
		}
	}
	return nil
}
