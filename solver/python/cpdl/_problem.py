"""Problems: built from statements, or read from a file or a text."""

from __future__ import annotations

import json
import os
import warnings
from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from functools import cached_property
from typing import TYPE_CHECKING, Any, TypeAlias, TypedDict

from . import _native
from ._expression import name_of
from ._syntax import Formula, Local, Statement, encode
from .errors import ReadError, ReadWarning

if TYPE_CHECKING:
    from typing_extensions import Unpack

Path: TypeAlias = "str | os.PathLike[str]"
Part: TypeAlias = "Statement | Formula | bool"
ProblemLike: TypeAlias = "Problem | Part | Iterable[Part]"


class ReadFlags(TypedDict, total=False):
    """The reading flags of the command line, as keywords."""

    #: As for `--format`, such as "cpdl" or "aiger"; by default told by name or content.
    format: str | None
    #: Frame conditions for every action, such as "S4".
    logic: str | None
    #: The number of one problem in a file that holds several.
    index: int | None
    #: Asks only about this many first steps of a system.
    depth: int | None
    #: Asks whether each bad state of a system can be reached: "sat" or "unsat".
    cover: bool
    #: Asks of an SMV model only whether every reachable state has a successor.
    deadlock: bool
    #: Makes every warning of the reader an error.
    strict: bool
    #: The largest file to read, in MiB after decompression.
    max_input: int | None
    #: Asks whether this class of an ontology is satisfiable.
    class_: str | None
    #: Asks whether the axioms in this file follow from an ontology.
    entails: Path | None
    #: Leaves out the axioms beyond the logic, and lists them in `Problem.dropped`.
    drop_unsupported: bool
    #: Local copies of imported ontologies: files, or a file for each IRI.
    imports: Path | Iterable[Path] | Mapping[str, Path]
    #: An XML catalog of imports.
    catalog: Path | None
    #: The language of the labels to show, such as "es".
    language: str | None


@dataclass(frozen=True)
class Omission:
    """An axiom or an import that was left out. `file` is None for the ontology's own."""

    kind: str
    text: str
    line: int
    file: str | None = None


class Named:
    """What a problem and a system share: a summary, which the native side gives as JSON."""

    _core: _native.Problem | _native.System

    @cached_property
    def _summary(self) -> Any:
        return json.loads(self._core.summary())

    @property
    def name(self) -> str:
        """The file's name or the top module's. A numbered problem adds a colon and its number."""
        return str(self._summary["name"])


class Problem(Named):
    """Statements, and the question that they pose. A problem never changes.

    The parts are statements, formulas that hold at the root, and lists of these. `logic`, such
    as "S4", puts its frame conditions on every action. `problem + part` is a new problem, and
    `str(problem)` is its text as `.cpdl`.
    """

    _core: _native.Problem

    def __init__(
        self, *parts: Part | Iterable[Part], logic: str | None = None, name: str = "<problem>"
    ) -> None:
        self._core = _native.Problem(name_of(name)).extended(encode_parts(parts), logic)

    def __add__(self, part: Part | Iterable[Part]) -> Problem:
        return wrap(self._core.extended(encode_parts([part]), None))

    @property
    def index(self) -> int | None:
        """Its number, in a file that numbers its problems."""
        index: int | None = self._summary["index"]
        return index

    @property
    def format(self) -> str:
        """The format that it was read in."""
        return str(self._summary["format"])

    @property
    def dropped(self) -> list[Omission]:
        """What `drop_unsupported` left out. A model is then one of the other axioms only."""
        return [Omission(**omission) for omission in self._summary["dropped"]]

    @cached_property
    def atoms(self) -> tuple[str, ...]:
        """The names of the propositions. An ontology's classes are named by their full IRIs."""
        return tuple(self._core.atoms())

    @cached_property
    def nominals(self) -> tuple[str, ...]:
        """The names of the nominals, or of an ontology's individuals."""
        return tuple(self._core.nominals())

    @cached_property
    def actions(self) -> tuple[str, ...]:
        """The names of the atomic programs, or of an ontology's properties."""
        return tuple(self._core.actions())

    @cached_property
    def labels(self) -> Mapping[str, str]:
        """For an ontology, the label of each IRI that has one."""
        return self._core.labels()

    def __str__(self) -> str:
        return self._core.text()

    def __repr__(self) -> str:
        return f"<Problem {self.name!r}, statements: {self._summary['statements']}>"

    def __reduce__(self) -> tuple[Any, ...]:
        source = self._core.source()
        return (_restore_property, source) if source else (_restore, (self._core.store(),))


