"""Formulas and programs, built with operators and functions."""

from __future__ import annotations

import json
from collections.abc import Iterable
from functools import reduce
from operator import index
from typing import Any, NoReturn, TypeAlias

from . import _native
from ._expression import Expression, Node, flatten, make, name_of
from .errors import UsageError

FormulaLike: TypeAlias = "Formula | bool"

_PROGRAM_KINDS = {"action", "converse", "sequence", "choice", "star", "test"}
#: How many items of a node are data and not operands.
_DATA_ITEMS = dict(constant=1, atom=1, nominal=1, action=1, loop=1, at_least=2, overlap=2)
_MAX_COUNT = 2**32 - 1


class Formula(Expression):
    """A formula. `~ & | ^` are the connectives, `>>` is implication and `==` is equivalence.

    As in z3, they keep Python's precedence: write `(p & q) >> r`. `eq` compares two formulas.
    """

    __slots__ = ()
    __hash__ = Expression.__hash__

    def __invert__(self) -> Formula:
        return Not(self)

    def __and__(self, other: FormulaLike) -> Formula:
        return And(self, formula_of(other))

    def __rand__(self, other: bool) -> Formula:
        return And(formula_of(other), self)

    def __or__(self, other: FormulaLike) -> Formula:
        return Or(self, formula_of(other))

    def __ror__(self, other: bool) -> Formula:
        return Or(formula_of(other), self)

    def __xor__(self, other: FormulaLike) -> Formula:
        return Xor(self, other)

    def __rxor__(self, other: bool) -> Formula:
        return Xor(other, self)

    def __rshift__(self, other: FormulaLike) -> Formula:
        return Implies(self, other)

    def __rrshift__(self, other: bool) -> Formula:
        return Implies(other, self)

    def __eq__(self, other: FormulaLike) -> Formula:  # type: ignore[override]
        return Iff(self, other) if isinstance(other, Formula | bool) else NotImplemented

    def __ne__(self, other: FormulaLike) -> Formula:  # type: ignore[override]
        return Xor(self, other) if isinstance(other, Formula | bool) else NotImplemented

    def __bool__(self) -> NoReturn:
        raise TypeError(
            "a formula is not a bool: write ~ & | for not, and, or; compare with f.eq(g); "
            "or ask cpdl.solve"
        )

    def __reduce__(self) -> tuple[Any, ...]:
        return _rebuild, (flatten([self])[0],)


class Program(Expression):
    """A program. `a + b` is a choice, `a * b` a sequence, and `a * b <= r` an inclusion."""

    __slots__ = ()

    def __add__(self, other: Program) -> Program:
        return Choice(self, program_of(other))

    def __mul__(self, other: Program) -> Program:
        return Sequence(self, program_of(other))

    def __le__(self, edge: Program) -> Statement:
        return Inclusion(self, edge)

    def star(self) -> Program:
        """`a*`: any number of times."""
        return Star(self)

    def converse(self) -> Program:
        """`a^-`: backwards."""
        return Converse(self)

    def box(self, formula: FormulaLike) -> Formula:
        """`[a]f`: the formula holds after every run."""
        return Box(self, formula)

    def diamond(self, formula: FormulaLike) -> Formula:
        """`<a>f`: the formula holds after some run."""
        return Diamond(self, formula)

    def __reduce__(self) -> tuple[Any, ...]:
        return _rebuild, (flatten([self])[0],)


class Statement:
    """One statement of a problem: a `Global`, `Local`, `Prove`, `Inclusion` or `Frame`."""

    def __init__(
        self, kind: str, data: list[Any], operands: list[Expression], label: str | None
    ) -> None:
        self._kind, self._data, self._operands = kind, data, operands
        self.label = None if label is None else name_of(label)

    def __repr__(self) -> str:
        return _native.Problem("").extended(encode([self]), None).text().splitlines()[0]

    def __bool__(self) -> NoReturn:
        raise TypeError("a statement is not a bool: put it in a Problem")


def encode(statements: list[Statement]) -> str:
    """The statements as src/statements.rs reads them."""
    nodes, positions = flatten(x for statement in statements for x in statement._operands)
    rows = [
        {
            "demands": [{s._kind: s._data + [positions[id(x)] for x in s._operands]}],
            "label": s.label,
        }
        for s in statements
    ]
    return json.dumps({"nodes": nodes, "rows": rows})


