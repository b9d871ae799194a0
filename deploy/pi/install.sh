#!/bin/sh
# Carries out the steps that flash has planned, as root. Beside this script are
# the list of steps and the files that they need.
set -eu
umask 022
upload=${0%/*}
# shellcheck source=deploy/pi/slots.sh
. "$upload/slots.sh"

# A release must stay up for this many seconds, and has this many more to play
# through a sound card that is plugged in.
settle=10
find_card=30

# fail's line becomes flash's error.
fail() {
	echo "treadle-error $*"
	exit 1
}

# quietly shows a command's last words only if it fails.
quietly() {
	said=$("$@" 2>&1) && return
	printf '%s\n' "$said" | tail -n 8 | sed 's/^/    /'
	return 1
}

pedal() {
	runuser -u treadle -- env TREADLE_SOCKET=/run/treadle/control.sock timeout 30 "$@"
}

property() { systemctl show --value --property="$1" treadle.service; }

# A pedal is playing only while buffers flow.
playing() { pedal "$launcher" status --json 2>/dev/null | grep -Eq '"state": *"playing"'; }

why_silent() { pedal "$launcher" status 2>/dev/null | sed -n 's/^state *waiting: //p'; }

# The Pi's own HDMI and headphone sockets have no input.
has_card() { grep -qs capture "$root/proc/asound/pcm"; }

# rig prints what decides whether there is a card to play through.
rig() { cat "$root/proc/asound/cards" "$profile" 2>/dev/null || true; }

still_up() { [ "$(property ActiveState)" = active ] && [ "$(property InvocationID)" = "$run" ]; }

# healthy restarts the pedal and watches it. It sets fault if it fails.
healthy() {
	fault="did not start"
	systemctl restart treadle.service 2>/dev/null || return
	run=$(property InvocationID)

	fault="crashed or hung"
	for _ in $(seq "$settle"); do
		sleep 1
		still_up || return
	done
	# Either the watchdog is fed once more or it ends the run.
	fed=$(property WatchdogTimestampMonotonic)
	while [ "$(property WatchdogTimestampMonotonic)" = "$fed" ]; do
		sleep 1
		still_up || return
	done
	still_up || return

	fault="did not answer on its control socket"
	pedal "$launcher" status --json >/dev/null 2>&1 || return

	for _ in $(seq "$find_card"); do
		if playing || ! has_card; then return 0; fi
		sleep 1
	done
	# Going back helps only if the release before played through this very rig.
	fault="made no sound through a card that was playing"
	[ -z "$played_on" ] || [ "$(rig)" != "$played_on" ]
}

# verdict says how a release that was kept is doing. Silence fails the flash, after its other steps.
verdict() {
	if playing; then
		echo "$version is playing"
	elif has_card; then
		silence="$version is installed, but makes no sound: $(why_silent)"
	else
		echo "$version is running, but has not been heard: it is waiting for a sound card"
	fi
}

# companions restarts what runs beside the pedal. None of them can fail a release.
# shellcheck disable=SC2086 # a list
companions() {
	systemctl try-restart treadle-web.service || true
	if [ -e "$units/treadle-screen.service" ]; then verb=restart; else verb=stop; fi
	systemctl "$verb" $screen_units 2>/dev/null || true
}

# try RELEASE switches to a release, and back again unless it proves healthy.
try() {
	intact "$slots/$1" || fail "the release in $slots/$1 does not match its hash, so it was not started; flash again"
	version=$(pedal "$slots/$1/treadle" --version 2>&1) ||
		fail "that build does not run on this Pi, so it was not started: $(echo "$version" | head -n 1)"
	version=${version##* }
	played_on=
	if playing; then played_on=$(rig); fi

	echo "Starting $version and watching it for $settle seconds"
	began=$(date +%s)
	fault="could not be put in place"
	if begin_trial "$1" && healthy && fault="could not be recorded as healthy" && pass_trial; then
		companions
		prune
		verdict
		return
	fi

	journalctl --quiet --output=cat --lines=12 --since="@$began" --unit=treadle.service | sed 's/^/    /'
	fail_trial || fail "$version $fault, and going back failed too; switch the Pi off and on, and it will try again"
	prune
	[ -e "$slots/good" ] || fail "$version $fault, so it was removed again; its last words are above"
	systemctl restart treadle.service || true
	companions
	fail "$version $fault, so the Pi went back to the release that it had; its last words are above"
}

install_packages() {
	xargs apt-get -qq -o DPkg::Lock::Timeout=300 install -y --no-install-recommends <"$upload/libraries"
}

step_libraries() {
	echo "Installing $(cat "$upload/libraries")"
	export DEBIAN_FRONTEND=noninteractive
	# This finishes an installation that a power cut interrupted.
	dpkg --configure --pending >/dev/null 2>&1 || true
	install_packages >/dev/null 2>&1 || {
		quietly apt-get -qq update || true
		quietly install_packages
	} || fail "apt could not install $(cat "$upload/libraries"); connect the Pi to the internet and flash again"
	sync
}

step_account() {
	echo "Setting up the user treadle and its groups"
	quietly systemd-sysusers "$upload/sysusers.conf"
	quietly usermod --append --groups treadle -- "$(cat "$upload/login")"
	sync
}

step_system() {
	echo "Setting up the system"
	while read -r _ file; do
		case $file in */sbin/*) mode=755 ;; *) mode=644 ;; esac
		put "$upload/system/$file" "$root/$file" "$mode"
	done <"$upload/system/SHA256SUMS"
	# A kernel without one of the modules still makes a pedal.
	systemctl restart systemd-modules-load.service 2>/dev/null || true
	systemctl daemon-reload
	put "$upload/system/SHA256SUMS" "$system_sums" 644
}

step_release() {
	intact "$upload/release" || fail "the release was damaged on its way to the Pi, and was not installed; flash again"
	release=releases/$(cat "$upload/id")
	echo "Writing /opt/treadle/$release"
	prune
	for file in "$upload"/release/*; do
		case ${file##*/} in treadle) mode=755 ;; *) mode=644 ;; esac
		put "$file" "$slots/$release/${file##*/}" "$mode" || {
			prune
			fail "the release could not be written; check the SD card's free space and flash again"
		}
		# The hash is then checked against the card, not against memory.
		dd if="$slots/$release/${file##*/}" iflag=nocache count=0 status=none || true
	done
	try "$release"
}

step_rollback() { try "$(slot previous)"; }

step_boot() {
	touch "$root/run/treadle-reboot-due"
	for name in config.txt cmdline.txt; do
		[ -e "$upload/$name" ] || continue
		file=$root/boot/firmware/$name
		echo "Changing /boot/firmware/$name"
		[ -e "$file.before-treadle" ] || put "$file" "$file.before-treadle"
		put "$upload/$name" "$file"
	done
}

# Whoever turned Bluetooth off, to free its UART, also disabled its start-up.
step_uart() { systemctl --quiet enable hciuart.service 2>/dev/null || true; }

step_web() {
	echo "Turning the editor on"
	quietly systemctl enable --now treadle-web.service
	sync
}

step_noweb() {
	echo "Turning the editor off"
	quietly systemctl disable --now treadle-web.service
	sync
}

# start.sh shows the link.
step_link() { :; }

if on_trial; then
	fail_trial
	[ ! -e "$slots/good" ] || systemctl restart treadle.service || true
fi
silence=
steps=$(cat "$upload/steps")
for step in $steps; do
	"step_$step"
done
[ -z "$silence" ] || echo "treadle-silent $silence"
