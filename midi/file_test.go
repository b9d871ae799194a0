package midi

import (
	"bytes"
	"cmp"
	"encoding/binary"
	"math/rand/v2"
	"os"
	"path/filepath"
	"runtime"
	"slices"
	"strings"
	"testing"
	"time"

	gomidi "gitlab.com/gomidi/midi/v2"
	"gitlab.com/gomidi/midi/v2/smf"
)

const ms = time.Millisecond

func framed(name string, order binary.AppendByteOrder, body []byte) []byte {
	return append(order.AppendUint32([]byte(name), uint32(len(body))), body...)
}

func mthd(fields string) []byte { return framed("MThd", binary.BigEndian, unhex(fields)) }
func mtrk(events string) []byte { return framed("MTrk", binary.BigEndian, unhex(events+"00 FF2F00")) }

// oneTrack has 500 ticks to the beat: a millisecond each at the default tempo.
func oneTrack(events string) []byte { return slices.Concat(mthd("0000 0001 01F4"), mtrk(events)) }

func riff(chunks ...[]byte) []byte {
	return framed("RIFF", binary.LittleEndian, append([]byte("RMID"), slices.Concat(chunks...)...))
}

var goodFiles = []struct {
	story string
	file  []byte
	want  []Timed
}{
	{"an empty track", oneTrack(""), nil},
	{"a heel, then a program", oneTrack("64 B00B00  8100 C005"), []Timed{{100 * ms, cc(11, 0)}, {228 * ms, program(5)}}},
	{"running status over a marker and SysEx",
		oneTrack("00 B00B01  01 0B02  00 FF0601 41  01 0B03  00 F002 7EF7  01 0B04  00 F701 F8  01 0B05"),
		[]Timed{{0, cc(11, 1)}, {ms, cc(11, 2)}, {2 * ms, cc(11, 3)}, {3 * ms, cc(11, 4)}, {4 * ms, cc(11, 5)}}},
	{"notes take time but are not events", oneTrack("0A 900B7F  0A 0B00  0A D00B  0A F20B0B  0A B00B09"), []Timed{{50 * ms, cc(11, 9)}}},
	{"the tempo halves, in a later track",
		slices.Concat(mthd("0001 0002 01F4"), mtrk("32 B00B01  64 B00B02"), mtrk("64 FF5103 0F4240")),
		[]Timed{{50 * ms, cc(11, 1)}, {200 * ms, cc(11, 2)}}},
	{"events at one time keep the file's order",
		slices.Concat(mthd("0001 0002 01F4"), mtrk("05 B00B09  00 0B01"), mtrk("00 C001  05 B00B05")),
		[]Timed{{0, program(1)}, {5 * ms, cc(11, 9)}, {5 * ms, cc(11, 1)}, {5 * ms, cc(11, 5)}}},
	{"SMPTE time ignores the tempo", slices.Concat(mthd("0000 0001 E728"), mtrk("00 FF5103 0F4240  64 B00B00")), []Timed{{100 * ms, cc(11, 0)}}},
	{"29.97 frames a second", slices.Concat(mthd("0000 0001 E304"), mtrk("78 B00B00")), []Timed{{1001 * ms, cc(11, 0)}}},
	{"a longer header and a maker's chunk",
		slices.Concat(mthd("0000 0001 01F4 AAAA"), framed("XFIH", binary.BigEndian, []byte("MTrk!")), mtrk("01 C001")),
		[]Timed{{ms, program(1)}}},
	{"a RIFF wrapper with a chunk of odd length first",
		riff(framed("DISP", binary.LittleEndian, []byte("odd")), []byte{0}, framed("data", binary.LittleEndian, oneTrack("01 C001"))),
		[]Timed{{ms, program(1)}}},
	{"padding after the last track", append(oneTrack("01 C001"), bytes.Repeat([]byte{0x1A}, 21)...), []Timed{{ms, program(1)}}},
	{"a track that the header did not count", append(oneTrack("02 C001"), mtrk("01 C002")...), []Timed{{ms, program(2)}, {2 * ms, program(1)}}},
	{"no end of track", append(mthd("0000 0001 01F4"), framed("MTrk", binary.BigEndian, unhex("01 C001"))...), []Timed{{ms, program(1)}}},
	{"times beyond any recording do not wrap",
		slices.Concat(mthd("0000 0001 0001"), mtrk("00 FF5103 FFFFFF"+strings.Repeat("FFFFFF7F 900101", 9)+"00 C001")),
		[]Timed{{endOfTime, program(1)}}},
}