def _rebuild(nodes: list[Node]) -> Any:
    built: list[Expression] = []
    for node in nodes:
        ((kind, items),) = node.items()
        count = _DATA_ITEMS.get(kind, 0)
        data = tuple(tuple(item) if isinstance(item, list) else item for item in items[:count])
        sort = Program if kind in _PROGRAM_KINDS else Formula
        built.append(make(sort, kind, data, *(built[position] for position in items[count:])))
    return built[-1]


def formula_of(value: FormulaLike) -> Formula:
    if isinstance(value, bool):
        return TRUE if value else FALSE
    if not isinstance(value, Formula):
        raise TypeError(f"expected a formula, not {type(value).__name__}")
    return value


def program_of(value: Program) -> Program:
    if not isinstance(value, Program):
        raise TypeError(f"expected a program, not {type(value).__name__}")
    return value


def _letter(program: Program, user: str) -> tuple[str, bool]:
    """The name of an action, and whether the program is its converse."""
    part: Expression = program_of(program)
    is_converse = False
    while part._kind == "converse":
        part, is_converse = part._operands[0], not is_converse
    if part._kind != "action":
        raise UsageError(f"{user} takes an action or its converse, not {program!r}")
    return part._data[0], is_converse


def _count(count: int, most: int) -> int:
    if not 0 <= index(count) <= most:
        raise UsageError(f"this count runs from 0 to {most}, unlike {count}")
    return int(count)


def _members(arguments: tuple[Any, ...]) -> Iterable[Any]:
    """The arguments, or the items of a lone iterable."""
    is_lone = len(arguments) == 1 and isinstance(arguments[0], Iterable)
    return arguments[0] if is_lone else arguments


def _names(names: str | Iterable[str]) -> Iterable[str]:
    return names.split() if isinstance(names, str) else names


TRUE = make(Formula, "constant", (True,))
FALSE = make(Formula, "constant", (False,))


def parse_formula(text: str) -> Formula:
    """Reads one formula in the `.cpdl` language."""
    return formula_of(_rebuild(json.loads(_native.parse_formula(name_of(text)))))


def Atom(name: str) -> Formula:
    """The proposition of this name. Any text is a name, also "true" and "p & q"."""
    return make(Formula, "atom", (name_of(name),))


def Atoms(names: str | Iterable[str]) -> list[Formula]:
    """Propositions, from names with spaces between them or from a list."""
    return [Atom(name) for name in _names(names)]


def Nominal(name: str) -> Formula:
    """`{o}`: it holds at exactly one world. An ontology's individuals are nominals."""
    return make(Formula, "nominal", (name_of(name),))


def Not(formula: FormulaLike) -> Formula:
    """`~f`"""
    return make(Formula, "not", (), formula_of(formula))


def And(*formulas: FormulaLike | Iterable[FormulaLike]) -> Formula:
    """All of the arguments, or all of one list. It is true if there are none."""
    return make(Formula, "and", (), *map(formula_of, _members(formulas)))


def Or(*formulas: FormulaLike | Iterable[FormulaLike]) -> Formula:
    """One of the arguments, or one of one list. It is false if there are none."""
    return make(Formula, "or", (), *map(formula_of, _members(formulas)))


def Implies(condition: FormulaLike, conclusion: FormulaLike) -> Formula:
    """`f -> g`"""
    return make(Formula, "implies", (), formula_of(condition), formula_of(conclusion))


def Iff(left: FormulaLike, right: FormulaLike) -> Formula:
    """`f <-> g`"""
    return make(Formula, "iff", (), formula_of(left), formula_of(right))


def Xor(left: FormulaLike, right: FormulaLike) -> Formula:
    """`~(f <-> g)`"""
    return Not(Iff(left, right))


def If(condition: FormulaLike, then: FormulaLike, otherwise: FormulaLike) -> Formula:
    """`(c -> f) & (~c -> g)`"""
    return Implies(condition, then) & Implies(Not(condition), otherwise)


