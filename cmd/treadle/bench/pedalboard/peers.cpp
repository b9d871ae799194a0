// Times other effects as `treadle bench` times Treadle: mono, 48 kHz, 64
// frames, a control moving in every buffer, the fastest pass over each part of one recording.
// It reads raw 32-bit floats on standard input and prints "NAME NS_PER_FRAME".
#include <dlfcn.h>
#include <faust/dsp/dsp.h>
#include <faust/gui/MapUI.h>
#include <faust/gui/meta.h>
#include <ladspa.h>
#include <lv2/core/lv2.h>

#include <algorithm>
#include <chrono>
#include <cmath>
#include <cstdio>
#include <cstdlib>
#include <cstring>
#include <numeric>
#include <vector>

#include "faust_peers.h"

namespace {

constexpr int rate = 48000;
constexpr int buffer = 64;
constexpr size_t piece = 128; // buffers that are timed together
std::vector<float> guitar(4 * rate);
float out[buffer], right[buffer];

template <typename Play>
void race(const char *name, Play play) {
	using clock = std::chrono::steady_clock;
	std::vector<float> treadle(guitar.size() / buffer);
	for (size_t i = 0; i < treadle.size(); i++) {
		treadle[i] = 0.5 - 0.5 * std::cos(2 * M_PI * 1.5 * i * buffer / rate);
	}
	using nanoseconds = std::chrono::duration<double, std::nano>;
	std::vector<nanoseconds> fastest((treadle.size() + piece - 1) / piece, std::chrono::hours(1));
	for (const auto end = clock::now() + std::chrono::seconds(1); clock::now() < end;) {
		for (size_t n = 0; n < fastest.size(); n++) {
			const auto start = clock::now();
			for (size_t i = n * piece; i < std::min((n + 1) * piece, treadle.size()); i++) {
				play(&guitar[i * buffer], treadle[i]);
				asm volatile("" : : "r"(out), "r"(right) : "memory"); // the output counts as used
			}
			fastest[n] = std::min<nanoseconds>(fastest[n], clock::now() - start);
		}
	}
	const nanoseconds sum = std::accumulate(fastest.begin(), fastest.end(), nanoseconds(0));
	std::printf("%s %.2f\n", name, sum.count() / (treadle.size() * buffer));
}

template <typename Function>
Function load(const char *library, const char *symbol) {
	void *plugin = dlopen(library, RTLD_NOW);
	void *found = plugin ? dlsym(plugin, symbol) : nullptr;
	if (!found) {
		std::fprintf(stderr, "%s\n", dlerror());
		std::exit(1);
	}
	return reinterpret_cast<Function>(found);
}

template <typename Effect>
void faust(const char *name, const char *moved = nullptr) {
	static Effect effect;
	MapUI controls;
	effect.init(rate);
	effect.buildUserInterface(&controls);
	float unused = 0, *position = moved ? controls.getParamZone(moved) : &unused;
	race(name, [&](float *in, float treadle) {
		float *ins[] = {in, in}, *outs[] = {out, right};
		*position = treadle;
		effect.compute(buffer, ins, outs);
	});
}

void ladspa() {
	const LADSPA_Descriptor *wah = load<LADSPA_Descriptor_Function>("/usr/lib/ladspa/autowah.so", "ladspa_descriptor")(0);
	LADSPA_Handle instance = wah->instantiate(wah, rate);
	float controls[] = {0, 0.5, 0.5, 0.5, 1}; // drive, decay, range, frequency, mix
	wah->connect_port(instance, 1, out);
	for (int i = 0; i < 5; i++) {
		wah->connect_port(instance, 2 + i, &controls[i]);
	}
	wah->activate(instance);
	race("ladspa", [&](float *in, float treadle) {
		controls[3] = treadle;
		wah->connect_port(instance, 0, in);
		wah->run(instance, buffer);
	});
}

void guitarix() {
	const auto plugins = load<LV2_Descriptor_Function>("/usr/lib/lv2/gxautowah.lv2/gxautowah.so", "lv2_descriptor");
	for (int i = 0; const LV2_Descriptor *wah = plugins(i); i++) {
		if (!std::strstr(wah->URI, "#wah")) {
			continue;
		}
		const LV2_Feature *const features[] = {nullptr};
		LV2_Handle instance = wah->instantiate(wah, rate, "", features);
		float engaged = 1, position = 0;
		wah->connect_port(instance, 0, out);
		wah->connect_port(instance, 2, &engaged);
		wah->connect_port(instance, 3, &position);
		wah->activate(instance);
		race("guitarix", [&](float *in, float treadle) {
			position = treadle;
			wah->connect_port(instance, 1, in);
			wah->run(instance, buffer);
		});
	}
}

} // namespace

int main() {
	guitar.resize(std::fread(guitar.data(), sizeof(float), guitar.size(), stdin));
	if (guitar.size() < buffer) {
		std::fputs("peers: no guitar on standard input\n", stderr);
		return 1;
	}
	faust<crybaby>("crybaby", "wah");
	faust<compressor>("compressor");
	faust<equaliser>("equaliser");
	faust<reverb>("reverb");
	ladspa();
	guitarix();
}
