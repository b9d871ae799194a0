#!/bin/sh
# Runs install.sh as a unit of its own, which outlives the SSH connection, and
# relays what it says for as long as anyone listens.
set -eu
upload=$(cd "${0%/*}" && pwd)
# shellcheck source=deploy/pi/slots.sh
. "$upload/slots.sh"

log=$(mktemp "$root/run/treadle-flash.XXXXXX")
exec 3<"$log"
# However the unit ends, even by its time limit, it leaves no release on trial.
systemd-run --quiet --wait --collect --unit=treadle-flash --description='Treadle update' \
	--property=RuntimeMaxSec=1h --property="StandardOutput=append:$log" \
	--property="ExecStopPost=-/bin/sh -c 'cd $slots/good 2>/dev/null && . ./slots.sh && recover'" \
	--property="ExecStopPost=-/bin/mv $log $root/run/treadle-flash.log" \
	/bin/sh "$upload/install.sh" &
job=$!
# Losing the listener must not end this script, as the upload is removed after it.
tail -n +1 -f -s 0.2 --pid="$job" <&3 2>/dev/null || true
wait "$job"

# The link holds the secret, so it goes to the terminal alone and not to the log.
if grep -qx link "$upload/steps"; then
	runuser -u treadle -- env TREADLE_STATE=/var/lib/treadle "$launcher" web --listen :8080 --link
fi
