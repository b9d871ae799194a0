package offline

import (
	"errors"
	"fmt"
	"io"
	"math"

	"treadle/board/wav"
	"treadle/cmd/treadle/internal/staged"
)

// normalPeak is -0.1 dBFS, which leaves room for dither.
const normalPeak = 0.9885

// sink writes the sound. To normalize, it spools it as floats until the peak is known.
type sink struct {
	format      wav.Format
	destination io.Writer
	spool       *staged.File
	writer      *wav.Writer
	peak        float32
}

func newSink(destination io.Writer, format wav.Format, spool *staged.File) (s *sink, err error) {
	s = &sink{format: format, destination: destination, spool: spool}
	if spool != nil {
		destination, format.Encoding = spool, wav.F32
	}
	s.writer, err = wav.NewWriter(destination, format)
	return s, err
}

func (s *sink) write(channels [][]float32) error {
	peak := s.peak
	for _, channel := range channels {
		for _, x := range channel {
			if x*x > peak*peak {
				peak = max(x, -x)
			}
		}
	}
	s.peak = peak
	return s.writer.Write(channels)
}

func (s *sink) close() error {
	if err := s.writer.Close(); err != nil || s.spool == nil {
		return err
	}
	if _, err := s.spool.Seek(0, io.SeekStart); err != nil {
		return err
	}
	spooled, err := wav.NewReader(s.spool, "the spool")
	if err != nil {
		return err
	}
	out, err := wav.NewWriter(s.destination, s.format)
	if err != nil {
		return err
	}
	gain := 1.0
	if s.peak > 0 {
		gain = normalPeak / float64(s.peak)
	}
	block := newPlanes(s.format.Channels, 4096)
	for {
		frames, err := spooled.Read(block.all)
		if errors.Is(err, io.EOF) {
			return out.Close()
		} else if err != nil {
			return err
		}
		for _, channel := range block.cut(0, frames) {
			for i, x := range channel {
				channel[i] = float32(float64(x) * gain)
			}
		}
		if err := out.Write(block.view); err != nil {
			return err
		}
	}
}

func (s *sink) warning() string {
	if s.peak <= 1 || s.spool != nil || s.format.Encoding == wav.F32 {
		return ""
	}
	return fmt.Sprintf("the output went %.1f dB over full scale and was clipped; use --normalize, --format f32 or the limiter", 20*math.Log10(float64(s.peak)))
}
