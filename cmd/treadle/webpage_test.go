package main

import (
	"errors"
	"math"
	"os"
	"strings"
	"testing"
	"time"

	"github.com/go-rod/rod/lib/input"

	"treadle/board/wav"
	"treadle/firmware/remote"
)

// webTone writes two seconds of a sine that loops without a join.
func webTone(t *testing.T, hz, level float64) string {
	samples := make([]float32, 96000)
	for i := range samples {
		samples[i] = float32(level * math.Sin(2*math.Pi*hz*float64(i)/48000))
	}
	file, err := os.CreateTemp(t.TempDir(), "*.wav")
	if err != nil {
		t.Fatal(err)
	}
	writer, err := wav.NewWriter(file, wav.Format{Rate: 48000, Channels: 1, Encoding: wav.F32})
	if err == nil {
		err = errors.Join(writer.Write([][]float32{samples}), writer.Close(), file.Close())
	}
	if err != nil {
		t.Fatal(err)
	}
	return file.Name()
}

func (w *webRig) awaitHz(want float64) {
	w.t.Helper()
	w.awaitFrame("the filter to get there", func(f remote.Frame) bool { return math.Abs(f.Hz-want) < 1 })
}

// webPeak is where the drawn curve is highest, in hertz, read off the canvas's pixels.
const webPeak = `((canvas) => {
	const {data, width} = canvas.getContext("2d").getImageData(0, 0, canvas.width, canvas.height);
	const solidAmber = (i) => data[4 * i] > 240 && data[4 * i + 2] < 70 && data[4 * i + 3] > 250;
	let first = 0;
	while (4 * first < data.length && !solidAmber(first)) first++;
	let last = first;
	while (solidAmber(last)) last++;
	return Math.round(50 * 200 ** ((first + last) / 2 % width / width));
})($("#response"))`

func TestPageWorksTheEngineAndFollowsTheFoot(t *testing.T) {
	w := newWebRig(t, "127.0.0.1:0")
	laptop := w.laptop(w.url())

	laptop.drag("#treadle", 300, 0)
	w.awaitValue("position", 1.0)
	w.awaitHz(2500)
	laptop.drag(webDial("wah.max_hz"), 0, -200)
	w.awaitHz(5000)
	laptop.press(`[data-param="wah.max_hz"] .figure`)
	laptop.answer("1850")
	w.awaitHz(1850)
	laptop.shows(webPeak, `1[789]\d\d`)
	laptop.keys(webDial("wah.mix"), input.Home, input.PageUp, input.ArrowUp)
	w.awaitValue("wah.mix", 0.11)
	laptop.keys(webDial("wah.mix"), input.End)

	w.midi(0xB0, 11, 0)
	laptop.shows(`$("#treadle").ariaValueNow`, "0")
	laptop.reads("#reading", "400 Hz")
	laptop.shows(webPeak, `(3[89]|4[01])\d`)
	w.midi(0xB0, 80, 0, 11, 127)
	laptop.reads("#stomp-mode", "Volume")
	laptop.reads("#reading", "100%")
	laptop.press("#stomp-bypass")
	w.awaitValue("bypass", true)
	laptop.reads("#reading", "Bypass")

	const shown = `["wah.bass_db", "wah.bandwidth_hz", "wah.q"].map((name) => $("[data-param='" + name + "']").checkVisibility())`
	laptop.shows(shown, "true,false,true")
	laptop.press(webChoice("wah.model", "narrow"))
	laptop.shows(shown, "false,true,false")
	laptop.press(webChoice("wah.source", "lfo"))
	w.awaitValue("wah.source", "lfo")
	laptop.press(`#others [data-block="lfo"]`)
	laptop.keys(webDial("lfo.depth"), input.Home)
	w.awaitValue("lfo.depth", 0.0)
	w.awaitValue("wah.model", "narrow")
}