func TestFilesAsSequencersWriteThem(t *testing.T) {
	path := filepath.Join(t.TempDir(), "take.mid")
	for _, c := range goodFiles {
		if err := os.WriteFile(path, c.file, 0o600); err != nil {
			t.Fatal(err)
		}
		if got, err := ReadFile(path); err != nil || !slices.Equal(got, c.want) {
			t.Errorf("%s: got %v, %v; want %v", c.story, got, err, c.want)
		}
	}
}

func TestBadFilesAreRefusedCheaply(t *testing.T) {
	for _, c := range []struct {
		file []byte
		want string
	}{
		{nil, "empty"},
		{[]byte("cc = 11\n"), "not a MIDI file"},
		{[]byte("RIFF\x24\x00\x00\x00WAVEfmt "), "not a MIDI file"},
		{mthd("0000"), "header has 2 bytes"},
		{append(mthd("0002 0001 01F4"), mtrk("")...), "type 2"},
		{append(mthd("0000 0001 0000"), mtrk("")...), "division is 0"},
		{append(mthd("0000 0001 E700"), mtrk("")...), "division is 0"},
		{append(mthd("0000 0001 8004"), mtrk("")...), "SMPTE rate of 128"},
		{append(mthd("0001 FFFF 01F4"), mtrk("")...), "cut short at track 2 of 65535"},
		{append(mthd("0000 0001 01F4"), "MTrk\xFF\xFF\xFF\xFF"...), "cut short at track 1 of 1"},
		{riff([]byte("data\xFF\xFF\xFF\xFF")), "cut short in its RIFF wrapper"},
		{oneTrack("00 F0 FFFFFF7F"), "track 1 is cut short"},
		{oneTrack("00 FF01 FFFFFF7F"), "track 1 is cut short"},
		{oneTrack("8080808000 C001"), "more than four bytes"},
		{oneTrack("00 0B7F"), "before any status"},
		{oneTrack("00 B00BC0 05"), "status byte C0 inside"},
		{oneTrack("00 FF5103 000000"), "tempo of nothing"},
	} {
		var before, after runtime.MemStats
		runtime.ReadMemStats(&before)
		_, err := parseFile(c.file, Kind.basic)
		runtime.ReadMemStats(&after)
		if err == nil || !strings.Contains(err.Error(), c.want) {
			t.Errorf("% X: got %v, want %q", c.file, err, c.want)
		}
		if used := after.TotalAlloc - before.TotalAlloc; used > 1<<20 {
			t.Errorf("% X: allocated %d bytes", c.file, used)
		}
	}
}

func TestEveryCutOfAFileIsNoticed(t *testing.T) {
	bare := slices.Concat(mthd("0001 0002 01F4"), mtrk("00 FF5103 0F4240  00 F002 7EF7"), mtrk("8100 B00B01  01 0B02"))
	for whole, magic := range map[string]int{string(bare): 4, string(riff(framed("data", binary.LittleEndian, bare))): 12} {
		for n := magic; n < len(whole); n++ {
			if _, err := parseFile([]byte(whole[:n]), Kind.basic); err == nil || !strings.Contains(err.Error(), "cut short") {
				t.Errorf("%s cut to %d of %d bytes: got %v", whole[:4], n, len(whole), err)
			}
		}
	}
}

func TestTheLimitIsSixteenMiB(t *testing.T) {
	path := filepath.Join(t.TempDir(), "long.mid")
	if _, err := ReadFile(path); err == nil || strings.Count(err.Error(), path) != 1 {
		t.Errorf("a missing file: got %v", err)
	}
	if err := os.WriteFile(path, oneTrack("01 C001"), 0o600); err != nil {
		t.Fatal(err)
	}
	for size, refused := range map[int64]bool{16 << 20: false, 16<<20 + 1: true} {
		if err := os.Truncate(path, size); err != nil {
			t.Fatal(err)
		}
		if _, err := ReadFile(path); (err != nil) != refused || refused && !strings.Contains(err.Error(), "16 MiB") {
			t.Errorf("%d bytes: got %v", size, err)
		}
	}
}

