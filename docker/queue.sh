#!/usr/bin/env bash
# Simulates a queue with generated traffic, and prints a line each second for `las watch -`. Its workers are as many as
# the actuator at HOST and PORT asks for, and each does 40 a second where the actuator believes in 50.
set -euo pipefail
host=$1 port=$2
arrived=0 depth=0 replicas=0

ask() {
  exec 3<>"/dev/tcp/$host/$port" && printf 'GET /keys/queue HTTP/1.0\r\n\r\n' >&3 && timeout 1 cat <&3
}

while sleep 1; do
  if [[ $(ask 2>/dev/null) =~ \"replicas\":([0-9]+) ]]; then
    replicas=${BASH_REMATCH[1]}
  fi
  # A burst of ten seconds every two minutes.
  new=$((SECONDS % 120 < 10 ? 700 : 100 + RANDOM % 100))
  arrived=$((arrived + new))
  depth=$((depth + new > 40 * replicas ? depth + new - 40 * replicas : 0))
  echo "{\"key\": \"queue\", \"arrived\": $arrived, \"depth\": $depth}"
done
