"""Builds a system from variables and expressions, with the semantics of SMV.

>>> from cpdl import smv
>>> model = smv.Model()
>>> go, n = model.input("go", bool), model.variable("n", range(4), init=0)
>>> model.next(n, smv.case((go, (n + 1) % 4), otherwise=n))
>>> model.invariant(n < 4)
>>> [solution.answer == "valid" for solution in model.system().solve().values()]
[True]
"""

from __future__ import annotations

import re
from collections.abc import Callable, Iterable
from dataclasses import dataclass

from ._system import System, parse_system
from .errors import UsageError


class Term:
    """An expression or a temporal formula. `~`, `&`, `|` and `^` are the logical operators.

    A bool, an int, or a str for a constant of an enumeration may stand where a term does.
    """

    def __init__(self, *parts: str | Term) -> None:
        self._parts = parts

    def __str__(self) -> str:
        pieces: list[str] = []
        pending: list[str | Term] = [self]
        while pending:
            part = pending.pop()
            if isinstance(part, str):
                pieces.append(part)
            else:
                pending.extend(reversed(part._parts))
        return "".join(pieces)

    def __repr__(self) -> str:
        return f"<Term {self}>"

    def __bool__(self) -> bool:
        raise TypeError("a term has no truth value: write &, | and ~ for and, or and not")

    def __invert__(self) -> Term:
        return Term("(!", self, ")")

    def __neg__(self) -> Term:
        return Term("(- ", self, ")")

    def __and__(self, other: Value) -> Term:
        return _joined("&", self, other)

    def __or__(self, other: Value) -> Term:
        return _joined("|", self, other)

    def __xor__(self, other: Value) -> Term:
        return _joined("xor", self, other)

    def __add__(self, other: Value) -> Term:
        return _joined("+", self, other)

    def __mul__(self, other: Value) -> Term:
        return _joined("*", self, other)

    __rand__, __ror__, __rxor__, __radd__, __rmul__ = __and__, __or__, __xor__, __add__, __mul__

    def __sub__(self, other: Value) -> Term:
        return _joined("-", self, other)

    def __rsub__(self, other: Value) -> Term:
        return _joined("-", other, self)

    def __floordiv__(self, other: Value) -> Term:
        """Rounds towards zero, as in SMV and unlike Python."""
        return _joined("/", self, other)

    def __mod__(self, other: Value) -> Term:
        """Has the sign of the dividend, as in SMV and unlike Python."""
        return _joined("mod", self, other)

    def __lshift__(self, other: Value) -> Term:
        return _joined("<<", self, other)

    def __rshift__(self, other: Value) -> Term:
        return _joined(">>", self, other)

    def __eq__(self, other: Value) -> Term:  # type: ignore[override]
        return _joined("=", self, other)

    def __ne__(self, other: Value) -> Term:  # type: ignore[override]
        return _joined("!=", self, other)

    def __lt__(self, other: Value) -> Term:
        return _joined("<", self, other)

    def __le__(self, other: Value) -> Term:
        return _joined("<=", self, other)

    def __gt__(self, other: Value) -> Term:
        return _joined(">", self, other)

    def __ge__(self, other: Value) -> Term:
        return _joined(">=", self, other)

    def implies(self, other: Value) -> Term:
        """`self -> other`"""
        return _joined("->", self, other)

    def among(self, *members: Value) -> Term:
        """Whether it is one of these."""
        return _joined("in", self, one_of(*members))

    def until(self, other: Value) -> Term:
        """LTL's `self U other`."""
        return _joined("U", self, other)

    def since(self, other: Value) -> Term:
        """LTL's `self S other`."""
        return _joined("S", self, other)

    @property
    def next(self) -> Term:
        """Its value in the next state."""
        return Term("next(", self, ")")


Value = Term | bool | int | str


def _name(name: str) -> str:
    if not re.fullmatch(r"[A-Za-z_][A-Za-z0-9_]*", name):
        raise UsageError(f"{name!r} is no name: it may have ASCII letters, digits and _")
    return name


def _term(value: Value) -> Term:
    if isinstance(value, Term):
        return value
    if isinstance(value, bool):
        return Term("TRUE" if value else "FALSE")
    if isinstance(value, int):
        return Term(str(int(value)))
    if isinstance(value, str):
        return Term(_name(value))
    raise TypeError(f"expected a term, a bool, an int or a str, not {type(value).__name__}")


def _listed(separator: str, values: Iterable[Value]) -> list[str | Term]:
    return [part for value in values for part in (separator, _term(value))][1:]


def _joined(operator: str, *operands: Value) -> Term:
    return Term("(", *_listed(f" {operator} ", operands), ")")


def all_of(terms: Iterable[Value]) -> Term:
    """The conjunction, which is true if there is no term."""
    return _joined("&", *(list(terms) or [True]))


def any_of(terms: Iterable[Value]) -> Term:
    """The disjunction, which is false if there is no term."""
    return _joined("|", *(list(terms) or [False]))


