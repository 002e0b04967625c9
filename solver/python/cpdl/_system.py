"""Circuits, models and Verilog designs, each of which has many properties."""

from __future__ import annotations

import json
import os
import warnings
from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from functools import cached_property
from typing import TYPE_CHECKING, Any

from . import _native
from ._problem import (
    Named,
    Path,
    Problem,
    ProblemLike,
    ReadFlags,
    file_of,
    problem_of,
    reading_of,
    reread,
    warnings_in,
    wrap,
)
from ._solution import Solution
from .errors import LimitReached, ReadError, ReadWarning, UsageError

if TYPE_CHECKING:
    from typing_extensions import Unpack


@dataclass(frozen=True)
class Property:
    """What is claimed of a system. `file` is None where that is the system's own."""

    #: Its number, from 1.
    index: int
    #: "safety", "justice", "ltl", "ctl" or "other".
    kind: str
    name: str | None
    file: str | None
    line: int | None
    text: str | None


class System(Named):
    """A circuit or a model, as `read_system` or `read_verilog` gives it."""

    _core: _native.System

    def __init__(self, core: _native.System) -> None:
        self._core = core

    @cached_property
    def properties(self) -> tuple[Property, ...]:
        """Its properties, in the order of their numbers."""
        return tuple(Property(**own) for own in self._summary["properties"])

    @cached_property
    def _known(self) -> frozenset[Property]:
        return frozenset(self.properties)

    @property
    def variables(self) -> tuple[str, ...]:
        """The full names of the variables that its author declared."""
        return tuple(self._summary["variables"])

    def problem(self, which: Property | int | str) -> Problem:
        """The problem of one property, which is given as itself, by its number or by its name."""
        if isinstance(which, Property) and which in self._known:
            return wrap(self._core.problem(which.index, _native.Run()))
        found = [own for own in self.properties if which in (own.index, own.name)]
        if len(found) != 1:
            raise UsageError(f"{self.name} has {len(found)} properties that are {which!r}")
        return wrap(self._core.problem(found[0].index, _native.Run()))

    def solve(
        self,
        *,
        timeout: float | None = None,
        memory: float | None = None,
        check: bool = True,
        threads: int | None = None,
    ) -> dict[Property, Solution]:
        """Solves the properties together, each within the limits. See `solve`."""
        found = dict(self._core.solve(_native.Run(timeout, memory, check=check, threads=threads)))
        outcomes = ((own, found[own.index]) for own in self.properties)
        return {
            own: Solution(self.problem(own), LimitReached(one) if isinstance(one, str) else one)
            for own, one in outcomes
        }

    def witness_circuit(self, *, timeout: float | None = None) -> bytes:
        """Proves every property of a circuit, and gives the invariant as Certifaiger reads it.

        It raises `UsageError` unless they are all safety properties that hold.
        """
        return self._core.witness_circuit(_native.Run(timeout))

    def __repr__(self) -> str:
        return f"<System {self.name!r}, properties: {len(self.properties)}>"

    def __reduce__(self) -> tuple[Any, ...]:
        return _restore, self._core.source()


def _restore(name: str, content: bytes, flags: ReadFlags) -> System:
    return System(reread(name, content, flags))


def read_system(
    path: Path,
    *,
    timeout: float | None = None,
    memory: float | None = None,
    **flags: Unpack[ReadFlags],
) -> System:
    """Reads a circuit or a model once, however many properties it has."""
    file = file_of(path)
    return _system_in(reading_of(flags).file(file, _native.Run(timeout, memory)), file)


def parse_system(text: str, *, name: str = "<text>", **flags: Unpack[ReadFlags]) -> System:
    """As `read_system`, for a text in SMV, BTOR2 or AIGER."""
    return _system_in(reading_of(flags).content(name, text.encode(), _native.Run()), name)


def _system_in(core: list[_native.Problem] | _native.System, file: str) -> System:
    if isinstance(core, list):
        cause = "it holds formulas or an ontology, and no system; use read"
        raise ReadError(f"{file}: {cause}", cause, file)
    system = System(core)
    for warning in warnings_in(system._summary):
        warnings.warn(warning, stacklevel=3)
    return system


def read_verilog(
    files: Path | Iterable[Path],
    *,
    top: str,
    defines: Iterable[str] | Mapping[str, object] = (),
    parameters: Mapping[str, int | str] | None = None,
    includes: Iterable[Path] = (),
    multiclock: bool = False,
    cover: bool = False,
    depth: int | None = None,
    yosys: Path | None = None,
    timeout: float | None = None,
) -> System:
    """Runs Yosys on a design as `cpdl verilog` does. Each assertion, or cover, is a property."""
    if isinstance(defines, Mapping):
        defines = [f"{name}={text}" for name, text in defines.items()]
    project = {
        "files": [files] if isinstance(files, str | os.PathLike) else list(files),
        "top": top,
        "defines": [defines] if isinstance(defines, str) else list(defines),
        "parameters": [f"{name}={value}" for name, value in (parameters or {}).items()],
        "includes": [includes] if isinstance(includes, str) else list(includes),
        "multiclock": multiclock,
        "cover": cover,
        "yosys": yosys or os.environ.get("YOSYS", "yosys"),
    }
    circuit, remarks = _native.export_verilog(project, _native.Run(timeout))
    for remark in remarks:
        warnings.warn(ReadWarning(remark, top), stacklevel=2)
    return _restore(top, circuit, {"format": "aiger", "cover": cover, "depth": depth})


@dataclass(frozen=True)
class Vacuous:
    """One way in which a claim holds only because its assumptions leave nothing to check."""

    #: "no_first_state", "no_run", "no_fair_run" or "dead_action".
    kind: str
    message: str
    #: Whether the checker has verified it.
    checked: bool
    #: The action that can never fire.
    action: str | None = None


def vacuity(
    problem: ProblemLike, *, timeout: float | None = None, memory: float | None = None
) -> list[Vacuous]:
    """Examines the assumptions of a claim, as `--fail-on vacuous` does.

    It raises `LimitReached` if a limit ends that before anything is found.
    """
    found = _native.vacuity(problem_of(problem)._core, _native.Run(timeout, memory))
    return [Vacuous(**finding) for finding in json.loads(found)]
