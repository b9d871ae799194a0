// A JACK client named "card" that stands in for a sound card with two inputs
// and two outputs, and ends when its standard input does.
//
//   jackcard play FILE    its inputs loop FILE: stereo, raw, native floats
//   jackcard cable N      a patch cable joins output 1 to input 1, N frames long
//
// For each frame it prints three floats: the place in FILE, and both outputs.

#include <jack/jack.h>
#include <jack/ringbuffer.h>
#include <poll.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

enum { most = 1 << 20 }; // frames in the loop

static jack_port_t *capture[2], *playback[2];
static jack_ringbuffer_t *tape;
static float loop[most][2];
static size_t length, at;
static int cable;

static int process(jack_nframes_t frames, void *unused) {
	float *give[2], *hear[2];
	for (int c = 0; c < 2; c++) {
		give[c] = jack_port_get_buffer(capture[c], frames);
		hear[c] = jack_port_get_buffer(playback[c], frames);
	}
	for (jack_nframes_t i = 0; i < frames; i++, at = (at + 1) % length) {
		float row[3] = {at, hear[0][i], hear[1][i]};
		give[0][i] = loop[at][0];
		give[1][i] = loop[at][1];
		if (cable) loop[at][0] = row[1];
		if (jack_ringbuffer_write_space(tape) >= sizeof row) jack_ringbuffer_write(tape, (char *)row, sizeof row);
	}
	return 0;
}

int main(int argc, char **argv) {
	if (argc != 3) return 2;
	if ((cable = strcmp(argv[1], "cable") == 0)) {
		length = atoi(argv[2]);
	} else {
		FILE *file = fopen(argv[2], "rb");
		if (!file) return 2;
		length = fread(loop, sizeof loop[0], most, file);
		fclose(file);
	}
	if (length == 0 || length > most) return 2;

	struct pollfd input = {.fd = 0, .events = POLLIN};
	jack_client_t *client;
	while (!(client = jack_client_open("card", JackNoStartServer | JackUseExactName, NULL))) {
		if (poll(&input, 1, 50) > 0) return 1; // the server may still be starting
	}
	const char *names[] = {"capture_1", "capture_2", "playback_1", "playback_2"};
	for (int c = 0; c < 2; c++) {
		capture[c] = jack_port_register(client, names[c], JACK_DEFAULT_AUDIO_TYPE, JackPortIsOutput, 0);
		playback[c] = jack_port_register(client, names[2 + c], JACK_DEFAULT_AUDIO_TYPE, JackPortIsInput, 0);
	}
	tape = jack_ringbuffer_create(8 << 20);
	jack_set_process_callback(client, process, NULL);
	if (jack_activate(client)) return 1;

	static char bytes[1 << 20];
	while (poll(&input, 1, 10) <= 0) {
		fwrite(bytes, 1, jack_ringbuffer_read(tape, bytes, sizeof bytes), stdout);
		fflush(stdout);
	}
	jack_client_close(client);
	return 0;
}
