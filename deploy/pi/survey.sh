#!/bin/sh
# Describes the Pi to flash, as the login user, and changes nothing. It is sent
# behind slots.sh. Values are in base64, so that any text passes as one line.
# shellcheck disable=SC2154 # slots.sh sets the paths

# tell NAME COMMAND... reports a command's output, if it succeeds.
tell() {
	name=$1
	shift
	# The dot keeps the trailing newlines.
	value=$("$@" 2>/dev/null && echo .) || return 0
	echo "treadle-fact $name $(printf %s "${value%.}" | base64 -w0)"
}

installed() { [ "$(dpkg-query -W -f '${db:Status-Status}' "$1")" = installed ]; }

lacking() {
	for package in libportaudio2 alsa-utils; do
		installed "$package" || echo "$package"
	done
}

model() { tr -d '\0' <"$root/proc/device-tree/model"; }

# mounted PATH prints the type and options of the file system that holds PATH.
mounted() { findmnt --noheadings --first-only --direction backward --output FSTYPE,OPTIONS --target "$1"; }

running() {
	! on_trial && intact "$slots/good" && [ -e "$profile" ] && [ -e "$launcher" ] &&
		for unit in $release_units treadle-fallback.service; do
			cmp -s "$slots/good/$unit" "$units/$unit" || return
		done &&
		systemctl --quiet is-enabled treadle.service && systemctl --quiet is-active treadle.service
}

# system prints the checksums of the files that step_system wrote, if they still hold. One in
# a folder that is closed to this user, as polkit's is, is taken to be as it was written.
system() (
	cd "$root/" || return
	while read -r sum file; do
		if [ ! -d "${file%/*}" ] || [ -x "${file%/*}" ]; then echo "$sum  $file"; fi
	done <"$system_sums" | sha256sum --check --status && cat "$system_sums"
)

version() { timeout 30 "$slots/$1/treadle" --version; }

survey() {
	export LC_ALL=C
	# dpkg knows the userland, which may be 32-bit under a 64-bit kernel.
	tell arch dpkg --print-architecture
	tell machine uname -m
	tell libc getconf GNU_LIBC_VERSION
	tell model model
	tell systemd test -d "$root/run/systemd/system"
	tell root-mount mounted "$root/opt"
	tell free-kib df --output=avail -k "$root/opt"

	tell login id -un
	tell login-groups id -Gn "$(id -un)"
	tell pedal-groups id -Gn treadle
	tell has-sudo command -v sudo
	tell free-sudo sudo -n true

	tell lacking lacking
	tell packaged installed treadle
	tell busy systemctl is-active treadle-flash.service
	tell system system
	tell running running
	tell status timeout 30 "$launcher" status --json
	tell web systemctl is-enabled treadle-web.service
	tell reboot-due test -e "$root/run/treadle-reboot-due"
	tell profile cat "$profile"
	for link in current good previous; do
		tell "$link" readlink -e "$slots/$link"
		tell "$link-profile" cat "$slots/$link/board.toml"
	done
	tell good-version version good
	tell previous-version version previous

	tell config.txt cat "$root/boot/firmware/config.txt"
	tell cmdline.txt cat "$root/boot/firmware/cmdline.txt"
	tell boot-mount mounted "$root/boot/firmware"
	tell end true
}

survey </dev/null
