#!/bin/sh
# Builds the solver for the SAT Competition: statically linked, in build-competition/.
# Arguments go to configure.
set -eu
cd "$(dirname "$0")/../.."
./configure --static --build-dir=build-competition "$@"
make -C build-competition -j "$(getconf _NPROCESSORS_ONLN)" klausel
