//go:build cgo

package audio

/*
#cgo LDFLAGS: -ldl
#define _GNU_SOURCE
#include <dlfcn.h>
#include <stdatomic.h>

// PortAudio 19.6 does not survive the loss of a JACK server. It is told once
// that the server has gone; a stream that is stopped afterwards waits ten
// minutes to be told again, and then aborts the process because the server did
// not answer while it tidied up. So the program stands between the two
// libraries for four calls: to repeat the news, and to forgive the silence.

typedef void (*farewell)(void *);

static farewell told;
static void *told_about;
static atomic_int gone;

static void pass_on(void *about) {
	told(about);
	gone = 1;
}

void jack_on_shutdown(void *client, farewell callback, void *about) {
	void (*jack)(void *, farewell, void *) = dlsym(RTLD_NEXT, "jack_on_shutdown");
	gone = 0;
	told = callback;
	told_about = about;
	if (jack) jack(client, pass_on, about);
}

int jack_port_unregister(void *client, void *port) {
	int (*jack)(void *, void *) = dlsym(RTLD_NEXT, "jack_port_unregister");
	if (jack) jack(client, port);
	return 0;
}

static int forgive(const char *call, void *client) {
	int (*jack)(void *) = dlsym(RTLD_NEXT, call);
	if (jack) jack(client);
	return 0;
}

int jack_deactivate(void *client) { return forgive("jack_deactivate", client); }

int jack_client_close(void *client) { return forgive("jack_client_close", client); }

static void repeat_farewell(void) {
	if (gone) told(told_about);
}

*/
import "C"

// repeatJACKFarewell wakes a call that is waiting for a JACK server that has
// gone. It is safe only while the stream is still open.
func repeatJACKFarewell() { C.repeat_farewell() }