def wrap(core: _native.Problem) -> Problem:
    problem = object.__new__(Problem)
    problem._core = core
    return problem


def _restore(stored: str) -> Problem:
    return wrap(_native.Problem.restore(stored))


def reread(name: str, content: bytes, flags: ReadFlags) -> _native.System:
    """Reads what is known to be a system."""
    core = reading_of(flags).content(name, content, _native.Run())
    assert not isinstance(core, list)
    return core


def _restore_property(name: str, content: bytes, flags: ReadFlags) -> Problem:
    return problems_in(reread(name, content, flags), _native.Run())[0]


def problems_in(read: list[_native.Problem] | _native.System, run: _native.Run) -> list[Problem]:
    return [wrap(core) for core in (read if isinstance(read, list) else read.problems(run))]


def encode_parts(parts: Iterable[Part | Iterable[Part]]) -> str:
    statements = []
    for part in parts:
        if isinstance(part, str | bytes | os.PathLike):
            raise TypeError("expected statements or formulas; use parse for text, read for a file")
        for member in part if isinstance(part, Iterable) else [part]:
            statements.append(member if isinstance(member, Statement) else Local(member))
    return encode(statements)


def problem_of(value: ProblemLike) -> Problem:
    return value if isinstance(value, Problem) else Problem(value)


def file_of(path: Path) -> str:
    """To the libraries `-` is standard input, but to a Python program it is a file's name."""
    name = os.fsdecode(path)
    return os.path.join(os.curdir, name) if name == "-" else name


def reading_of(flags: ReadFlags) -> _native.Reading:
    imports = flags.get("imports") or []
    if isinstance(imports, str | os.PathLike):
        imports = [imports]
    pairs = imports.items() if isinstance(imports, Mapping) else ((None, p) for p in imports)
    keywords: dict[str, Any] = {**flags, "imports": list(pairs)}
    return _native.Reading(**keywords)


def warnings_in(summary: Any) -> list[ReadWarning]:
    name = summary["name"]
    found = [
        ReadWarning(warning["message"], warning.get("file", name), warning.get("line"))
        for warning in summary["warnings"]
    ]
    return found + [ReadWarning(summary["caveat"], name)] if summary["caveat"] else found


def _announce(read: list[_native.Problem] | _native.System, run: _native.Run) -> list[Problem]:
    problems = problems_in(read, run)
    # The properties of a system share its warnings.
    for problem in problems if isinstance(read, list) else problems[:1]:
        for warning in warnings_in(problem._summary):
            warnings.warn(warning, stacklevel=3)
    return problems


def _only(problems: list[Problem], file: str) -> Problem:
    if len(problems) > 1:
        cause = f"it holds {len(problems)} problems; choose one with index=, or use read_all"
        raise ReadError(f"{file}: {cause}", cause, file)
    return problems[0]


def parse(
    text: str | bytes,
    *,
    name: str = "<text>",
    timeout: float | None = None,
    memory: float | None = None,
    **flags: Unpack[ReadFlags],
) -> Problem:
    """Reads a problem in any format from text, or from a file's bytes. `name` is for messages."""
    content = text.encode(errors="surrogatepass") if isinstance(text, str) else text
    if isinstance(text, str) and not text.isascii():
        # With the mark, a lone surrogate is an error at its place and not Windows-1252.
        content = b"\xef\xbb\xbf" + content.removeprefix(b"\xef\xbb\xbf")
    run = _native.Run(timeout, memory)
    return _only(_announce(reading_of(flags).content(name, content, run), run), name)


def read(
    path: Path,
    *,
    timeout: float | None = None,
    memory: float | None = None,
    **flags: Unpack[ReadFlags],
) -> Problem:
    """Reads a problem from a file in any format, gzipped or not. See `ReadFlags`."""
    run = _native.Run(timeout, memory)
    return _only(_announce(reading_of(flags).file(file_of(path), run), run), file_of(path))


def read_all(
    path: Path,
    *,
    timeout: float | None = None,
    memory: float | None = None,
    **flags: Unpack[ReadFlags],
) -> list[Problem]:
    """Reads every problem of a file: an LWB file has many, and a circuit one for each property."""
    run = _native.Run(timeout, memory)
    return _announce(reading_of(flags).file(file_of(path), run), run)
