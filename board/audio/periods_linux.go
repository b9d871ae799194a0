//go:build cgo

package audio

/*
#cgo LDFLAGS: -ldl
#define _GNU_SOURCE
#include <dlfcn.h>

// It is looked up, as a PortAudio built without ALSA does not have it.
static void divide_by(int parts) {
	int (*set)(int) = dlsym(RTLD_DEFAULT, "PaAlsa_SetNumPeriods");
	if (set) set(parts);
}
*/
import "C"

// divideLatencyBy sets into how many parts PortAudio cuts the next ALSA stream's
// latency to find its period. Left at 4, five periods of 64 frames would
// become three of 128.
func divideLatencyBy(parts int) { C.divide_by(C.int(parts)) }
