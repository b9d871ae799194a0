// The peers in Faust's own library. Each is compiled by itself, with -pn.
import("stdfaust.lib");

crybaby = ve.crybaby(hslider("wah", 0.5, 0, 1, 0.001));

compressor = co.compressor_mono(
	hslider("ratio", 4, 0, 100, 0.001), hslider("threshold", -24, -30, 100, 0.001),
	hslider("attack", 0.01, 0, 100, 0.001), hslider("release", 0.2, 0, 100, 0.001));

equaliser = fi.highpass(2, hslider("low cut", 80, 0, 20000, 0.001))
	: fi.lowshelf(1, hslider("bass", 3, 0, 100, 0.001), 120)
	: fi.peak_eq_cq(hslider("mid", -4, -30, 100, 0.001), hslider("mid hz", 800, 0, 20000, 0.001), hslider("q", 1, 0, 100, 0.001))
	: fi.highshelf(1, hslider("treble", 2, 0, 100, 0.001), 3200)
	: fi.lowpass(2, hslider("high cut", 8000, 0, 20000, 0.001));

reverb = re.zita_rev1_stereo(hslider("predelay", 10, 0, 100, 0.001), 200, hslider("tone", 6000, 0, 20000, 0.001),
	hslider("low decay", 2, 0, 100, 0.001), hslider("decay", 2, 0, 100, 0.001), 48000);
