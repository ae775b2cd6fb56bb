#!/bin/sh
# Rehearses a deployment on this computer: the simulated air, a receiver and each transmitter, all
# as separate processes. Ctrl-C stops them all.
#
#   examples/deployment.sh [EXPERIMENT [TRANSMITTERS]] [OPTIONS...]
#   examples/deployment.sh examples/independent-clocks.yaml 6 --set air.snr=10dB --ui
#
# TRANSMITTERS is how many there are: by default, as many as the experiment has. Every process gets
# that count, --set, --plugin, --air-port and --debug; other options are for rx. AIR_PORT and
# FEEDBACK_PORT move the two ports, and LOCKSTEP names another launcher.
set -eu

here=$(CDPATH='' cd -- "$(dirname -- "$0")" && pwd)
lockstep=${LOCKSTEP:-$here/../lockstep}
[ -f "$lockstep" ] || lockstep=$here/../bin/lockstep

refuse() {
  echo "deployment.sh: $1" >&2
  exit 2
}

experiment=$here/independent-clocks.yaml
wanted=
case ${1:--} in -*) ;; *) experiment=$1 && shift ;; esac
case ${1:---} in
  --*) ;;
  *[!0-9]* | 0*) refuse "'$1' is not a number of transmitters" ;;
  *) wanted=$1 && shift ;;
esac

previous=
for word; do
  case $previous=$word in
    --air-port=*) AIR_PORT=$word ;;
    *=--air-port=*) AIR_PORT=${word#*=} ;;
  esac
  previous=$word
done

# Runs a command with those of the options that are for every process. The first argument is the
# number of words in the command, and the options follow it.
with_shared_options() {
  words=$1
  shift
  for word; do
    shift
    if [ "$words" -gt 0 ]; then
      words=$((words - 1))
    else
      case $word in
        --set | --plugin) words=1 ;;
        --set=* | --plugin=* | --debug) ;;
        *) continue ;;
      esac
    fi
    set -- "$@" "$word"
  done
  "$@"
}

# Prints how many transmitters the experiment has: generate writes one file for each. This also
# checks the settings, and builds a fresh checkout, before any node starts to wait for the others.
count() (
  folder=$(mktemp -d)
  trap 'rm -rf "$folder"' EXIT
  with_shared_options 5 "$lockstep" generate "$experiment" --out "$folder" "$@" \
    --set message=tone --set duration=10ms >/dev/null || exit
  set -- "$folder"/tx*
  echo "$#"
)

# A count replaces the experiment's list of transmitters, so it is set only if it differs.
if [ -n "$wanted" ] && [ "$(count "$@" 2>/dev/null)" = "$wanted" ]; then
  transmitters=$wanted
else
  set -- ${wanted:+--set "transmitters=$wanted"} "$@"
  transmitters=$(count "$@")
  [ "${wanted:-$transmitters}" = "$transmitters" ] ||
    refuse "--set gives $transmitters transmitters, not $wanted; give the count once"
fi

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

with_shared_options 2 start air "$@"
index=0
while [ "$index" -lt "$transmitters" ]; do
  with_shared_options 4 start tx --index "$index" "$@"
  index=$((index + 1))
done
start rx "$@"
wait "$!"
