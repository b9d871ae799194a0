package wav

import (
	"io"
	"os/exec"
	"strings"
	"testing"
)

func TestWhatCannotBeReadIsRefusedByName(t *testing.T) {
	const convert = "ffmpeg -i take.wav "
	for _, c := range []struct{ file, cause, mend string }{
		{"fLaC\x00\x00\x00\x22\x10\x00\x10\x00", "FLAC", convert + "-c:a pcm_s24le take-converted.wav"},
		{"ID3\x04\x00\x00\x00\x00\x00\x02..fLaC\x00\x00\x00\x22\x10\x00\x10\x00", "FLAC", convert},
		{"FORM\x00\x00\x10\x00AIFFCOMM", "AIFF", convert},
		{"ID3\x04\x00\x00\x00\x00\x00\x02..\xff\xfb\x90\x00", "MP3", convert},
		{"\xff\xfb\x90\x64\x00\x00\x00\x00\x00\x00\x00\x00", "MP3", convert},
		{"\xff\xf1\x50\x80\x00\x00\x00\x00\x00\x00\x00\x00", "AAC", convert},
		{"OggS\x00\x02\x00\x00\x00\x00\x00\x00", "Ogg", convert},
		{"\x00\x00\x00\x1cftypM4A ", "M4A", convert},
		{"\xff\xfen\x00o\x00t\x00e\x00s\x00", "not a WAV", convert},
		{"MThd\x00\x00\x00\x06\x00\x01\x00\x02", "MIDI", "--midi"},
		{"", "empty", "give a WAV"},
		{"RIFF\x00\x00", "ends before", "export it again"},
		{riff(mono16), "ends before", "export it again"},
		{riff(chunk(le, "fmt ", "short"), data16), "fmt chunk", "export it again"},
		{riff(fmtChunk(le, 1, 0, 48000, 2, 16), data16), "no channels", "export it again"},
		{riff(fmtChunk(le, 0x11, 1, 48000, 1, 4), data16), "IMA ADPCM", convert},
		{riff(fmtChunk(le, 0x55, 1, 48000, 1, 0), data16), "MP3", convert},
		{riff(fmtChunk(le, 3, 1, 48000, 2, 16), data16), "16-bit", convert},
		{riff(fmtChunk(le, 1, 9, 48000, 2, 16), data16), "9 channels and the limit is 8", "pan=stereo"},
		{riff(fmtChunk(le, 1, 1, 7999, 2, 16), data16), "7999 Hz", "-ar 48000"},
		{riff(fmtChunk(le, 1, 1, 1<<31, 2, 16), data16), "2147483648 Hz", "-ar 48000"},
	} {
		_, err := NewReader(strings.NewReader(c.file), "take.wav")
		if err == nil || !strings.Contains(err.Error(), c.cause) || !strings.Contains(err.Error(), c.mend) {
			t.Errorf("%q: got %v, want %q and %q", c.file, err, c.cause, c.mend)
		}
	}
}

type endless byte

func (e endless) Read(p []byte) (int, error) {
	for i := range p {
		p[i] = byte(e)
	}
	return len(p), nil
}

func TestAnEndlessStreamWithNoSoundIsRefused(t *testing.T) {
	for _, filler := range []endless{0, 'y'} {
		if _, err := NewReader(io.MultiReader(strings.NewReader(riff()), filler), "-"); err == nil || !strings.Contains(err.Error(), "no sound") {
			t.Errorf("filled with %d: %v", filler, err)
		}
	}
}

func TestTheSuggestedCommandKeepsAnyNameAsText(t *testing.T) {
	for name, want := range map[string]string{
		"Take 1 (é).flac":    "Take 1 (é).flac",
		"it's $(echo x);*.x": "it's $(echo x);*.x",
		"two\nlines'\\.mp3":  "two\nlines'\\.mp3",
		"-y.flac":            "./-y.flac",
		"concat:a.flac":      "./concat:a.flac",
	} {
		_, err := NewReader(strings.NewReader("fLaC"), name)
		_, command, _ := strings.Cut(err.Error(), "convert it with: ")
		// A function stands in for ffmpeg, and shows what the shell made of the command.
		got, shellErr := exec.Command("bash", "-c", `ffmpeg() { printf '%s|%s' "$#" "$2"; }; `+command).Output()
		if shellErr != nil || string(got) != "5|"+want || strings.Contains(err.Error(), "\n") {
			t.Errorf("%q: %q gave %q (%v)", name, command, got, shellErr)
		}
	}
}
