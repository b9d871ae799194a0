package teach

import (
	"bytes"
	"fmt"
	"maps"
	"slices"

	"treadle/dsp/voice"
	"treadle/firmware/internal/controls"
	"treadle/firmware/internal/stage"
	"treadle/firmware/internal/words"
	"treadle/firmware/settings"
)

const calibrationFile = "calibration.toml"

func parseCalibration(path string, data []byte) (stage.Calibration, error) {
	var file struct {
		Jacks []struct {
			Name string  `toml:"name"`
			Heel float64 `toml:"heel"`
			Toe  float64 `toml:"toe"`
		} `toml:"jack"`
		Voice []struct {
			Descriptor string  `toml:"descriptor"`
			Closed     float64 `toml:"closed"`
			Open       float64 `toml:"open"`
		} `toml:"voice"`
	}
	c := stage.Calibration{Jacks: map[string]controls.Ends{}, Voice: map[string]voice.Range{}}
	return c, settings.Decode(path, data, &file, func() error {
		for i, jack := range file.Jacks {
			if jack.Heel == jack.Toe {
				return words.AtKey(fmt.Sprint("jack.", i), fmt.Errorf("heel and toe are both %g; run 'treadle calibrate'", jack.Heel))
			}
			c.Jacks[jack.Name] = controls.Ends{Heel: jack.Heel, Toe: jack.Toe}
		}
		for i, row := range file.Voice {
			if row.Closed == row.Open {
				return words.AtKey(fmt.Sprint("voice.", i), fmt.Errorf("closed and open are both %g; run 'treadle calibrate voice'", row.Open))
			}
			c.Voice[words.Fold(row.Descriptor)] = voice.Range{Closed: row.Closed, Open: row.Open}
		}
		return nil
	})
}

func calibrationTOML(c stage.Calibration) []byte {
	out := bytes.NewBufferString("format = 1\n")
	for _, name := range slices.Sorted(maps.Keys(c.Jacks)) {
		fmt.Fprintf(out, "\n[[jack]]\nname = %s\nheel = %g\ntoe = %g\n", words.Quote(name), c.Jacks[name].Heel, c.Jacks[name].Toe)
	}
	for _, name := range slices.Sorted(maps.Keys(c.Voice)) {
		fmt.Fprintf(out, "\n[[voice]]\ndescriptor = %s\nclosed = %g\nopen = %g\n", words.Quote(name), c.Voice[name].Closed, c.Voice[name].Open)
	}
	return out.Bytes()
}
