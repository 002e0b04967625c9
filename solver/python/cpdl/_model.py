"""Models and traces, as plain values."""

from __future__ import annotations

import os
from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Any, NamedTuple

from ._expression import name_of
from ._problem import Path
from ._syntax import Formula
from .errors import UsageError


class Edge(NamedTuple):
    """An edge to the world at position `to`. It is `derived` if inclusions add it to the others."""

    action: str
    to: int
    derived: bool


class Children(NamedTuple):
    """In a folded model: `times` fresh copies of the world at position `of`."""

    #: The actions that lead to each copy, and those that lead back from it.
    actions: tuple[str, ...]
    actions_back: tuple[str, ...]
    of: int
    times: int


class Value(NamedTuple):
    """`times` values of an ontology's data property: a literal, or `some` and what they are."""

    property: str
    value: str
    times: int


@dataclass(frozen=True)
class World:
    """The names that are true at a world, and the edges that leave it."""

    atoms: frozenset[str]
    edges: tuple[Edge, ...]
    #: The nominals, or an ontology's individuals, that name it.
    nominals: frozenset[str] = frozenset()
    children: tuple[Children, ...] = ()
    values: tuple[Value, ...] = ()

    def __contains__(self, atom: Formula | str) -> bool:
        """Whether a proposition or a nominal holds here. A name stands for a proposition."""
        if not isinstance(atom, Formula):
            return atom in self.atoms or name_of(atom) in self.atoms
        if atom._kind not in ("atom", "nominal"):
            raise UsageError(f"expected a proposition or a nominal, not {atom!r}")
        return atom._data[0] in (self.atoms if atom._kind == "atom" else self.nominals)

    def __getitem__(self, atom: Formula | str) -> bool:
        return atom in self

    # Otherwise Python would iterate by asking for world[0], world[1] and so on.
    __iter__ = None


class Step(NamedTuple):
    """An action, with the propositions that it makes true and false."""

    action: str
    set: frozenset[str]
    cleared: frozenset[str]


@dataclass(frozen=True)
class Trace:
    """A path from the root. Step n, counted from 1, leads to world n of its model."""

    #: What is true at first.
    start: frozenset[str]
    steps: tuple[Step, ...]
    #: For a path without end: the action of one more step, and the world that it leads back to.
    back: tuple[str, int] | None
    #: For a circuit: the property whose bad state the path ends in.
    violated: str | None
    #: Likewise for a cover.
    reached: str | None = None
    #: For a system with variables: the value of each, as text, at first and after every step.
    values: tuple[Mapping[str, str], ...] = field(default=(), hash=False)


@dataclass(frozen=True)
class Model:
    """A model or countermodel, as `cpdl solve --model` shows it. A notebook draws it."""

    #: The root comes first.
    worlds: tuple[World, ...]
    #: Whether the derived edges are listed. They are not where they would be too many.
    closed: bool
    #: The same as a trace, if the model is one path and the problem has a star.
    trace: Trace | None
    #: The picture. That of a large model is cut off, and its caption says so.
    svg: str = field(compare=False)
    dot: str = field(compare=False)
    _table: str = field(compare=False)

    @property
    def root(self) -> World:
        """The world at which the local formulas hold."""
        return self.worlds[0]

    def draw(self, path: Path) -> None:
        """Writes the picture to a file whose name ends in .svg or .dot."""
        pictures = {".svg": self.svg, ".dot": self.dot, ".gv": self.dot}
        picture = pictures.get(os.path.splitext(path)[1].lower())
        if picture is None:
            raise UsageError(f"a picture's name ends in .svg or .dot, unlike {path}")
        with open(path, "wb") as file:
            file.write(picture.encode())

    def __repr__(self) -> str:
        return self._table.rstrip("\n")

    def _repr_svg_(self) -> str:
        return self.svg


def model_of(shown: Any) -> Model:
    """The model that the JSON of `Shown` in src/solution.rs describes."""
    worlds = tuple(_world_of(world) for world in shown["worlds"])
    trace = _trace_of(shown["trace"], worlds[0]) if "trace" in shown else None
    return Model(worlds, shown["closed"], trace, shown["svg"], shown["dot"], shown["table"])


def _world_of(world: Any) -> World:
    return World(
        frozenset(world["atoms"]),
        tuple(Edge(edge["program"], edge["to"], edge["derived"]) for edge in world["edges"]),
        frozenset(world.get("nominals", ())),
        tuple(
            Children(tuple(one["programs"]), tuple(one["programs_back"]), one["of"], one["times"])
            for one in world.get("children", ())
        ),
        tuple(Value(**value) for value in world.get("values", ())),
    )


def _trace_of(trace: Any, root: World) -> Trace:
    steps = tuple(
        Step(step["program"], frozenset(step["set"]), frozenset(step["cleared"]))
        for step in trace["steps"]
    )
    back = (trace["back"][0], trace["back"][1]) if "back" in trace else None
    values: list[Mapping[str, str]] = []
    if "start" in trace:
        for changes in [trace["start"], *(step.get("values", ()) for step in trace["steps"])]:
            changed = {own["name"]: own["value"] for own in changes}
            values.append({**values[-1], **changed} if values else changed)
    ending = trace.get("violated"), trace.get("reached")
    return Trace(root.atoms, steps, back, *ending, tuple(values))