// gomidi writes the files, and time is added up tick by tick.
func TestRandomSongsKeepTheirTime(t *testing.T) {
	for seed := range uint64(100) {
		dice := rand.New(rand.NewPCG(seed, 0))
		division := 24 + dice.IntN(960)
		file := smf.NewSMF1()
		file.TimeFormat, file.NoRunningStatus = smf.MetricTicks(division), seed%2 == 0
		tempos := map[int]int{0: 500000}
		var want []Timed // At is in ticks
		for range 1 + dice.IntN(4) {
			var track smf.Track
			for tick := 0; tick < 5000; {
				delta := dice.IntN(3) * dice.IntN(150)
				tick += delta
				e := Event{Kind: ControlChange, Channel: uint8(1 + dice.IntN(2)), Number: uint8(dice.IntN(128)), Value: uint8(dice.IntN(128))}
				switch dice.IntN(6) {
				case 0:
					beat := 200000 + dice.IntN(2000000)
					tempos[tick] = beat
					track.Add(uint32(delta), []byte{0xFF, 0x51, 3, byte(beat >> 16), byte(beat >> 8), byte(beat)})
				case 1:
					track.Add(uint32(delta), gomidi.NoteOn(0, e.Number, e.Value))
				case 2:
					track.Add(uint32(delta), gomidi.SysEx(make([]byte, 1+dice.IntN(300))))
				default:
					track.Add(uint32(delta), gomidi.ControlChange(e.Channel-1, e.Number, e.Value))
					want = append(want, Timed{time.Duration(tick), e})
				}
			}
			track.Close(0)
			if err := file.Add(track); err != nil {
				t.Fatal(err)
			}
		}
		var data bytes.Buffer
		if _, err := file.WriteTo(&data); err != nil {
			t.Fatal(err)
		}
		got, err := parseFile(data.Bytes(), Kind.basic)
		if err != nil || len(got) != len(want) {
			t.Fatalf("seed %d: %d events, %v; want %d", seed, len(got), err, len(want))
		}
		slices.SortStableFunc(want, byTime)
		tick, beat, microseconds := 0, 0, 0.0
		for i, w := range want {
			for ; tick < int(w.At); tick++ {
				beat = cmp.Or(tempos[tick], beat)
				microseconds += float64(beat) / float64(division)
			}
			if at := time.Duration(microseconds * 1000); got[i].Event != w.Event || (got[i].At-at).Abs() > time.Microsecond {
				t.Fatalf("seed %d, event %d: got %v at %v, want %v at %v", seed, i, got[i].Event, got[i].At, w.Event, at)
			}
		}
	}
}

func checkAnyFile(t *testing.T, data []byte) {
	t.Helper()
	events, err := parseFile(data, Kind.basic)
	if err != nil && (events != nil || strings.Contains(err.Error(), "\n")) {
		t.Fatalf("% X: got %v and %q", data, events, err)
	}
	if !slices.IsSortedFunc(events, byTime) {
		t.Fatalf("% X: out of order: %v", data, events)
	}
	for _, e := range events {
		if e.At < 0 || e.Channel > 16 || e.Number > 127 || e.Value > 127 || e.Kind <= ProgramChange && e.Channel == 0 {
			t.Fatalf("% X: got %v at %v", data, e.Event, e.At)
		}
	}
}

func TestDamagedFilesGiveSoundEventsOrOneLine(t *testing.T) {
	dice := rand.New(rand.NewPCG(1, 0))
	for range 20000 {
		data := slices.Clone(goodFiles[dice.IntN(len(goodFiles))].file)
		for range 1 + dice.IntN(3) {
			data[dice.IntN(len(data))] = byte(dice.Uint32())
		}
		checkAnyFile(t, data)
	}
}

func FuzzFile(f *testing.F) {
	for _, c := range goodFiles {
		f.Add(c.file)
	}
	f.Fuzz(checkAnyFile)
}

// BenchmarkLargestFile reads 16 tracks that fill the limit and all have to be merged.
func BenchmarkLargestFile(b *testing.B) {
	track := mtrk("00 B00B00" + strings.Repeat("010B40", (maxFileSize/16-100)/3))
	data := append(mthd("0001 0010 01F4"), bytes.Repeat(track, 16)...)
	b.ReportAllocs()
	for b.Loop() {
		if _, err := parseFile(data, Kind.basic); err != nil {
			b.Fatal(err)
		}
	}
}