def count(terms: Iterable[Value]) -> Term:
    """How many of the terms are true."""
    return Term("count(", *_listed(", ", list(terms) or [False]), ")")


def one_of(first: Value, *others: Value) -> Term:
    """A set, from which an assignment chooses freely."""
    return Term("{", *_listed(", ", [first, *others]), "}")


def case(*branches: tuple[Value, Value], otherwise: Value | None = None) -> Term:
    """The value beside the first condition that holds."""
    last = [] if otherwise is None else [(True, otherwise)]
    rows = (Term(_term(test), " : ", _term(value), "; ") for test, value in [*branches, *last])
    return Term("case ", *rows, "esac")


def _prefix(operator: str) -> Callable[[Value], Term]:
    return lambda operand: Term(f"({operator} ", _term(operand), ")")


def _path_until(quantifier: str) -> Callable[[Value, Value], Term]:
    return lambda way, goal: Term(f"({quantifier} [ ", _term(way), " U ", _term(goal), " ])")


X, F, G, Y, Z, O, H = map(_prefix, "XFGYZOH")  # noqa: E741
EX, EF, EG, AX, AF, AG = map(_prefix, ["EX", "EF", "EG", "AX", "AF", "AG"])
EU, AU = map(_path_until, "EA")


@dataclass(frozen=True)
class Word:
    """The type of words, whose arithmetic wraps round. `Word(8)(255)` is a constant of it."""

    width: int
    signed: bool = False

    def __call__(self, value: int) -> Term:
        size = 1 << self.width
        least = -size // 2 if self.signed else 0
        if not least <= value < least + size:
            raise UsageError(f"{value} does not fit in {self}")
        return Term(f"0{'s' if self.signed else 'u'}h{self.width}_{value % size:x}")


#: `bool`, a `Word`, a range, or the strings and integers of an enumeration.
Type = type[bool] | Word | Iterable[str | int]


def _type(values: Type) -> str:
    if values is bool:
        return "boolean"
    if isinstance(values, Word):
        return f"{'signed' if values.signed else 'unsigned'} word[{values.width:d}]"
    if isinstance(values, range) and values.step == 1:
        return f"{values.start}..{values.stop - 1}"
    if isinstance(values, type | str):
        raise TypeError(f"expected bool, a Word, a range or a list of values, not {values!r}")
    return str(Term("{", *_listed(", ", values), "}"))


class Model:
    """A model under construction. `str` gives its SMV text, which has a line for each statement."""

    def __init__(self, name: str = "model") -> None:
        self.name = name
        self._lines = ["MODULE main"]

    def __str__(self) -> str:
        return "\n".join(self._lines) + "\n"

    def variable(self, name: str, values: Type, *, init: Value | None = None) -> Term:
        """A part of the state. Without `init` it starts with any value."""
        self._lines.append(f"VAR {_name(name)} : {_type(values)};")
        if init is not None:
            self._lines.append(f"ASSIGN init({name}) := {_term(init)};")
        return Term(name)

    def input(self, name: str, values: Type) -> Term:
        """A value that is chosen from outside in each step."""
        self._lines.append(f"IVAR {_name(name)} : {_type(values)};")
        return Term(name)

    def define(self, name: str, value: Value) -> Term:
        """A name for an expression, which is then written once however often it is used."""
        self._lines.append(f"DEFINE {_name(name)} := {_term(value)};")
        return Term(name)

    def next(self, variable: Term, value: Value) -> None:
        """Gives a variable its value in the next state. Without that it takes any value."""
        self._lines.append(f"ASSIGN next({variable}) := {_term(value)};")

    def initially(self, condition: Value) -> None:
        """Requires this of the first state."""
        self._lines.append(f"INIT {_term(condition)}")

    def assume(self, condition: Value) -> None:
        """Requires this of every state."""
        self._lines.append(f"INVAR {_term(condition)}")

    def transition(self, condition: Value) -> None:
        """Requires this of every step. It may use inputs and `Term.next`."""
        self._lines.append(f"TRANS {_term(condition)}")

    def fairness(self, condition: Value) -> None:
        """Lets LTL and CTL speak only of the paths on which this holds again and again."""
        self._lines.append(f"FAIRNESS {_term(condition)}")

    def invariant(self, claim: Value, *, name: str | None = None) -> None:
        """Claims this of every reachable state."""
        self._specify("INVARSPEC", claim, name)

    def ltl(self, claim: Value, *, name: str | None = None) -> None:
        """Claims this of every fair path."""
        self._specify("LTLSPEC", claim, name)

    def ctl(self, claim: Value, *, name: str | None = None) -> None:
        """Claims this of every first state that has a fair path."""
        self._specify("SPEC", claim, name)

    def _specify(self, keyword: str, claim: Value, name: str | None) -> None:
        label = "" if name is None else f"NAME {_name(name)} := "
        self._lines.append(f"{keyword} {label}{_term(claim)}")

    def system(self) -> System:
        """The system so far. Its properties are numbered CTL first, then LTL, then invariants."""
        return parse_system(str(self), name=self.name, format="smv")
