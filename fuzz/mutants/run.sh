#!/usr/bin/env bash
# Mutates the checker as it is in HEAD, and prints the mutants that its forgeries miss: number, place,
# code and replacement. With numbers as arguments, it tries only those mutants.
set -euo pipefail
cd "$(dirname "$0")/../.."
work=$PWD/target/mutants
export CARGO_TARGET_DIR=$work/target RUST_BACKTRACE=0
cargo build --quiet --manifest-path fuzz/mutants/Cargo.toml
rm -rf "$work/tree"
mkdir -p "$work/tree"
git archive HEAD | tar -x -C "$work/tree"
cd "$work/tree"

find checker/src -name '*.rs' ! -name main.rs ! -name command.rs | sort |
  xargs "$work/target/debug/cpdl-mutants" >"$work/all"
tests=$(cargo test -p cpdl-checker --test forgeries --no-run 2>&1 | tee /dev/stderr |
  sed -n 's/.*Executable .*(\(.*\))$/\1/p')
cd checker
"$tests" --quiet >&2

# A mutant may loop or allocate for ever. The limit is on processor time, so a busy machine kills none.
passes() { (ulimit -c 0 -t "$1" -v $((4 << 20)) && exec "$tests" "${@:2}") &>/dev/null; } 2>/dev/null
wanted=" $* "
while IFS=$'\t' read -r number rest; do
  [[ $# = 0 || $wanted = *" $number "* ]] || continue
  export MUTANT=$number
  # The named forgeries are quick and catch most. Only the rest meet the random tests.
  if passes 5 --skip semantics:: --skip soundness:: --skip unfolding:: &&
    passes 20 soundness:: && passes 20 unfolding:: && passes 20 semantics::; then
    printf '%s\t%s\n' "$number" "$rest"
  fi
done <"$work/all"
echo "of $(wc -l <"$work/all") mutants" >&2
