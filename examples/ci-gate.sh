#!/bin/sh
# A gate for continuous integration: fails unless every specification is proved, none of them only
# because its assumptions leave nothing to check, and the separate checker verifies each proof.
#
#   examples/ci-gate.sh proofs/ examples/crossing.cpdl
set -eu

proofs=$1
shift
mkdir -p "$proofs"
for specification in "$@"; do
    proof="$proofs/$(basename "$specification").jsonl.gz"
    cpdl solve "$specification" --expect valid --fail-on vacuous --timeout 60 --certificate "$proof"
    cpdl-check "$specification" "$proof" --expect valid
done