func TestAPhoneScrollsSafelyAndKeepsStepWithAnother(t *testing.T) {
	w := newWebRig(t, "127.0.0.1:0")
	phone, other := w.phone(w.url()), w.phone(w.url()+"#sound")

	phone.drag("#treadle", 25, -150)
	phone.shows("scrollY > 0", "true")
	phone.press(`nav [href="#sound"]`)
	phone.find(webDial("wah.q"))
	top := phone.eval("scrollY")
	phone.drag(webDial("wah.q"), 30, -160)
	phone.shows("scrollY > "+top, "true")
	phone.press(webDial("wah.min_hz"))

	// This one is meant. It is sent last, so the others would have arrived by now.
	phone.drag(webDial("wah.mix"), -100, 12)
	w.eventually("the mix to fall", func() bool { return w.value("wah.mix").(float64) < 0.7 })
	for name, want := range map[string]float64{"position": 0.5, "wah.q": 4, "wah.min_hz": 400} {
		if got := w.value(name); got != want {
			t.Errorf("scrolling moved %s to %v", name, got)
		}
	}
	other.reads(`[data-param="wah.mix"] .figure`, phone.eval(`$('[data-param="wah.mix"] .figure').textContent`))
	other.reads("#modified", "Edited")

	w.run("preset", "save", strings.Repeat("Wide", 50))
	phone.reads("#preset", "WideWide")
	for _, tab := range []string{"play", "sound", "presets", "midi", "health"} {
		phone.press(`nav [href="#` + tab + `"]`)
		phone.shows("document.body.dataset.tab + document.documentElement.scrollWidth", tab+"360")
	}
}

func TestPageWorksTheVirtualBoardsPins(t *testing.T) {
	w := newWebRig(t, "127.0.0.1:0", "--play", webTone(t, 110, 0.995))
	laptop := w.laptop(w.url())
	laptop.reads(".meter:first-child .clip.lit", "Clip")

	laptop.press(`.footswitch[data-part="bypass"]`)
	w.awaitValue("bypass", true)
	laptop.shows(`$('#leds [data-part="bypass"] .led').ariaLabel`, "on")
	laptop.keys(`.footswitch[data-part="bypass"]`, input.Space)
	w.awaitValue("bypass", false)

	// The pot starts at half way, and takes over as it passes the preset's Q.
	laptop.drag(`#pots [data-part="q"] [role=slider]`, 0, -150)
	w.awaitValue("wah.q", 20.0)
	laptop.reads(`[data-param="wah.q"] .figure`, "20")

	laptop.find(`.footswitch[data-part="next"]`)
	laptop.eval(`$('.footswitch[data-part="next"]').focus()`)
	laptop.key(input.Space, true)
	laptop.reads("#note", "A2")
	laptop.reads("#cents", "In tune")
	laptop.key(input.Space, false)
}

func TestPageLearnsAndCalibrates(t *testing.T) {
	w := newWebRig(t, "127.0.0.1:0")
	laptop := w.laptop(w.url())

	laptop.press("#learn")
	laptop.press(webChoice("wah.model", "fir"))
	laptop.reads("#lesson", "for Wah Model")
	laptop.press("#end-lesson")
	laptop.press("#learn")
	laptop.press(webDial("wah.q"))
	var swing byte
	w.eventually("the pedal to be learnt", func() bool {
		swing += 9
		w.midi(0xB0, 20, swing&127)
		return strings.Contains(laptop.eval(`$("#bindings").textContent`), "wah.qCC20")
	})
	w.midi(0xB0, 20, 127)
	w.awaitValue("wah.q", 20.0)
	w.awaitValue("wah.model", "universal")

	laptop.press(`nav [href="#midi"]`)
	laptop.reads("#bindings", "wah.qCC20")
	w.eventually("the monitor to show it", func() bool {
		w.midi(0xB0, 11, 13)
		return strings.Contains(laptop.eval(`$("#monitor").textContent`), "channel 1 CC11 13")
	})
	laptop.press(`[aria-label="Calibrate a pedal"]`)
	laptop.press("#calibration .primary")
	laptop.reads("#calibration", "Now hold it at the toe")
	w.midi(0xB0, 11, 116)
	laptop.reads("#monitor", "CC11 116")
	laptop.press("#calibration .primary")
	laptop.reads("#calibration .success", "CC11 runs from")
	w.midi(0xB0, 11, 13)
	w.awaitValue("position", 0.0)
	w.midi(0xB0, 11, 116)
	w.awaitValue("position", 1.0)
	laptop.keys("#controller [role=slider]", input.Home)
	w.awaitValue("position", 0.0)

	laptop.press(`[aria-label="Calibrate a voice"]`)
	laptop.press("#calibration .primary")
	laptop.reads("#calibration .problem", "no voice input")
}

