"""Classification and realization."""

from __future__ import annotations

import json
from collections.abc import Iterable, Iterator, Mapping
from typing import Any

from . import _native
from ._problem import Problem, ProblemLike, problem_of
from ._solution import Certified

#: The class that holds what is unsatisfiable.
NOTHING = "http://www.w3.org/2002/07/owl#Nothing"


class _Pairs(Certified, Mapping[str, frozenset[str]]):
    #: Whether there is a model at all.
    consistent: bool

    def __init__(
        self, problem: Problem, core: _native.Solution, names: Iterable[str], found: Any
    ) -> None:
        self._adopt(problem, core)
        self.consistent = found["consistent"]
        classes: dict[str, list[str]] = {name: [] for name in sorted(names)}
        for name, above in found["pairs"]:
            classes[name].append(above)
        self._classes = {name: frozenset(above) for name, above in classes.items()}

    @property
    def pairs(self) -> list[tuple[str, str]]:
        """The lines that the command prints."""
        return [(name, above) for name, classes in self.items() for above in sorted(classes)]

    def __getitem__(self, name: str) -> frozenset[str]:
        return self._classes[name]

    def __iter__(self) -> Iterator[str]:
        return iter(self._classes)

    def __len__(self) -> int:
        return len(self._classes)

    def __repr__(self) -> str:
        return f"<{type(self).__name__} of {len(self)} names>"


class Hierarchy(_Pairs):
    """Maps each class to its superclasses, by full IRI.

    Equivalent classes have each other, an unsatisfiable class has only `NOTHING`, and none has
    owl:Thing.
    """

    #: The classes that are equivalent to owl:Thing.
    universal: frozenset[str]

    def __init__(self, problem: Problem, core: _native.Solution, found: Any) -> None:
        super().__init__(problem, core, problem.atoms, found)
        self.universal = frozenset(found["universal"])

    @property
    def unsatisfiable(self) -> frozenset[str]:
        """The classes that can have no member."""
        return frozenset(name for name, classes in self.items() if NOTHING in classes)


class Realization(_Pairs):
    """Maps each named individual to its classes, by full IRI.

    None has owl:Thing. If there is no model, each has only `NOTHING`.
    """


def classify(
    problem: ProblemLike,
    *,
    all: bool = False,
    timeout: float | None = None,
    memory: float | None = None,
    check: bool = True,
    threads: int | None = None,
) -> Hierarchy:
    """Finds the direct superclasses of every class, or `all` of them. It may raise `LimitReached`.

    In a problem that is no ontology, the classes are its propositions.
    """
    run = _native.Run(timeout, memory, check=check, threads=threads)
    problem = problem_of(problem)
    core, found = _native.classify(problem._core, all, run)
    return Hierarchy(problem, core, json.loads(found))


def realize(
    problem: ProblemLike,
    *,
    all: bool = False,
    timeout: float | None = None,
    memory: float | None = None,
    check: bool = True,
    threads: int | None = None,
) -> Realization:
    """Finds the most specific classes of every named individual, or `all` of its classes.

    It may raise `LimitReached`. In a problem that is no ontology, the individuals are its nominals.
    """
    run = _native.Run(timeout, memory, check=check, threads=threads)
    problem = problem_of(problem)
    core, encoded = _native.realize(problem._core, all, run)
    found = json.loads(encoded)
    return Realization(problem, core, found["individuals"], found)
