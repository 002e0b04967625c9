"""Compares cpdl with NuSMV on random models: compare.py CPDL NUSMV FIRST_SEED COUNT

Both must refuse a model, or give each specification the same answer. A model on which they differ
is left in the working directory.
"""

import re
import subprocess
import sys
from collections import Counter
from pathlib import Path

from generate import model

REFUSED = ["refused"]


def run(command: list[str], script: str = "") -> subprocess.CompletedProcess[str]:
    return subprocess.run(command, input=script, capture_output=True, text=True, check=False)


def by_cpdl(program: str, path: Path) -> list[str]:
    done = run([program, "solve", "--timeout", "20", str(path)])
    lines = done.stdout.splitlines()
    return REFUSED if done.returncode == 2 else [line.split("\t")[1] for line in lines]


def by_nusmv(program: str, path: Path, count: int) -> list[str]:
    checks = "".join(f"check_property -n {number}\n" for number in range(count))
    done = run([program, "-dcx", "-int", str(path)], f"go\n{checks}quit\n")
    words = re.findall(r"-- (?:specification|invariant) .* is (true|false)", done.stdout)
    answers = ["valid" if word == "true" else "invalid" for word in words]
    return answers if len(answers) == count else REFUSED


def main(cpdl: str, nusmv: str, first: str, count: str) -> int:
    tally: Counter[str] = Counter()
    for seed in range(int(first), int(first) + int(count)):
        text, path = model(seed), Path(f"model-{seed}.smv")
        path.write_text(text)
        ours, theirs = by_cpdl(cpdl, path), by_nusmv(nusmv, path, text.count("SPEC "))
        if ours == theirs:
            tally.update(ours)
            path.unlink()
        else:
            tally["different"] += 1
            print(f"{path}: cpdl {ours}, NuSMV {theirs}")
    print(dict(tally))
    return min(tally["different"], 1)


if __name__ == "__main__":
    sys.exit(main(*sys.argv[1:]))
