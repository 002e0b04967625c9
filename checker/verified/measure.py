#!/usr/bin/env python3
"""Times cpdl-verified beside cpdl-check, on the certificates that cpdl writes.

Each line of standard input is a set's name and then the arguments of cpdl, such as
`lwb solve --logic S4 --index 3 s4_grz_p.txt`. Each problem's CPU seconds go to standard
error, and a table to standard output. The exit code is 1 if the two checkers differ.
"""

import argparse
import os
import shlex
import statistics
import subprocess
import sys
import tempfile
from dataclasses import dataclass
from pathlib import Path

TARGET = 10


@dataclass
class Run:
    code: int
    seconds: float
    mebibytes: float


def run(command: list[str | Path], output: Path) -> Run:
    with output.open("wb") as out:
        child = subprocess.Popen(command, stdout=out, stderr=subprocess.DEVNULL)
    _, status, usage = os.wait4(child.pid, 0)
    child.returncode = os.waitstatus_to_exitcode(status)
    return Run(child.returncode, usage.ru_utime + usage.ru_stime, usage.ru_maxrss / 1024)


def row(name: str, runs: list[tuple[Run, Run]]) -> str:
    ratios = [second.seconds / first.seconds for first, second in runs]
    totals = [sum(run.seconds for run in column) for column in zip(*runs, strict=True)]
    peaks = [max(run.mebibytes for run in column) for column in zip(*runs, strict=True)]
    return (
        f"| {name} | {len(runs)} | {statistics.median(ratios):.1f}x | {max(ratios):.1f}x "
        f"| {sum(ratio > TARGET for ratio in ratios)} | {totals[0]:.1f} / {totals[1]:.1f} "
        f"| {peaks[0]:.0f} / {peaks[1]:.0f} |"
    )


def main() -> int:
    here = Path(__file__).resolve().parent
    parser = argparse.ArgumentParser(description=__doc__)
    release = here / "../../target/release"
    parser.add_argument("--binaries", type=Path, default=release, help="has cpdl and cpdl-check")
    parser.add_argument("--verified", type=Path, default=here / "cpdl-verified")
    parser.add_argument("--timeout", default="10", help="the solver's seconds for a problem")
    options = parser.parse_args()
    cpdl, check = options.binaries / "cpdl", options.binaries / "cpdl-check"
    sets: dict[str, list[tuple[Run, Run]]] = {}
    differences = 0
    with tempfile.TemporaryDirectory() as folder:
        proof, export, said, resaid = (Path(folder, name) for name in "abcd")
        for line in sys.stdin:
            name, command, *problem = shlex.split(line)
            solve = [cpdl, command, *problem, "--no-check", "--timeout", options.timeout]
            if run([*solve, "--certificate", proof], said).code != 0:
                print("unanswered", line.strip(), sep="\t", file=sys.stderr)
                continue
            first = run([check, *problem, proof], said)
            run([check, *problem, "--export"], export)
            second = run([options.verified, export, proof], resaid)
            agree = first.code == second.code == 0 and said.read_bytes() == resaid.read_bytes()
            differences += not agree
            sets.setdefault(name, []).append((first, second))
            times = f"{first.seconds:.4f}\t{second.seconds:.4f}"
            print("agree" if agree else "DIFFER", times, line.strip(), sep="\t", file=sys.stderr)
    sets["all"] = [pair for runs in sets.values() for pair in runs]
    print(f"| Set | Problems | Median | Worst | Over {TARGET}x | Seconds | Peak MiB |")
    print(*(row(name, runs) for name, runs in sets.items() if runs), sep="\n")
    return int(differences > 0)


if __name__ == "__main__":
    sys.exit(main())
