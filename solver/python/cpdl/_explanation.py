"""Why a problem has its answer."""

from __future__ import annotations

import json
from dataclasses import dataclass, field
from typing import Any

from . import _native
from ._model import Model, model_of
from ._problem import ProblemLike, problem_of
from ._solution import Answer, Engine
from .errors import UsageError


@dataclass(frozen=True)
class Blamed:
    """A statement that an answer rests on. `position` counts the problem's statements from 0."""

    position: int
    label: str | None
    line: int | None
    text: str


def blamed_of(found: Any) -> Blamed:
    return Blamed(found["position"], found["label"], found["line"], found["text"])


@dataclass(frozen=True)
class Explanation:
    """What `cpdl explain` finds. It prints as that command does, also in a notebook."""

    answer: Answer
    checked: bool
    #: For "unsat" and "valid": statements that are enough for the answer.
    statements: tuple[Blamed, ...]
    #: Whether each of them was shown to be needed. A limit can prevent that.
    minimal: bool
    #: For "valid" by induction: formulas that hold together all along the program's paths.
    invariant: tuple[str, ...] | None
    #: For "sat" and "invalid". An ontology's classes appear in it under their labels.
    model: Model | None
    _text: str = field(compare=False)
    _markdown: str = field(compare=False)
    #: Other minimal sets of statements, if more `justifications` were asked for and found.
    alternatives: tuple[tuple[Blamed, ...], ...] = ()
    #: For a proof of liveness: what would hold in the end on a run against the claim, by stages.
    stable: tuple[tuple[str, ...], ...] | None = None

    def __repr__(self) -> str:
        return self._text

    def _repr_markdown_(self) -> str:
        return self._markdown


def explain(
    problem: ProblemLike,
    *,
    timeout: float | None = None,
    memory: float | None = None,
    engine: Engine = "learning",
    justifications: int = 1,
) -> Explanation:
    """Finds the statements to blame and an argument from them, or else a model.

    It raises `LimitReached` if there is no answer in time. If only the search for a minimal set is
    cut short, `minimal` is false.
    """
    if justifications < 1:
        raise UsageError(f"justifications is a number from 1 up, not {justifications}")
    run = _native.Run(timeout, memory, engine)
    problem = problem_of(problem)
    found = json.loads(_native.solve(problem._core, run).explain(justifications, run))
    caveat, liveness = problem._summary["caveat"], found.get("liveness")
    heading, note = f"{found['answer']}\n", f"\nnote: {caveat}\n" if caveat else ""
    return Explanation(
        found["answer"],
        found["checked"],
        tuple(map(blamed_of, found["statements"])),
        found["minimal"],
        tuple(found["invariants"][0]["clauses"]) if "invariants" in found else None,
        model_of(found["shown"]) if found["shown"] else None,
        (heading + found["text"] + note).rstrip("\n"),
        heading + found["markdown"] + note,
        tuple(tuple(map(blamed_of, others)) for others in found.get("alternatives", [])),
        tuple(tuple(stage["holds"]) for stage in liveness["stages"]) if liveness else None,
    )
