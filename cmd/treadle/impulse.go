package main

import (
	"errors"
	"io"

	"treadle/board/wav"
)

// readImpulse is the firmware's WAV reader, which it may not import for itself.
func readImpulse(file io.Reader, name string, seconds float64) (rate int, channels [][]float32, warning string, err error) {
	r, err := wav.NewReader(file, name)
	if err != nil {
		return 0, nil, "", err
	}
	format := r.Format()
	most := int64(seconds * float64(format.Rate))
	if r.Frames() >= 0 {
		most = min(most, r.Frames()+1) // only reading past the end finds what is wrong with it
	}
	channels = make([][]float32, format.Channels)
	for c := range channels {
		channels[c] = make([]float32, most)
	}
	frames, err := r.Read(channels)
	if err != nil && !errors.Is(err, io.EOF) {
		return 0, nil, "", err
	}
	for c := range channels {
		channels[c] = channels[c][:frames]
	}
	return format.Rate, channels, r.Warning(), nil
}
