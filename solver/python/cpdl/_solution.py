"""Solving and checking."""

from __future__ import annotations

import json
import os
import warnings
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field
from functools import cached_property
from typing import Any, Literal

from . import _native
from ._model import Model, model_of
from ._problem import Part, Path, Problem, ProblemLike, encode_parts, file_of, problem_of, wrap
from .errors import LimitReached, ReadWarning, UsageError

Answer = Literal["sat", "unsat", "valid", "invalid", "unknown", "hierarchy", "realization"]
Engine = Literal["learning", "tableau"]


class Certified:
    """A result with its certificate. Pickling it takes the certificate along."""

    #: What the answer is about.
    problem: Problem
    answer: Answer
    #: Whether the checker has verified the certificate.
    checked: bool
    #: `times`, `sizes` and `search`, as `cpdl solve --json` has them.
    stats: Mapping[str, Mapping[str, float]]
    #: The solver's own result. A copy that was pickled has `_certificate` instead.
    _core: _native.Solution | None
    _certificate: bytes

    def _adopt(self, problem: Problem, core: _native.Solution) -> None:
        report = json.loads(core.report)
        self.problem, self._core = problem, core
        self.answer, self.checked = report["answer"], report["checked"]
        self.stats = {part: report[part] for part in ("times", "sizes", "search")}

    def certificate(self) -> bytes:
        """The certificate, as `check` and `cpdl-check` read it."""
        return self._certificate if self._core is None else self._core.certificate()

    def __getstate__(self) -> dict[str, Any]:
        if self._core is None:
            return vars(self)
        return {**vars(self), "_core": None, "_certificate": self.certificate()}


class Solution(Certified):
    """The answer of `solve` or `Session.ask`: "sat", "unsat", "valid", "invalid" or "unknown"."""

    #: Why the answer is "unknown".
    reason: str | None

    def __init__(self, problem: Problem, outcome: _native.Solution | LimitReached) -> None:
        if isinstance(outcome, LimitReached):
            self.problem, self.answer, self.reason = problem, "unknown", outcome.reason
            self.checked, self.stats, self._core = False, {}, None
        else:
            self.reason = None
            self._adopt(problem, outcome)

    def certificate(self) -> bytes:
        """The certificate, as `check` and `cpdl-check` read it. "unknown" raises `LimitReached`."""
        self._require_answer()
        return super().certificate()

    @cached_property
    def model(self) -> Model | None:
        """The model for "sat" and the countermodel for "invalid". The first use shrinks it."""
        shown = self._core and self._core.model()
        return model_of(json.loads(shown)) if shown else None

    def witness(self) -> bytes:
        """For a circuit, the answer in its file's witness format."""
        self._require_answer()
        if self._witness is None:
            raise UsageError(f"a witness needs a circuit, but this is {self.problem.format}")
        return self._witness

    @cached_property
    def _witness(self) -> bytes | None:
        return None if self._core is None else self._core.witness()

    def vcd(self) -> bytes:
        """The trace as a waveform. It raises `UsageError` if there is no trace."""
        self._require_answer()
        if self._vcd is None:
            raise UsageError(f"this answer, {self.answer}, has no trace to make a waveform of")
        return self._vcd

    @cached_property
    def _vcd(self) -> bytes | None:
        return self._core.vcd() if self._core and self.model and self.model.trace else None

    def _require_answer(self) -> None:
        if self.reason is not None:
            raise LimitReached(self.reason)

    def __getstate__(self) -> dict[str, Any]:
        shown = {"model": self.model, "_witness": self._witness, "_vcd": self._vcd}
        return {**super().__getstate__(), **shown}

    def __repr__(self) -> str:
        remark = self.reason or ("checked" if self.checked else "not checked")
        return f"<Solution {self.answer}: {remark}>"


def solve(
    problem: ProblemLike,
    *,
    timeout: float | None = None,
    memory: float | None = None,
    engine: Engine = "learning",
    check: bool = True,
    threads: int | None = None,
) -> Solution:
    """Decides whether the problem has a model, or whether its `Prove` formula follows.

    The checker verifies the answer first, unless `check` is off. After `timeout` seconds, or once
    the whole process holds `memory` MiB, the answer is "unknown". A system is searched with
    `threads`, by default one for each core; every number gives the same certificate.
    """
    run = _native.Run(timeout, memory, engine, check, threads)
    problem = problem_of(problem)
    try:
        return Solution(problem, _native.solve(problem._core, run))
    except LimitReached as limit:
        return Solution(problem, limit)


class Session:
    """Answers many questions about one problem, and keeps what it learns from each for the next.

    Questions from several threads take turns. A pickled session starts afresh.
    """

    def __init__(self, problem: ProblemLike) -> None:
        self.problem = problem_of(problem)
        self._core = _native.Session(self.problem._core)

    def ask(
        self,
        *question: Part | Iterable[Part],
        timeout: float | None = None,
        memory: float | None = None,
        check: bool = True,
    ) -> Solution:
        """Solves the problem with these formulas, and at most one `Prove`, added for this once.

        The certificate is about the solution's own `problem`, which includes the question.
        """
        run = _native.Run(timeout, memory, check=check)
        encoded = encode_parts(question)
        try:
            core = self._core.ask(encoded, run)
        except LimitReached as limit:
            return Solution(wrap(self.problem._core.extended(encoded, None)), limit)
        return Solution(wrap(core.problem()), core)

    def __reduce__(self) -> tuple[Any, ...]:
        return Session, (self.problem,)


@dataclass(frozen=True)
class Verified:
    """What a certificate was found to show."""

    answer: Answer
    #: For a hierarchy or a realization: all the classes that each class or individual is in, or
    #: None where it is unsatisfiable.
    implied: Mapping[str, frozenset[str] | None] = field(repr=False)


def check(
    problem: ProblemLike,
    certificate: bytes | Path,
    *,
    timeout: float | None = None,
    memory: float | None = None,
) -> Verified:
    """Verifies a certificate, given as bytes or as a file, gzipped or not. It does no search.

    Raises `Rejected` unless the certificate shows an answer to this problem. Compare that answer
    with the one that you expect.
    """
    run = _native.Run(timeout, memory)
    if isinstance(certificate, str | os.PathLike):
        source: str | bytes = file_of(certificate)
    else:
        source = certificate if isinstance(certificate, bytes) else bytes(memoryview(certificate))
    problem = problem_of(problem)
    verified = json.loads(_native.check(problem._core, source, run))
    if verified["left_out"]:
        warnings.warn(ReadWarning(verified["left_out"], problem.name), stacklevel=2)
    implied = {
        name: None if classes is None else frozenset(classes)
        for name, classes in verified["implied"]
    }
    return Verified(verified["answer"], implied)
