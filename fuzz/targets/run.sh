#!/bin/sh
# Runs every target at the same time, for this many seconds (default 600). Needs cargo-fuzz.
# No sanitizer is used, so stable Rust will do; the readers and the checker have no unsafe code.
set -eu
cd "$(dirname "$0")"
top=../..
targets="cpdl intohylo lwb pdl aiger ofn owx rdf ttl checker"

mkdir -p logs
for target in $targets; do
    mkdir -p "corpus/$target"
    for seed in "seeds/all.$target" "$top/formats/tests/owl/zoo/zoo.$target"; do
        if [ -f "$seed" ]; then cp "$seed" "corpus/$target/"; fi
    done
done
for certificate in "$top"/checker/tests/version1/*.jsonl; do
    cat "${certificate%.*.jsonl}.cpdl" "$certificate" >"corpus/checker/$(basename "$certificate")"
done

cargo fuzz build --fuzz-dir . --sanitizer none
jobs=
for target in $targets; do
    cargo fuzz run --fuzz-dir . --sanitizer none "$target" -- -max_total_time="${1:-600}" \
        -timeout=30 -print_final_stats=1 >"logs/$target" 2>&1 &
    jobs="$jobs $!"
done
status=0
for job in $jobs; do wait "$job" || status=1; done
grep -E 'number_of_executed_units|Test unit written' logs/*
exit $status
