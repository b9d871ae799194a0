#!/bin/sh
# The release slots, as functions for the other scripts and the fallback unit.
#
# Three links in /opt/treadle name a release each: current runs, good is the last
# that proved healthy, and previous was good before that. A release is on trial
# exactly while current and good differ, so one rename starts a trial and one
# ends it. Every function may be cut short anywhere and run again.

# Tests move the whole file system with TREADLE_ROOT.
root=${TREADLE_ROOT:-}
slots=$root/opt/treadle
units=$root/etc/systemd/system
# shellcheck disable=SC2034 # for the scripts that follow this one
system_sums=$slots/system.sha256
profile=$root/etc/treadle/board.toml
launcher=$root/usr/local/bin/treadle
screen_units="treadle-screen.service treadle-screen.path"
release_units="treadle.service treadle-web.service $screen_units"

# put FROM TO MODE replaces a file whole or not at all, and durably.
put() {
	cmp -s "$1" "$2" && return
	mkdir -p "${2%/*}" &&
		cat "$1" >"$2.part" &&
		{ [ -z "${3:-}" ] || chmod "$3" "$2.part"; } &&
		sync "$2.part" &&
		mv -f "$2.part" "$2" &&
		sync -f "$2"
}

# point LINK TARGET does the same for a symbolic link.
point() {
	[ "$(readlink "$1")" = "$2" ] && return
	mkdir -p "${1%/*}" &&
		ln -sfn "$2" "$1.part" &&
		mv -fT "$1.part" "$1" &&
		sync -f "${1%/*}"
}

slot() { readlink "$slots/$1" || true; }

on_trial() { [ "$(slot current)" != "$(slot good)" ]; }

intact() { (cd "$1" && sha256sum --check --status SHA256SUMS) 2>/dev/null; }

# unedited RELEASE holds if the profile is missing or is the one RELEASE brought.
unedited() { [ ! -e "$profile" ] || cmp -s "$slots/$1/board.toml" "$profile"; }

# fit RELEASE OLD puts a release's units and profile in place of OLD's.
fit() {
	for unit in $release_units; do
		# Early releases have no screen.
		if [ -e "$slots/$1/$unit" ]; then put "$slots/$1/$unit" "$units/$unit" 644; else rm -f "$units/$unit"; fi || return
	done
	if unedited "$2"; then put "$slots/$1/board.toml" "$profile" 644; fi &&
		point "$launcher" "$slots/current/treadle" &&
		systemctl daemon-reload
}

# shellcheck disable=SC2086 # a list
begin_trial() {
	point "$slots/current" "$1" &&
		fit "$1" good &&
		systemctl --quiet --no-reload enable treadle.service &&
		if [ -e "$units/treadle-screen.service" ]; then systemctl --quiet --no-reload enable $screen_units; fi &&
		sync -f "$units"
}

# The fallback unit is replaced only by that of a release that has proved itself.
pass_trial() {
	put "$slots/current/treadle-fallback.service" "$units/treadle-fallback.service" 644 &&
		systemctl --quiet --no-reload enable treadle-fallback.service &&
		sync -f "$units" &&
		if on_trial && [ -e "$slots/good" ]; then point "$slots/previous" "$(slot good)"; fi &&
		point "$slots/good" "$(slot current)"
}

# fail_trial goes back to the good release, or with none to a Pi with no pedal.
fail_trial() {
	if [ -e "$slots/good" ]; then
		fit good current && point "$slots/current" "$(slot good)"
		return
	fi
	systemctl --quiet disable --now treadle.service 2>/dev/null || true
	if unedited current; then rm -f "$profile"; fi
	for unit in $release_units; do rm -f "$units/$unit" "$units/multi-user.target.wants/$unit"; done
	rm -f "$launcher" "$slots/current"
	systemctl daemon-reload
}

# recover ends a trial that nothing is watching any more.
recover() {
	on_trial || return 0
	echo "An update was cut short; going back to the last healthy release"
	fail_trial && systemctl --no-block try-restart treadle.service treadle-web.service treadle-screen.service
}

prune() {
	for spare in "$slots"/releases/*; do
		case releases/${spare##*/} in
		"$(slot current)" | "$(slot good)" | "$(slot previous)") ;;
		*) rm -rf "$spare" ;;
		esac
	done
}
