"""Compares cpdl with HermiT on random ontologies.

A wrong translation is verified all the same, so only another reasoner can show it. Each case asks
for consistency, the hierarchy, the individuals' classes and one entailment. The cases stay in the
folder, and so do HermiT's answers, which a second run reuses. Exits 1 if any answer differs.
"""

import argparse
import re
import subprocess
import sys
from collections import Counter
from pathlib import Path

from generate import Generator


def ask_hermit(jar: Path, cases: list[Path]) -> None:
    driver = Path(__file__).with_name("Hermit.java")
    command = ["java", "-XX:+UseSerialGC", "-cp", str(jar), str(driver), *map(str, cases)]
    with subprocess.Popen(command, stdout=subprocess.PIPE, text=True) as java:
        for line in java.stdout or []:
            case, *facts = line.rstrip("\n").split("\t")
            Path(case, "hermit.txt").write_text("\n".join(facts))


def ask_cpdl(binary: Path, case: Path) -> set[str]:
    def run(command: str, *rest: str) -> set[str]:
        words = [str(binary), command, "premise.ofn", *rest, "--timeout=5"]
        done = subprocess.run(words, cwd=case, capture_output=True, text=True, check=False)
        if done.returncode != 0:
            return {f"{'unknown' if done.returncode == 3 else 'failure'} in {command}"}
        return set(re.sub(r"http\S*[/#]", "", done.stdout).replace("\t", " ").splitlines())

    facts = run("solve")
    if facts == {"sat"}:
        facts |= run("classify", "--all") | run("realize", "--all")
        facts |= run("entails", "conclusion.ofn")
    return facts


def verdict(ours: set[str], theirs: set[str]) -> str:
    def says(facts: set[str], word: str) -> bool:
        return any(fact.startswith(word) for fact in facts)

    if says(ours, "failure"):
        return "differ"
    if says(ours, "unknown"):
        return "cpdl gave up"
    if says(theirs, "unknown"):
        return "HermiT gave up"
    if ours != theirs:
        return "differ"
    return "agree: " + next(word for word in ["unsat", "valid", "invalid"] if word in ours)


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("cpdl", type=Path)
    parser.add_argument("hermit_jar", type=Path)
    parser.add_argument("folder", type=Path)
    parser.add_argument("--seed", type=int, default=0, help="of the first case")
    parser.add_argument("--count", type=int, default=1000)
    args = parser.parse_args()
    cases = [args.folder / str(args.seed + offset) for offset in range(args.count)]
    new = [case for case in cases if not (case / "hermit.txt").exists()]
    for case in new:
        generator = Generator(int(case.name))
        case.mkdir(parents=True, exist_ok=True)
        (case / "premise.ofn").write_text(generator.premise())
        (case / "conclusion.ofn").write_text(generator.conclusion())
    if new:
        ask_hermit(args.hermit_jar, new)
    tally: Counter[str] = Counter()
    for case in cases:
        ours = ask_cpdl(args.cpdl.resolve(), case)
        theirs = set((case / "hermit.txt").read_text().splitlines())
        outcome = verdict(ours, theirs)
        tally[outcome] += 1
        if outcome in ["differ", "cpdl gave up"]:
            print(f"{case}: only cpdl {sorted(ours - theirs)}, only HermiT {sorted(theirs - ours)}")
    for outcome, count in sorted(tally.items()):
        print(f"{count:6}  {outcome}")
    return 1 if tally["differ"] else 0


if __name__ == "__main__":
    sys.exit(main())
