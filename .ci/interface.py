"""Checks that the installed Python package keeps the interface in .ci/released/python.json.

With `--store` it describes the installed package there instead.
"""

import dataclasses
import importlib
import inspect
import json
import sys
from pathlib import Path
from typing import Any

STORED = Path(__file__).parent / "released" / "python.json"
MODULES = ["cpdl", "cpdl.dask", "cpdl.errors"]
#: What each public name is: `parameters` if it can be called, and `bases` if it is a class.
Interface = dict[str, dict[str, Any]]


def parameters(function: Any) -> list[list[str | None]] | None:
    try:
        all_of_them = inspect.signature(function).parameters.values()
    except (TypeError, ValueError):
        return None
    return [
        [own.name, own.kind.name, None if own.default is own.empty else repr(own.default)]
        for own in all_of_them
    ]


def members(cls: type) -> Interface:
    found: Interface = {}
    for base in reversed([base for base in cls.__mro__ if base.__module__.startswith("cpdl")]):
        found |= {name: {} for name in inspect.get_annotations(base) if name[0] != "_"}
        for name, value in vars(base).items():
            is_function = inspect.isfunction(value)
            if name[0] != "_" or (is_function and name.endswith("__") and name != "__init__"):
                found[name] = {"parameters": parameters(value)} if is_function else {}
    if dataclasses.is_dataclass(cls):
        found.pop("__post_init__", None)
    return found


def describe() -> Interface:
    found: Interface = {}
    for module in map(importlib.import_module, MODULES):
        own = [n for n, v in vars(module).items() if getattr(v, "__module__", 0) == module.__name__]
        for name in getattr(module, "__all__", own):
            value, path = getattr(module, name), f"{module.__name__}.{name}"
            is_callable = inspect.isfunction(value) or inspect.isclass(value)
            found[path] = {"parameters": parameters(value)} if is_callable else {}
            if inspect.isclass(value):
                found[path]["bases"] = [b.__name__ for b in value.__mro__ if b.__name__[0] != "_"]
                found |= {f"{path}.{member}": kind for member, kind in members(value).items()}
    return found


def accepts_the_same_calls(old: list[list[Any]], new: list[list[Any]]) -> bool:
    now = {name: (position, kind, default) for position, (name, kind, default) in enumerate(new)}
    for position, (name, kind, default) in enumerate(old):
        if name not in now:
            return False
        new_position, new_kind, new_default = now.pop(name)
        has_moved = kind.startswith("POSITIONAL") and position != new_position
        if has_moved or kind != new_kind or default not in (None, new_default):
            return False
    return all(default is not None or "VAR_" in kind for _, kind, default in now.values())


def breaks(released: Interface, current: Interface) -> list[str]:
    found = []
    for path, old in released.items():
        new = current.get(path)
        if new is None:
            found.append(f"{path} is gone")
        elif not set(old.get("bases", [])) <= set(new.get("bases", [])):
            found.append(f"{path} has lost a base class")
        elif not accepts_the_same_calls(old.get("parameters") or [], new.get("parameters") or []):
            found.append(f"{path} no longer takes the same calls")
    return found


if __name__ == "__main__":
    if sys.argv[1:] == ["--store"]:
        lines = (f"{json.dumps(path)}: {json.dumps(kind)}" for path, kind in describe().items())
        STORED.write_text("{\n" + ",\n".join(lines) + "\n}\n")
    else:
        sys.exit("\n".join(breaks(json.loads(STORED.read_text()), describe())) or 0)
