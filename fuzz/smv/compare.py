"""Compares cpdl with NuSMV on random models: compare.py CPDL NUSMV FIRST_SEED COUNT

Where both answer a specification, they must agree. A model on which they differ, or of which only
one refuses something, is left in the working directory.
"""

import re
import subprocess
import sys
from collections import Counter
from pathlib import Path

from generate import model

REFUSED = "refused"


def run(command: list[str]) -> subprocess.CompletedProcess[str]:
    return subprocess.run(command, capture_output=True, text=True, check=False)


def by_cpdl(program: str, path: Path, count: int) -> list[str]:
    done = run([program, "solve", "--timeout", "5", str(path)])
    words = [line.split("\t")[1] for line in done.stdout.splitlines()]
    return [REFUSED if word == "error" else word for word in words] or [REFUSED] * count


def by_nusmv(program: str, path: Path, count: int) -> list[str]:
    answers = []
    # Asked for all at once, it answers in an order of its own.
    for number in range(count):
        done = run([program, "-dcx", "-n", str(number), str(path)])
        word = re.search(r" is (true|false)$", done.stdout, re.MULTILINE)
        answers.append(REFUSED if word is None else "valid" if word[1] == "true" else "invalid")
    return answers


def outcome(ours: str, theirs: str) -> str:
    if ours in (theirs, "unknown"):
        return ours
    if REFUSED in (ours, theirs):
        return "refused by cpdl alone" if ours == REFUSED else "refused by NuSMV alone"
    return "different"


def main(cpdl: str, nusmv: str, first: str, count: str) -> int:
    tally: Counter[str] = Counter()
    for seed in range(int(first), int(first) + int(count)):
        text, path = model(seed), Path(f"model-{seed}.smv")
        path.write_text(text)
        asked = text.count("SPEC ")
        ours, theirs = by_cpdl(cpdl, path, asked), by_nusmv(nusmv, path, asked)
        outcomes = [outcome(own, other) for own, other in zip(ours, theirs, strict=True)]
        tally.update(outcomes)
        if outcomes == ours:
            path.unlink()
        else:
            print(f"{path}: cpdl {ours}, NuSMV {theirs}")
    print(dict(tally))
    return min(tally["different"], 1)


if __name__ == "__main__":
    sys.exit(main(*sys.argv[1:]))
