/* A release that gets past a first look: it prints a version and tells systemd
 * that it is ready. Then it hangs, and never feeds the watchdog. */
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/socket.h>
#include <sys/un.h>
#include <unistd.h>

int main(int argc, char **argv) {
	if (argc == 2 && strcmp(argv[1], "--version") == 0) {
		puts("treadle version 6.6.6");
		return 0;
	}
	const char *path = getenv("NOTIFY_SOCKET");
	if (path == NULL)
		return 1;
	struct sockaddr_un to = {.sun_family = AF_UNIX};
	strncpy(to.sun_path, path, sizeof to.sun_path - 1);
	sendto(socket(AF_UNIX, SOCK_DGRAM, 0), "READY=1", 7, 0, (struct sockaddr *)&to, sizeof to);
	for (;;)
		pause();
}
