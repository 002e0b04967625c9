#!/bin/sh
# run.sh [SECONDS [TARGET...]]: runs the targets at the same time, by default all for 600 seconds.
# Needs cargo-fuzz.
# No sanitizer is used, so stable Rust will do; the readers and the checker have no unsafe code.
set -eu
cd "$(dirname "$0")"
top=../..
seconds=${1:-600}
[ $# -eq 0 ] || shift
targets=${*:-cpdl intohylo lwb pdl aiger btor2 smv ltl ofn owx rdf ttl omn obo checker}
flags="--fuzz-dir . --sanitizer none --no-default-features --features libfuzzer"
case " $targets " in *" checker "*) flags="$flags,checker" ;; esac

mkdir -p logs
for target in $targets; do
    mkdir -p "corpus/$target"
    for seed in "seeds/all.$target" "$top/formats/tests/owl/zoo/zoo.$target" \
        "$top"/formats/tests/owl/whole/*."$target"; do
        if [ -f "$seed" ]; then cp "$seed" "corpus/$target/"; fi
    done
done
mkdir -p corpus/checker
for certificate in "$top"/checker/tests/version1/*.jsonl; do
    cat "${certificate%.*.jsonl}.cpdl" "$certificate" >"corpus/checker/$(basename "$certificate")"
done

for target in $targets; do cargo fuzz build $flags "$target"; done
jobs=
for target in $targets; do
    cargo fuzz run $flags "$target" -- -max_total_time="$seconds" \
        -timeout=30 -print_final_stats=1 >"logs/$target" 2>&1 &
    jobs="$jobs $!"
done
status=0
for job in $jobs; do wait "$job" || status=1; done
grep -E 'number_of_executed_units|Test unit written' logs/*
exit $status
