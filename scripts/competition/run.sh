#!/bin/sh
# The SAT Competition's call, after build.sh. It leaves a binary DRAT proof in FOLDER/proof.out.
set -eu
if [ $# != 2 ]; then
  echo "usage: run.sh FORMULA FOLDER" >&2
  exit 1
fi
mkdir -p -- "$2"
exec "$(dirname "$0")/../../build-competition/klausel" -- "$1" "$2/proof.out"
