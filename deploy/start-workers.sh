#!/bin/sh
# Starts N worker processes on this machine, and stops them when it is stopped.
set -eu

case ${1:-} in
  '' | 0 | *[!0-9]*)
    echo "usage: $0 N --join HOST:PORT [--workers THREADS_EACH] [--tls DIR]" >&2
    exit 2
    ;;
esac
count=$1
shift
flexslot=$(dirname "$0")/../flexslot

# Any build happens once, here.
"$flexslot" --version >/dev/null

pids=
trap 'kill $pids 2>/dev/null; wait; exit 0' INT TERM HUP
while [ "$count" -gt 0 ]; do
  "$flexslot" worker "$@" &
  pids="$pids $!"
  count=$((count - 1))
done

status=0
for pid in $pids; do
  wait "$pid" || status=$?
done
exit "$status"
