"""Building systems with `cpdl.smv`."""

import pickle

import cpdl
import pytest
from cpdl import smv
from cpdl.errors import ReadError, UsageError


def answers(model: smv.Model) -> list[str]:
    return [str(solution.answer) for solution in model.system().solve(timeout=60).values()]


def test_every_operator_means_what_it_does_in_python() -> None:
    model = smv.Model()
    n, p = model.variable("n", range(-1, 8), init=7), model.variable("p", bool, init=True)
    byte = smv.Word(8, signed=True)
    w, e = model.variable("w", byte, init=byte(-3)), model.variable("e", ["on", -1], init=-1)
    for variable in (n, p, w, e):
        model.next(variable, variable)
    numbers = [(1 + n * 2 - 3 == 12), (10 - n) // 2 == 1, -n % 4 == -3, n != 6, n.among(1, 7)]
    orders = [n > 6, n >= 7, n < 8, n <= 7, e != "on", e == -1]
    truths = [p ^ False, ~(p & False), False | p, (~p).implies(False), ~smv.any_of([])]
    words = [w << 1 == byte(-6), w >> 1 == byte(-2), smv.count([p, p, ~p]) == 2]
    model.invariant(model.define("all", smv.all_of(numbers + orders + truths + words)))
    model.invariant(n == 6)
    assert answers(model) == ["valid", "invalid"]


def test_constraints_and_fairness_bind_the_paths() -> None:
    model = smv.Model()
    up, n = model.input("up", bool), model.variable("n", range(4))
    model.initially(n == 0)
    model.assume(n < 3)
    model.transition(n.next == smv.case((up, n + 1), otherwise=0))
    model.fairness(up)
    model.ltl(smv.G(smv.F(n == 1)) & (n == 0).until(n == 1))
    model.ltl(smv.G((n == 2).implies(smv.Y(n == 1) & (n > 0).since(n == 0))))
    model.ltl(smv.F(n == 2))
    assert answers(model) == ["valid", "valid", "invalid"]


def test_a_built_system_has_names_and_can_be_pickled() -> None:
    model = smv.Model("toggle")
    p = model.variable("p", bool)
    model.invariant(p, name="last")
    model.ctl(smv.AG(smv.EU(p, ~p)), name="first")
    system = pickle.loads(pickle.dumps(model.system()))
    assert [(own.name, own.kind) for own in system.properties] == [
        ("first", "ctl"),
        ("last", "safety"),
    ]
    assert (system.name, system.variables) == ("toggle", ("p",))


def test_mistakes_are_refused() -> None:
    model = smv.Model()
    n = model.variable("n", range(2))
    with pytest.raises(UsageError, match="no name"):
        model.variable("a; INIT FALSE", bool)
    with pytest.raises(TypeError, match="no truth value"):
        model.invariant(0 < n < 1)
    with pytest.raises(UsageError, match="does not fit"):
        smv.Word(2)(4)
    model.next(n, n + 1)
    model.invariant(n < 2)
    with pytest.raises(UsageError, match=r"line 3: .* outside its type, for example where n = 1"):
        cpdl.solve(model.system().problem(1))
    model.invariant(n == "missing")
    with pytest.raises(ReadError, match="not declared"):
        model.system()


def test_a_deadlock_is_asked_for_with_a_flag() -> None:
    system = cpdl.parse_system("MODULE main VAR p : boolean; TRANS p", deadlock=True)
    assert [own.kind for own in system.properties] == ["ctl"]
