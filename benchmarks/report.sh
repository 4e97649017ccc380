# shellcheck shell=bash
# What the benchmarks that read a backtest's JSON share.

# Prints the JSON of a backtest, with the options in BACKTEST_OPTIONS. Its standard error shows only if it fails.
backtest() {
  local said
  # shellcheck disable=SC2086 # the options are meant to split into words
  { said=$("$(dirname "${BASH_SOURCE[0]}")/../las" backtest "$@" --json ${BACKTEST_OPTIONS:-} 2>&1 >&3); } 3>&1 ||
    { echo "$said" >&2; return 1; }
}

# figure JSON POLICY FIELD prints one figure of a policy, over all keys.
figure() {
  local rest=${1#*\""$2"\":\{}
  rest=${rest#*\""$3"\":}
  echo "${rest%%[,\}]*}"
}

calc() { awk "BEGIN { printf \"%.17g\", $1 }"; }
