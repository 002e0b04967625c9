#!/usr/bin/env bash
# Mutates the checker as it is in HEAD, and lists the mutants that its own tests miss.
# Needs cargo-mutants and perl. With arguments, which go to cargo-mutants, it tries again only
# the mutants that the last run did not catch.
set -euo pipefail
cd "$(dirname "$0")/.."
work=$PWD/target/mutants
rm -rf "$work/tree"
mkdir -p "$work/tree"
git archive HEAD | tar -xm -C "$work/tree"
cd "$work/tree"

# cargo-mutants does not look inside macros, so move each condition out of its `ensure!`, on the
# same line. The mutant that turns the added `&&` into `||` switches that check off.
perl -0pi -e 's/ensure!\(([^"]*?),(\s*")/let holds = ($1) && true; ensure!(holds,$2/g' checker/src/*.rs

export CARGO_TARGET_DIR=$work/target CARGO_PROFILE_DEV_OPT_LEVEL=0 CARGO_PROFILE_DEV_DEBUG=false
export RUST_BACKTRACE=0
# A mutant may allocate in an endless loop.
ulimit -v $((6 << 20))
mutate() { cargo mutants --package cpdl-checker --in-place --output "$work" "$@"; }

# The named forgeries are quick and catch most. Only the rest meet the random models.
# Exit codes 2 and 3 say that a mutant was missed or ran out of time.
if [ $# = 0 ]; then mutate --timeout 5 -- -- --skip semantics:: || [[ $? = [23] ]]; fi
mutate --timeout 20 --iterate "$@"
