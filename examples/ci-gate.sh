#!/bin/sh
# A gate for continuous integration: fails unless every specification is proved, and the
# separate checker verifies each proof.
#
#   examples/ci-gate.sh proofs/ examples/crossing.cpdl
set -eu

proofs=$1
shift
mkdir -p "$proofs"
for specification in "$@"; do
    proof="$proofs/$(basename "$specification").jsonl.gz"
    cpdl solve "$specification" --expect valid --timeout 60 --certificate "$proof"
    # The checker's exit code says that the certificate is right, and its output what it shows.
    verdict=$(cpdl-check "$specification" "$proof")
    echo "$verdict"
    [ "$verdict" = "verified valid" ]
done
