"""A certifying solver for dynamic logic, protocols, circuits and OWL ontologies.

>>> import cpdl
>>> problem = cpdl.parse("prove [a*]p -> [a][a]p")
>>> solution = cpdl.solve(problem, timeout=10)
>>> cpdl.check(problem, solution.certificate()).answer
'valid'
"""

from . import _native
from ._explanation import Blamed, Explanation, explain
from ._hierarchy import NOTHING, Hierarchy, classify
from ._model import Edge, Model, Step, Trace, World
from ._problem import Omission, Problem, ReadFlags, parse, read, read_all
from ._solution import Answer, Session, Solution, Verified, check, solve
from ._syntax import (
    FALSE,
    TRUE,
    Action,
    Actions,
    And,
    AtLeast,
    AtMost,
    Atom,
    Atoms,
    Box,
    Choice,
    Converse,
    Diamond,
    Exactly,
    Formula,
    Frame,
    Global,
    If,
    Iff,
    Implies,
    Inclusion,
    Local,
    Loop,
    Nominal,
    Not,
    Or,
    Overlap,
    Program,
    Prove,
    Sequence,
    Star,
    Statement,
    Test,
    Xor,
    parse_formula,
)
from .errors import (
    Error,
    InternalError,
    LimitReached,
    ReadError,
    ReadWarning,
    Rejected,
    UsageError,
    WorkerLost,
)

__version__ = _native.VERSION

#: The names that z3 has for these.
Bool, Bools = Atom, Atoms

__all__ = [
    "Action",
    "Actions",
    "And",
    "Answer",
    "AtLeast",
    "AtMost",
    "Atom",
    "Atoms",
    "Blamed",
    "Bool",
    "Bools",
    "Box",
    "Choice",
    "Converse",
    "Diamond",
    "Edge",
    "Error",
    "Exactly",
    "Explanation",
    "FALSE",
    "Formula",
    "Frame",
    "Global",
    "Hierarchy",
    "If",
    "Iff",
    "Implies",
    "Inclusion",
    "InternalError",
    "LimitReached",
    "Local",
    "Loop",
    "Model",
    "NOTHING",
    "Nominal",
    "Not",
    "Omission",
    "Or",
    "Overlap",
    "Problem",
    "Program",
    "Prove",
    "ReadError",
    "ReadFlags",
    "ReadWarning",
    "Rejected",
    "Sequence",
    "Session",
    "Solution",
    "Star",
    "Statement",
    "Step",
    "TRUE",
    "Test",
    "Trace",
    "UsageError",
    "Verified",
    "WorkerLost",
    "World",
    "Xor",
    "check",
    "classify",
    "explain",
    "parse",
    "parse_formula",
    "read",
    "read_all",
    "solve",
]