func TestPageSaysWhenItIsCutOffAndComesBack(t *testing.T) {
	w := newWebRig(t, "127.0.0.1:0")
	phone := w.phone(w.url() + "#health")
	phone.reads("#facts", "48 kHz, 64 frames")

	w.pullThePlug()
	phone.reads("#trouble", "No pedal is running")
	w.start("--board", "virtual", "--preset", "wahwactor")
	phone.reads("#preset", "wahwactor")
	phone.reads("#warnings", "--voice-input")
	phone.shows(`$("#trouble").hidden`, "true")

	_ = w.editor.Process.Kill()
	_ = w.editor.Wait()
	phone.reads("#trouble", "Cut off")
	w.midi(0xC0, 0)
	w.await("the pedal to play on", func(s remote.Status) bool { return playing(s) && s.Preset == "v847" })
	w.startEditor("127.0.0.1:" + w.port)
	phone.reads("#preset", "v847")
	phone.press("#next")
	w.await("the page to work again", func(s remote.Status) bool { return s.Preset != "v847" })
}

// webEavesdrop puts an analyser beside the loudspeaker.
const webEavesdrop = `(() => {
	const connect = AudioNode.prototype.connect;
	AudioNode.prototype.connect = function (to) {
		if (window.ear?.context !== this.context) window.ear = new AnalyserNode(this.context, {fftSize: 4096, smoothingTimeConstant: 0});
		connect.call(this, ear);
		return connect.call(this, to);
	};
})()`

// webHeard is the loudest frequency to the nearest 50 Hz, and the peak level.
const webHeard = `((spectrum, wave) => {
	ear.getFloatFrequencyData(spectrum);
	ear.getFloatTimeDomainData(wave);
	const hz = spectrum.indexOf(Math.max(...spectrum)) * ear.context.sampleRate / 4096;
	return 50 * Math.round(hz / 50) + " Hz at " + Math.max(...wave).toFixed(2);
})(new Float32Array(2048), new Float32Array(4096))`

func TestAPhoneOnTheVenuesNetworkNeedsTheLinkAndThenHearsThePedal(t *testing.T) {
	w := newWebRig(t, "0.0.0.0:0", "--play", webTone(t, 750, 0.25), "--set", "bypass=on")
	address := "http://" + webLANName + ":" + w.port + "/"

	stranger := w.phone(address)
	stranger.reads("body", "This pedal is locked")
	stranger.open(address + "?secret=" + strings.Repeat("A", 26))
	stranger.reads("body", "This pedal is locked")

	old := w.secret()
	player := w.phone(address + "?secret=" + old)
	player.reads("#preset", "v847")
	player.shows("[location.search, document.cookie, isSecureContext]", ",,false")
	player.eval(webEavesdrop)
	player.press("#listen")
	player.shows(webHeard, "750 Hz at 0.25")

	if said := w.run("web", "--listen", ":"+w.port, "--new-secret"); strings.Contains(said, w.secret()) {
		t.Errorf("the new secret went down a pipe: %s", said)
	}
	player.reads("#trouble", "new secret")
	player.shows(`fetch("api/set", {method: "POST", body: '{"set": ["bypass=off"]}'}).then((reply) => reply.status)`, "401")
	if w.value("bypass") != true {
		t.Error("the old secret changed the pedal")
	}
	player.open(address + "?secret=" + w.secret())
	player.press("#stomp-bypass")
	w.awaitValue("bypass", false)

	if log := w.said.String(); strings.Contains(log, old) || strings.Contains(log, w.secret()) {
		t.Errorf("a secret is in the log: %s", log)
	}
}

