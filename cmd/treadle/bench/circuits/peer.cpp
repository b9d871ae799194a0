// Plays an LV2 plugin at 48 kHz in buffers of 64, on raw 32-bit floats from standard input.
//
//   peer play|time LIBRARY PORT...
//
// Each PORT, in the plugin's order, is "in", "out", a control's value, or "rock" for one
// that moves like a treadle. "play" writes the sound as it came, and "time" prints the
// nanoseconds a frame of the fastest pass, as `treadle bench` does.
#include <dlfcn.h>
#include <lv2/core/lv2.h>

#include <algorithm>
#include <chrono>
#include <cmath>
#include <cstdio>
#include <cstdlib>
#include <string>
#include <vector>

int main(int argc, char **argv) {
	constexpr size_t rate = 48000, buffer = 64;
	if (argc < 5) {
		std::fputs("usage: peer play|time LIBRARY PORT...\n", stderr);
		return 2;
	}
	void *library = dlopen(argv[2], RTLD_NOW);
	void *symbol = library ? dlsym(library, "lv2_descriptor") : nullptr;
	if (!symbol) {
		std::fprintf(stderr, "%s\n", dlerror());
		return 1;
	}
	const LV2_Descriptor *plugin = reinterpret_cast<LV2_Descriptor_Function>(symbol)(0);
	const LV2_Feature *const features[] = {nullptr};
	LV2_Handle instance = plugin->instantiate(plugin, rate, "", features);

	std::vector<float> controls(argc - 3);
	float out[buffer] = {}, rocked = 0;
	size_t in = 0;
	for (size_t port = 0; port < controls.size(); port++) {
		const std::string word = argv[3 + port];
		controls[port] = std::atof(word.c_str());
		plugin->connect_port(instance, port, word == "out" ? out : word == "rock" ? &rocked : &controls[port]);
		in = word == "in" ? port : in;
	}
	plugin->activate(instance);

	std::vector<float> guitar(4 * rate);
	guitar.resize(std::fread(guitar.data(), sizeof(float), guitar.size(), stdin));
	std::vector<float> treadle(guitar.size() / buffer);
	for (size_t i = 0; i < treadle.size(); i++) {
		treadle[i] = 0.5 - 0.5 * std::cos(2 * M_PI * 1.5 * i * buffer / rate);
	}
	const auto pass = [&](FILE *to) {
		for (size_t i = 0; i < treadle.size(); i++) {
			rocked = treadle[i];
			plugin->connect_port(instance, in, &guitar[i * buffer]);
			plugin->run(instance, buffer);
			if (to) std::fwrite(out, sizeof out, 1, to);
		}
	};
	if (std::string(argv[1]) == "play") {
		pass(stdout);
		return 0;
	}
	using clock = std::chrono::steady_clock;
	std::chrono::duration<double, std::nano> fastest = std::chrono::hours(1);
	for (const auto end = clock::now() + std::chrono::seconds(1); clock::now() < end;) {
		const auto start = clock::now();
		pass(nullptr);
		fastest = std::min<decltype(fastest)>(fastest, clock::now() - start);
	}
	std::printf("%.2f\n", fastest.count() / (treadle.size() * buffer));
}
