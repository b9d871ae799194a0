package midi

import (
	"slices"
	"testing"
	"time"
)

func TestSilenceIsALossOnlyAfterActiveSensing(t *testing.T) {
	for _, c := range []struct {
		story string
		said  map[time.Duration]string
		want  []Kind
	}{
		{"a pedal that rests", map[time.Duration]string{0: "B0 0B 00"}, nil},
		{"a battery that dies", map[time.Duration]string{0: "FE", 300 * ms: "FE"}, []Kind{Lost}},
		{"and is changed", map[time.Duration]string{0: "FE", 2500 * ms: "FE"}, []Kind{Lost, Back}},
		{"for a pedal that makes no promise", map[time.Duration]string{0: "FE", 1200 * ms: "C0 01"}, []Kind{Lost, Back}},
		{"any byte keeps it alive", map[time.Duration]string{0: "FE", 900 * ms: "F0", 1800 * ms: "01", 2700 * ms: "F7"}, nil},
	} {
		var got []Kind
		s := &seat{out: func(e Event) { got = append(got, e.Kind) }}
		for at, start := time.Duration(0), time.Now(); at <= 3*time.Second; at += 100 * ms {
			if data, ok := c.said[at]; ok {
				s.feel(unhex(data), start.Add(at))
			}
			s.checkPulse(start.Add(at))
		}
		if !slices.Equal(got, c.want) {
			t.Errorf("%s: %v, want %v", c.story, got, c.want)
		}
	}
}