func TestPageShowsTheBoardsScreenAndTurnsItsEncoder(t *testing.T) {
	w := newWebRig(t, "127.0.0.1:0")
	laptop := w.laptop(w.url())
	const drawn = `$("#lcd-picture").toDataURL()`
	// The canvas must hold the very picture that the editor decoded from the bus.
	const faithful = `(async (shown) => {
		const picture = await createImageBitmap(await (await fetch("api/screen")).blob());
		const copy = Object.assign(document.createElement("canvas"), {width: picture.width, height: picture.height});
		copy.getContext("2d").drawImage(picture, 0, 0);
		return [shown.checkVisibility(), shown.width, copy.toDataURL() === shown.toDataURL()];
	})($("#lcd-picture"))`
	laptop.shows(faithful, "true,320,true")
	laptop.eval("window.before = " + drawn)

	laptop.press("#encoder-right")
	laptop.shows(drawn+" !== before", "true")
	laptop.keys("#encoder-push", input.ArrowRight, input.ArrowRight, input.ArrowLeft)
	// A screen reader's click, which no slow machine can stretch into a hold.
	laptop.eval(`$("#encoder-push").click()`)
	w.await("the second preset on", func(s remote.Status) bool { return s.Preset == "boutique" })

	laptop.visit("health", "settings")
	laptop.choose(webSetting("screen")+" select", "ssd1306")
	laptop.press("#screen-settings .primary")
	laptop.shows(faithful, "true,128,true")
	laptop.look("laptop-oled")
	laptop.choose(webSetting("screen")+" select", "none")
	laptop.press("#screen-settings .primary")
	laptop.shows(`$("#lcd").hidden`, "true")
}

const webBigSong = `name = "Big song"
comp.enabled = true
wah.model = "circuit"
drive.enabled = true
delay.enabled = true
reverb.enabled = true
output.level_db = -3
assign1 = { target = "delay.level", heel = 0.1, toe = 0.6 }
scene = [{ name = "Verse", set = { "drive.enabled" = false } }, { name = "Chorus" }, { name = "Solo", set = { "output.level_db" = 0 } }]
`

// TestPageFitsAPhoneWhateverTheNames also takes the manual's pictures.
func TestPageFitsAPhoneWhateverTheNames(t *testing.T) {
	w := newWebRig(t, "127.0.0.1:0")
	w.write("song.toml", webBigSong)
	w.write("set.toml", "name = 'Friday'\nsong = [{ title = 'Opener', preset = 'Big song', tempo = 132 }, "+
		"{ title = 'Slow one', preset = 'swells' }, { title = 'Rockabilly', preset = 'slapback', tempo = 176 }]")
	w.run("preset", "import", "song.toml")
	if *webPictures != "" {
		w.run("preset", "load", "Big song")
		laptop := w.device(w.url(), 1366, 840, false)
		laptop.reads("#preset", "Big song")
		time.Sleep(4 * time.Second) // for the scope to fill
		laptop.look("editor")
		laptop.open("about:blank")
	}
	w.run("setlist", "import", "set.toml")
	w.run("setlist", "use", "Friday")
	phone := w.phone(w.url())
	phone.reads("#song", "Opener")
	for _, page := range []string{"setlists", "sound", "play"} {
		phone.eval(`location.hash = "` + page + `"`)
		phone.shows("document.body.dataset.page", page)
		phone.look("editor-" + page)
	}

	wide := strings.Repeat("W", 60)
	w.run("scene", "add", wide)
	w.run("preset", "save", wide)
	w.write("set.toml", strings.ReplaceAll("name = 'N'\nsong = [{ title = 'N', preset = 'N', scene = 'N' }]", "N", wide))
	w.run("setlist", "import", "set.toml")
	w.run("setlist", "use", wide)
	w.write(wide+".nam", oneCell)
	w.run("amp", "import", wide+".nam")
	phone.reads("#song", wide)
	for _, page := range [][2]string{
		{"play", "#song"}, {"sound", "#scene-keys"}, {"presets", "#preset-list"}, {"scenes", "#scene-list"}, {"library", "#amp-list"}, {"setlists", "#setlist"},
		{"midi", "#bindings"}, {"health", "#facts"}, {"settings", "#card-settings .setting"}, {"wireless", "#hotspot .problem"}, {"backup", "#back-up"},
	} {
		phone.eval(`location.hash = "` + page[0] + `"`)
		phone.shows(`$('`+page[1]+`').checkVisibility() && $('`+page[1]+`').textContent`, `.*\w{6}.*`)
		phone.shows(`[document.body.dataset.page, document.documentElement.scrollWidth <= document.documentElement.clientWidth, innerWidth < 500]`, page[0]+",true,true")
	}
}
