"""An ontology that is loaded once: queries, releases, root causes and profiles."""

from __future__ import annotations

import gzip
import json
import os
import uuid
import warnings
from collections.abc import Iterable
from dataclasses import dataclass, field
from typing import TYPE_CHECKING, Any, Literal

from . import _native
from ._explanation import Blamed, blamed_of
from ._problem import Path, Problem, ReadFlags, file_of, reading_of, warnings_in, wrap
from .errors import ReadWarning, UsageError

if TYPE_CHECKING:
    from typing_extensions import Unpack

Show = Literal["subclasses", "superclasses", "equivalents", "instances"]
Addition = Literal[
    "subclasses", "equivalences", "types", "properties", "assertions", "same-as", "all"
]


@dataclass(frozen=True)
class Release:
    """How a release differs from its ontology: axioms in the functional syntax, in order."""

    added: tuple[str, ...]
    removed: tuple[str, ...]


@dataclass(frozen=True)
class Root:
    """A class that is unsatisfiable for reasons of its own."""

    iri: str
    label: str
    #: The classes that are unsatisfiable because it is.
    derived: tuple[str, ...]
    #: Sets of axioms, each of which makes it unsatisfiable.
    justifications: tuple[tuple[Blamed, ...], ...]
    #: Whether each of those axioms was shown to be needed. A limit can prevent that.
    minimal: bool


@dataclass(frozen=True)
class Culprit:
    """An axiom in the justifications of so many `roots`, which stand for so many `classes`."""

    axiom: Blamed
    roots: int
    classes: int
    #: For the first few: how many classes become satisfiable if it alone is removed.
    clears: int | None


@dataclass(frozen=True)
class Incoherence:
    """What `cpdl explain --unsatisfiable` finds. It prints as that command does."""

    consistent: bool
    unsatisfiable: tuple[str, ...]
    roots: tuple[Root, ...]
    #: Those that clear the most classes come first.
    axioms: tuple[Culprit, ...]
    #: The report for a pull request.
    markdown: str = field(compare=False)
    _text: str = field(compare=False)

    def __repr__(self) -> str:
        return self._text

    def _repr_markdown_(self) -> str:
        return self.markdown


@dataclass(frozen=True)
class Violation:
    """Something that OWL 2 DL does not allow. `file` is None in the ontology's own."""

    message: str
    file: str | None
    line: int | None


@dataclass(frozen=True)
class Profiles:
    """Which of "DL", "EL", "QL" and "RL" an ontology is in: `"EL" in profiles`."""

    names: frozenset[str]
    #: Each violation of DL.
    violations: tuple[Violation, ...]

    def __contains__(self, name: str) -> bool:
        return name in self.names


