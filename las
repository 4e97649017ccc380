#!/bin/sh
# Runs las from a checkout, building it first when the jar is missing or older than its sources.
set -eu

self=$0
while [ -h "$self" ]; do
  link=$(readlink "$self")
  case $link in /*) self=$link ;; *) self=$(dirname "$self")/$link ;; esac
done
root=$(CDPATH='' cd -- "$(dirname "$self")" && pwd)
jar=$root/cli/target/las.jar
stamp=$root/cli/target/launcher.stamp

stale() {
  [ -f "$jar" ] && [ -f "$stamp" ] || return 0
  [ -n "$(cd "$root" && find pom.xml ./*/pom.xml src/main ./*/src/main -newer "$stamp" | head -n 1)" ]
}

if stale; then
  command -v mvn >/dev/null || { echo "las: building needs Maven 3.8 or later. Put mvn on the PATH." >&2; exit 1; }
  mkdir -p "$root/cli/target"
  (
    # Several commands may start at once; where flock exists, only the first builds.
    if command -v flock >/dev/null; then flock 9; fi
    stale || exit 0
    echo "las: building (the first build downloads its libraries)..." >&2
    touch "$stamp.new"
    cd "$root"
    if ! mvn -B -q -Dquick -pl cli -am package >cli/target/build.log 2>&1 </dev/null; then
      tail -n 30 cli/target/build.log >&2
      echo "las: the build failed. The whole log is $root/cli/target/build.log." >&2
      exit 1
    fi
    mv "$stamp.new" "$stamp"
  ) 9>"$root/cli/target/launcher.lock"
fi

LAS_JAR=$jar exec "$root/cli/src/dist/bin/las" "$@"
