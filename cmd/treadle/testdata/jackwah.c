// A JACK client named "card" that stands in for a sound card with a wah between
// its output and its input: a band-pass with a Q of 5. Each line of its standard
// input is the wah's frequency and gain, and is answered with an empty line.

#include <jack/jack.h>
#include <math.h>
#include <stdio.h>
#include <unistd.h>

static jack_port_t *capture, *playback;
static _Atomic double angle, gain;

static int process(jack_nframes_t frames, void *unused) {
	static double low, band;
	float *give = jack_port_get_buffer(capture, frames);
	const float *hear = jack_port_get_buffer(playback, frames);
	const double g = tan(angle), k = 0.2;
	for (jack_nframes_t i = 0; i < frames; i++) {
		double high = (hear[i] + 1e-20 - (k + g) * band - low) / (1 + g * (g + k));
		double peak = band + g * high;
		band = peak + g * high;
		low += 2 * g * peak;
		give[i] = fmax(-1, fmin(1, gain * k * peak));
	}
	return 0;
}

int main(void) {
	jack_client_t *client;
	while (!(client = jack_client_open("card", JackNoStartServer | JackUseExactName, NULL))) {
		usleep(50000); // the server may still be starting
	}
	capture = jack_port_register(client, "capture_1", JACK_DEFAULT_AUDIO_TYPE, JackPortIsOutput, 0);
	playback = jack_port_register(client, "playback_1", JACK_DEFAULT_AUDIO_TYPE, JackPortIsInput, 0);
	jack_set_process_callback(client, process, NULL);
	if (jack_activate(client)) return 1;
	for (double hz, times; scanf("%lf %lf", &hz, &times) == 2; fflush(stdout)) {
		angle = M_PI * hz / jack_get_sample_rate(client);
		gain = times;
		puts("");
	}
	jack_client_close(client);
	return 0;
}
