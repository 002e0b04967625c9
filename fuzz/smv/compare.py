"""Compares cpdl with NuSMV on random models: compare.py CPDL NUSMV FIRST_SEED COUNT

Both must refuse a model, or give each specification the same answer; `unknown` is counted.
A model on which they differ is left in the working directory.
"""

import re
import subprocess
import sys
from collections import Counter
from pathlib import Path

from generate import model

REFUSED = ["refused"]


def run(command: list[str]) -> subprocess.CompletedProcess[str]:
    return subprocess.run(command, capture_output=True, text=True, check=False)


def by_cpdl(program: str, path: Path) -> list[str]:
    done = run([program, "solve", "--timeout", "5", str(path)])
    lines = done.stdout.splitlines()
    return REFUSED if done.returncode == 2 else [line.split("\t")[1] for line in lines]


def by_nusmv(program: str, path: Path, count: int) -> list[str]:
    answers = []
    # Asked for all at once, it answers in an order of its own.
    for number in range(count):
        done = run([program, "-dcx", "-n", str(number), str(path)])
        word = re.search(r" is (true|false)$", done.stdout, re.MULTILINE)
        if word is None:
            return REFUSED
        answers.append("valid" if word[1] == "true" else "invalid")
    return answers


def main(cpdl: str, nusmv: str, first: str, count: str) -> int:
    tally: Counter[str] = Counter()
    for seed in range(int(first), int(first) + int(count)):
        text, path = model(seed), Path(f"model-{seed}.smv")
        path.write_text(text)
        ours, theirs = by_cpdl(cpdl, path), by_nusmv(nusmv, path, text.count("SPEC "))
        agree = (own in (other, "unknown") for own, other in zip(ours, theirs, strict=True))
        if len(ours) == len(theirs) and all(agree):
            tally.update(ours)
            path.unlink()
        else:
            tally["different"] += 1
            print(f"{path}: cpdl {ours}, NuSMV {theirs}")
    print(dict(tally))
    return min(tally["different"], 1)


if __name__ == "__main__":
    sys.exit(main(*sys.argv[1:]))
