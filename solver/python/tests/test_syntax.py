"""Formulas, programs and statements that are built in Python."""

import pickle

import cpdl
import pytest
from cpdl import Atom, Box, Diamond, Global, Problem, Prove
from hypothesis import given
from hypothesis import strategies as st

p, q = cpdl.Atoms("p q")
a, b = cpdl.Actions("a b")

SPELLINGS = [
    (~p & q | p, "~p & q | p"),
    ((p & q) >> p, "p & q -> p"),
    (True >> p, "true -> p"),
    (p == q, "p <-> q"),
    (p != q, "~(p <-> q)"),
    (p ^ False, "~(p <-> false)"),
    (cpdl.And(x for x in [p, q, True]), "p & q & true"),
    (cpdl.If(p, q, ~q), "(p -> q) & (~p -> ~q)"),
    (Box((a + b.converse()).star() * cpdl.Test(~p), q), "[(a + b^-)*;(~p)?]q"),
    (cpdl.Sequence([a, b, a]).diamond(p), "<a;b;a>p"),
    (cpdl.Choice().box(p), "[false?]p"),
    (cpdl.AtMost(2, a.converse(), p), "<a^- <= 2>p"),
    (cpdl.Exactly(1, a), "<a = 1>true"),
    (cpdl.Nominal("p") | cpdl.Loop(a) | cpdl.Overlap(a, b), "{p} | loop(a) | overlap(a, b)"),
]


@pytest.mark.parametrize(("formula", "text"), SPELLINGS, ids=[text for _, text in SPELLINGS])
def test_a_formula_prints_as_cpdl_and_survives_pickling(formula, text):
    assert str(formula) == str(cpdl.parse_formula(text)) == text
    assert pickle.loads(pickle.dumps(formula)) is formula
    assert str(pickle.loads(pickle.dumps(Problem(formula)))) == f"local {text}\n"


def test_statements_make_a_problem():
    problem = Problem(a * b <= b, cpdl.Frame(a, "serial", label="go"), [Global(p, label="x y"), q])
    text = 'inclusion a;b <= b\nframe go: a: serial\nglobal "x y": p\nlocal q\n'
    assert str(problem + Prove(p)) == text + "prove p\n"
    assert str(problem) == text
    assert (problem.atoms, set(problem.actions)) == (("p", "q"), {"a", "b"})
    assert repr(Global(p, label="always")) == "global always: p"


def test_a_logic_holds_for_every_action():
    claim = Prove(Box(a, p) >> p)
    assert [cpdl.solve(Problem(claim, logic=x)).answer for x in ["K", "S4"]] == ["invalid", "valid"]


def test_a_formula_is_no_bool_but_may_be_a_key():
    for misuse in [lambda: not p, lambda: p and q, lambda: bool(p == q), lambda: bool(a <= b)]:
        with pytest.raises(TypeError, match="not a bool"):
            misuse()
    assert {p & q: 1, p | q: 2}[Atom("p") & Atom("q")] == 1
    assert (p & q).eq(cpdl.parse_formula("p & q")) and not (p & q).eq(q & p)


@pytest.mark.parametrize(
    ("error", "misuse"),
    [
        (TypeError, lambda: p & "q"),
        (TypeError, lambda: p & 1),
        (TypeError, lambda: Box(p, q)),
        (TypeError, lambda: a + p),
        (TypeError, lambda: Atom(3)),
        (TypeError, lambda: cpdl.Formula()),
        (TypeError, lambda: cpdl.solve("p & q")),
        (cpdl.UsageError, lambda: Atom("\ud800")),
        (cpdl.UsageError, lambda: cpdl.AtLeast(2**32, a)),
        (cpdl.UsageError, lambda: cpdl.AtMost(-1, a)),
        (cpdl.UsageError, lambda: cpdl.AtLeast(2, a * b)),
        (cpdl.UsageError, lambda: a <= a * b),
        (cpdl.UsageError, lambda: Problem(cpdl.Test(p) <= a)),
        (cpdl.UsageError, lambda: Problem(Prove(p), Prove(q))),
        (cpdl.UsageError, lambda: Problem(cpdl.Frame(a, "round"))),
        (cpdl.UsageError, lambda: Problem(p, logic="S9")),
        (cpdl.UsageError, lambda: cpdl.parse_formula("global p")),
    ],
)
def test_a_misuse_is_refused(error, misuse):
    with pytest.raises(error):
        misuse()


@given(st.text() | st.sampled_from(["true", "p & ~p", "prove", 'a"b', "\n", "\0", "<b>", "_:x"]))
def test_any_string_is_a_name_and_stays_one(name):
    atom, action = Atom(name), cpdl.Action(name)
    problem = pickle.loads(pickle.dumps(Problem(~atom, Diamond(action, atom))))
    solution = cpdl.solve(problem)
    assert cpdl.check(problem, solution.certificate()).answer == "sat"
    root, (edge,) = solution.model.root, solution.model.root.edges
    assert name not in root and solution.model.worlds[edge.to][atom]


def test_depth_is_no_obstacle():
    formula = p
    for _ in range(30_000):
        formula = ~cpdl.Test(formula).diamond(q)
    assert pickle.loads(pickle.dumps(formula)) is formula
    assert repr(formula).endswith(" ...") and len(str(formula)) > 200_000
    problem = pickle.loads(pickle.dumps(Problem(formula)))
    assert pickle.loads(pickle.dumps(cpdl.solve(problem))).answer == "sat"


def test_shared_subformulas_stay_shared():
    formula = p
    for _ in range(200):
        formula = Box(a, formula) & Box(b, formula)
    assert len(pickle.dumps(Problem(formula))) < 50_000 and len(repr(formula)) < 3000
    assert cpdl.solve(formula).answer == "sat"