def Box(program: Program, formula: FormulaLike) -> Formula:
    """`[a]f`: the formula holds after every run of the program."""
    return make(Formula, "box", (), program_of(program), formula_of(formula))


def Diamond(program: Program, formula: FormulaLike) -> Formula:
    """`<a>f`: the formula holds after some run of the program."""
    return make(Formula, "diamond", (), program_of(program), formula_of(formula))


def AtLeast(count: int, action: Program, formula: FormulaLike = True) -> Formula:
    """`<a >= n>f`: at least this many successors have the formula."""
    data = (_count(count, _MAX_COUNT), _letter(action, "a count"))
    return make(Formula, "at_least", data, formula_of(formula))


def AtMost(count: int, action: Program, formula: FormulaLike = True) -> Formula:
    """`<a <= n>f`: at most this many successors have the formula."""
    return Not(AtLeast(_count(count, _MAX_COUNT - 1) + 1, action, formula))


def Exactly(count: int, action: Program, formula: FormulaLike = True) -> Formula:
    """`<a = n>f`: exactly this many successors have the formula."""
    return AtLeast(count, action, formula) & AtMost(count, action, formula)


def Loop(action: Program) -> Formula:
    """`loop(a)`: this world is its own successor."""
    return make(Formula, "loop", (_letter(action, "a loop")[0],))


def Overlap(one: Program, other: Program) -> Formula:
    """`overlap(a, b)`: some world is a successor by both."""
    return make(Formula, "overlap", (_letter(one, "an overlap"), _letter(other, "an overlap")))


def Action(name: str) -> Program:
    """The atomic program of this name. Any text is a name."""
    return make(Program, "action", (name_of(name),))


def Actions(names: str | Iterable[str]) -> list[Program]:
    """Atomic programs, from names with spaces between them or from a list."""
    return [Action(name) for name in _names(names)]


def _chain(kind: str, programs: tuple[Any, ...], unit: Formula) -> Program:
    members = [program_of(program) for program in _members(programs)] or [Test(unit)]
    return reduce(lambda left, right: make(Program, kind, (), left, right), members)


def Sequence(*programs: Program | Iterable[Program]) -> Program:
    """`a;b`: one after the other. With none it stays where it is."""
    return _chain("sequence", programs, TRUE)


def Choice(*programs: Program | Iterable[Program]) -> Program:
    """`a + b`: any one of them. With none it has no run."""
    return _chain("choice", programs, FALSE)


def Star(program: Program) -> Program:
    """`a*`: any number of times."""
    return make(Program, "star", (), program_of(program))


def Converse(program: Program) -> Program:
    """`a^-`: backwards."""
    return make(Program, "converse", (), program_of(program))


def Test(formula: FormulaLike) -> Program:
    """`f?`: it stays where it is, and only if the formula holds."""
    return make(Program, "test", (), formula_of(formula))


# Otherwise pytest takes it for a test in every module that imports it.
Test.__test__ = False  # type: ignore[attr-defined]


def Global(formula: FormulaLike, *, label: str | None = None) -> Statement:
    """The formula holds at every world."""
    return Statement("global", [], [formula_of(formula)], label)


def Local(formula: FormulaLike, *, label: str | None = None) -> Statement:
    """The formula holds at the root. A bare formula in a problem means the same."""
    return Statement("local", [], [formula_of(formula)], label)


def Prove(formula: FormulaLike, *, label: str | None = None) -> Statement:
    """Asks whether the formula follows at the root. A problem has at most one of these."""
    return Statement("prove", [], [formula_of(formula)], label)


def Inclusion(path: Program, edge: Program, *, label: str | None = None) -> Statement:
    """`path <= edge`: every run of the path is one step of the action, or of its converse."""
    letter = _letter(edge, "the right side of an inclusion")
    return Statement("inclusion", [letter], [program_of(path)], label)


def Frame(action: Program, *conditions: str, label: str | None = None) -> Statement:
    """Frame conditions on an action, such as "reflexive" and "transitive"."""
    words = [word for condition in conditions for word in name_of(condition).split()]
    name, is_converse = _letter(action, "a frame")
    if is_converse or not words:
        raise UsageError("a frame takes an action, not its converse, and at least one condition")
    return Statement("frame", [name, words], [], label)
