// Prints this machine's floor, in multiply-adds a nanosecond, and what
// libzita-convolver costs, in nanoseconds of processor time a frame.
#include <algorithm>
#include <cmath>
#include <cstdio>
#include <cstdlib>
#include <ctime>
#include <random>
#include <unistd.h>
#include <vector>
#include <zita-convolver.h>

namespace {

double nanoseconds(clockid_t clock) {
	timespec now;
	clock_gettime(clock, &now);
	return 1e9 * now.tv_sec + now.tv_nsec;
}

// The loop is nothing but fused multiply-adds on registers, twelve under way at once.
#if defined(__x86_64__)
constexpr int lanes = 8;
void spin(long turns) {
	asm volatile("vzeroall\n1:\n"
	             ".irp sum, 0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11\nvfmadd231ps %%ymm14, %%ymm15, %%ymm\\sum\n.endr\n"
	             "dec %0\njnz 1b\nvzeroupper"
	             : "+r"(turns)
	             :
	             : "cc", "xmm0", "xmm1", "xmm2", "xmm3", "xmm4", "xmm5", "xmm6", "xmm7", "xmm8", "xmm9", "xmm10", "xmm11",
	               "xmm12", "xmm13", "xmm14", "xmm15");
}
#else
constexpr int lanes = 4;
void spin(long turns) {
	asm volatile(".irp r, 16, 17, 18, 19, 20, 21, 22, 23, 24, 25, 26, 27, 28\nmovi v\\r\\().4s, 0\n.endr\n1:\n"
	             ".irp sum, 16, 17, 18, 19, 20, 21, 22, 23, 24, 25, 26, 27\nfmla v\\sum\\().4s, v28.4s, v28.4s\n.endr\n"
	             "subs %0, %0, 1\nb.ne 1b"
	             : "+r"(turns)
	             :
	             : "cc", "v16", "v17", "v18", "v19", "v20", "v21", "v22", "v23", "v24", "v25", "v26", "v27", "v28");
}
#endif

double floorRate() {
	constexpr long turns = 100000;
	double best = INFINITY;
	for (int pass = 0; pass < 500; pass++) {
		const double start = nanoseconds(CLOCK_MONOTONIC);
		spin(turns);
		best = std::min(best, nanoseconds(CLOCK_MONOTONIC) - start);
	}
	return turns * 12 * lanes / best;
}

// A shortest partition as long as the buffer means no delay. The longer ones run
// in threads of their own, whose time the process's clock counts.
double zita(int taps, int longestPartition) {
	constexpr int buffer = 64, pass = 32768;
	std::mt19937 dice;
	std::normal_distribution<float> normal;
	std::vector<float> noise(taps);
	std::generate(noise.begin(), noise.end(), [&] { return normal(dice); });

	Convproc convolver;
	convolver.set_options(Convproc::OPT_FFTW_MEASURE | Convproc::OPT_VECTOR_MODE | Convproc::OPT_LATE_CONTIN);
	if (convolver.configure(1, 1, taps, buffer, buffer, longestPartition, 1) ||
	    convolver.impdata_create(0, 0, 1, noise.data(), 0, taps) || convolver.start_process(0, SCHED_OTHER)) {
		std::fprintf(stderr, "libzita-convolver refused %d taps\n", taps);
		std::exit(1);
	}
	usleep(50000); // it does a partition itself until that one's thread has started
	double best = INFINITY;
	float out[buffer];
	for (int i = 0; i < 12; i++) {
		const double start = nanoseconds(CLOCK_PROCESS_CPUTIME_ID);
		for (int frame = 0; frame < pass; frame += buffer) {
			std::copy_n(noise.data(), buffer, convolver.inpdata(0));
			convolver.process(true);
			std::copy_n(convolver.outdata(0), buffer, out);
		}
		best = std::min(best, nanoseconds(CLOCK_PROCESS_CPUTIME_ID) - start);
	}
	convolver.stop_process();
	convolver.cleanup();
	return best / pass;
}

} // namespace

int main() {
	std::printf("floor %f\n", floorRate());
	for (int taps : {2048, 24000})
		for (int longest : {64, 256, 1024, 4096, 8192})
			std::printf("zita %d %f\n", taps, zita(taps, longest));
}
