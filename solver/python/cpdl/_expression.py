"""What formulas and programs share: equal ones are one object, and nothing recurses on depth."""

from __future__ import annotations

import json
import unicodedata
from collections.abc import Iterable
from typing import Any, TypeVar
from weakref import WeakValueDictionary

from . import _native
from .errors import UsageError

E = TypeVar("E", bound="Expression")
#: A kind with its data and then the positions of its operands; see src/nodes.rs.
Node = dict[str, list[Any]]

_MAX_REPR_BYTES = 2000
_living: WeakValueDictionary[tuple[Any, ...], Any] = WeakValueDictionary()


class Expression:
    """A formula or a program. It never changes."""

    __slots__ = ("__weakref__", "_data", "_kind", "_operands")
    _kind: str
    _data: tuple[Any, ...]
    _operands: tuple[Expression, ...]

    def __init__(self, *_: object) -> None:
        raise TypeError("build formulas and programs from Atom and Action, or use parse_formula")

    def eq(self, other: object) -> bool:
        """Whether the two are built alike."""
        return isinstance(other, Expression) and flatten([self])[0] == flatten([other])[0]

    def __str__(self) -> str:
        return _native.print_expression(json.dumps(flatten([self])[0]), None)

    def __repr__(self) -> str:
        return _native.print_expression(json.dumps(flatten([self])[0]), _MAX_REPR_BYTES)


def make(sort: type[E], kind: str, data: tuple[Any, ...], *operands: Expression) -> E:
    """The one expression with these parts."""
    # An expression keeps its operands alive, so their ids stand for them as long as the key does.
    key = (kind, data, *map(id, operands))
    expression: E | None = _living.get(key)
    if expression is None:
        expression = object.__new__(sort)
        expression._kind, expression._data, expression._operands = kind, data, operands
        expression = _living.setdefault(key, expression)
    return expression


def flatten(roots: Iterable[Expression]) -> tuple[list[Node], dict[int, int]]:
    """The nodes of the roots, operands first, and the position of each expression by its id."""
    nodes: list[Node] = []
    positions: dict[int, int] = {}
    pending = [(root, False) for root in roots][::-1]
    while pending:
        expression, has_operands_listed = pending.pop()
        if id(expression) in positions:
            continue
        if has_operands_listed:
            operands = [positions[id(operand)] for operand in expression._operands]
            positions[id(expression)] = len(nodes)
            nodes.append({expression._kind: [*expression._data, *operands]})
        else:
            pending.append((expression, True))
            pending.extend((operand, False) for operand in reversed(expression._operands))
    return nodes, positions


def name_of(name: str) -> str:
    """A name as the readers compare it, in Unicode NFC."""
    if not isinstance(name, str):
        raise TypeError(f"a name is a str, not {type(name).__name__}")
    try:
        name.encode()
    except UnicodeEncodeError:
        raise UsageError(f"{name!r} has a lone surrogate, which is no Unicode text") from None
    return unicodedata.normalize("NFC", name)
