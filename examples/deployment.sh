#!/bin/sh
# Rehearses a deployment on this computer: the simulated air, a receiver and each transmitter, all
# as separate processes. Ctrl-C stops them all.
#
#   examples/deployment.sh [EXPERIMENT [TRANSMITTERS [OPTIONS FOR rx...]]]
#   examples/deployment.sh examples/independent-clocks.yaml 4 --ui
#
# TRANSMITTERS is how many to start: 4 by default. AIR_PORT and FEEDBACK_PORT move the two ports,
# and LOCKSTEP names another launcher.
set -eu

here=$(CDPATH='' cd -- "$(dirname -- "$0")" && pwd)
lockstep=${LOCKSTEP:-$here/../lockstep}
[ -f "$lockstep" ] || lockstep=$here/../bin/lockstep
experiment=${1:-$here/independent-clocks.yaml}
transmitters=${2:-4}
shift $(($# < 2 ? $# : 2))
case $transmitters in
  '' | *[!0-9]*)
    echo "deployment.sh: '$transmitters' is not a number of transmitters" >&2
    exit 2
    ;;
esac

started=
stop_all() {
  trap - EXIT INT TERM HUP
  for process in $started; do
    kill "$process" 2>/dev/null || true
  done
  wait
}
trap stop_all EXIT
trap 'exit 130' INT
trap 'exit 143' TERM HUP

start() {
  command=$1
  shift
  "$lockstep" "$command" "$experiment" ${AIR_PORT:+--air-port "$AIR_PORT"} \
    ${FEEDBACK_PORT:+--set "feedback.address=127.0.0.1:$FEEDBACK_PORT"} "$@" &
  started="$! $started"
}

# A checkout builds on first use, which should not count against the nodes' patience.
"$lockstep" --version >/dev/null

start air
index=0
while [ "$index" -lt "$transmitters" ]; do
  start tx --index "$index"
  index=$((index + 1))
done
start rx "$@"
wait "$!"