class Ontology:
    """An ontology and its imports, for any number of questions from any thread. See `load`.

    Each method may raise `LimitReached`.
    """

    #: The ontology as a problem, for `solve`, `classify` and `realize`.
    problem: Problem

    def __init__(self, core: _native.Ontology, path: str) -> None:
        self._core, self._path = core, path
        self.problem = wrap(core.ask(None, None, _native.Run()))

    def __repr__(self) -> str:
        return f"<Ontology {self._path!r}>"

    def ask(
        self,
        *,
        class_: str | None = None,
        entails: Path | None = None,
        timeout: float | None = None,
        memory: float | None = None,
    ) -> Problem:
        """The problem that `read` gives with one of these flags, with no new reading of it."""
        axioms = None if entails is None else file_of(entails)
        problem = wrap(self._core.ask(class_, axioms, _native.Run(timeout, memory)))
        for warning in warnings_in(problem._summary):
            warnings.warn(warning, stacklevel=2)
        return problem

    def query(
        self,
        expression: str,
        show: Show = "subclasses",
        *,
        all: bool = False,
        whole: bool = False,
        timeout: float | None = None,
        memory: float | None = None,
    ) -> list[str]:
        """The IRIs of the direct subclasses of a Manchester expression, or what else `show` names.

        The first call classifies the ontology, and later ones are quick. Each IRI rests on a
        checked certificate. With `whole`, the call classifies anew, and its certificate also shows
        that none is missing. An inconsistent ontology raises `Incoherent`.
        """
        return self._core.query(expression, show, all, whole, _native.Run(timeout, memory))

    def reason(
        self,
        output: Path,
        *,
        add: Addition | Iterable[Addition] = (),
        reduce: bool = False,
        syntax: Literal["ofn", "owl", "ttl"] | None = None,
        timeout: float | None = None,
        memory: float | None = None,
    ) -> Release:
        """Writes the whole ontology and what follows from it, as `cpdl reason` does.

        If a class or a property is unsatisfiable, it raises `Incoherent` and writes nothing.
        """
        target = os.path.realpath(os.fsdecode(output))
        sources = filter(os.path.exists, [self._path, *self._core.other_files()])
        if os.path.exists(target) and any(os.path.samefile(one, target) for one in sources):
            raise UsageError(f"{os.fsdecode(output)} is an input of the ontology")
        kinds = [add] if isinstance(add, str) else list(add)
        name = os.fsdecode(output)
        run = _native.Run(timeout, memory)
        content, encoded = self._core.reason(kinds, reduce, syntax or name, run)
        _replace(target, gzip.compress(content, mtime=0) if name.endswith(".gz") else content)
        found = json.loads(encoded)
        for line in found["unwritten"][:1]:
            cause = f"RDF that is no OWL 2 axiom was not written: {len(found['unwritten'])} in all"
            warnings.warn(ReadWarning(cause, self._path, line), stacklevel=2)
        return Release(tuple(found["added"]), tuple(found["removed"]))

    def unsatisfiable(
        self,
        *,
        justifications: int = 1,
        timeout: float | None = None,
        memory: float | None = None,
    ) -> Incoherence:
        """Finds the root unsatisfiable classes, and ranks the axioms to blame."""
        if justifications < 1:
            raise UsageError(f"justifications is a number from 1 up, not {justifications}")
        told = json.loads(self._core.unsatisfiable(justifications, _native.Run(timeout, memory)))
        found = told["found"]
        return Incoherence(
            found["consistent"],
            tuple(found["unsatisfiable"]),
            tuple(_root_of(root) for root in found["roots"]),
            tuple(
                Culprit(blamed_of(one), one["roots"], one["classes"], one["clears"])
                for one in found["axioms"]
            ),
            told["markdown"],
            told["text"].rstrip("\n"),
        )


def _root_of(root: Any) -> Root:
    sets = tuple(tuple(map(blamed_of, axioms)) for axioms in root["justifications"])
    return Root(root["class"], root["label"], tuple(root["derived"]), sets, root["minimal"])


def _replace(target: str, content: bytes) -> None:
    """A file gets its name only when it is whole. A pipe or a device is written directly."""
    is_stream = os.path.exists(target) and not os.path.isfile(target)
    part = os.path.join(os.path.dirname(target), f".cpdl-{uuid.uuid4().hex}.part")
    try:
        with open(target if is_stream else part, "wb") as file:
            file.write(content)
        if not is_stream:
            os.replace(part, target)
    finally:
        if os.path.exists(part):
            os.remove(part)


def load(
    path: Path,
    *,
    timeout: float | None = None,
    memory: float | None = None,
    **flags: Unpack[ReadFlags],
) -> Ontology:
    """Reads an ontology once, with its annotations. The flags are those of `read`."""
    name = file_of(path)
    core = _native.Ontology(name, reading_of(flags), _native.Run(timeout, memory))
    ontology = Ontology(core, name)
    for warning in warnings_in(ontology.problem._summary):
        warnings.warn(warning, stacklevel=2)
    return ontology


def profile(
    path: Path,
    *,
    timeout: float | None = None,
    memory: float | None = None,
    **flags: Unpack[ReadFlags],
) -> Profiles:
    """Which profiles of OWL 2 an ontology is in. It also judges one that `load` refuses."""
    name = file_of(path)
    told = json.loads(_native.profile(name, reading_of(flags), _native.Run(timeout, memory)))
    found = told["found"]
    missing = [
        {**one, "message": f"the verdicts leave out an import with no local file: {one['text']}"}
        for one in found["missing_imports"]
    ]
    for warning in warnings_in(
        {"name": name, "warnings": told["warnings"] + missing, "caveat": ""}
    ):
        warnings.warn(warning, stacklevel=2)
    return Profiles(
        frozenset(name for name, has in found["profiles"].items() if has),
        tuple(Violation(v["message"], v.get("file"), v["line"]) for v in found["violations"]),
    )
