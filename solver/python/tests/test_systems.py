"""Circuits and designs with several properties."""

import pickle
import shutil

import cpdl
import pytest

#: A counter of two bits, which reaches 3 and so is true again and again.
COUNTER = (
    "aag 6 0 2 0 4 2 0 1\n2 3\n4 11\n12\n0\n1\n2\n6 2 5\n8 3 4\n10 7 9\n12 2 4\n"
    "l0 n[0]\nl1 n[1]\nb0 full\nb1 never\n"
)


@pytest.fixture
def counter(tmp_path):
    (tmp_path / "counter.aag").write_text(COUNTER)
    return tmp_path / "counter.aag"


def test_each_property_has_a_checked_answer_and_a_trace_in_words(counter):
    system = cpdl.read_system(counter)
    solutions = list(system.solve().items())
    assert [(own.name, own.kind, solution.answer) for own, solution in solutions] == [
        ("full", "safety", "invalid"),
        ("never", "safety", "valid"),
        (None, "justice", "invalid"),
    ]
    full, never, lasso = (solution for _, solution in solutions)
    assert [state["n"] for state in full.model.trace.values] == ["0", "1", "2", "3"]
    assert b"$var reg 2" in full.vcd() and lasso.witness().startswith(b"1\nj0\n")
    assert cpdl.check(system.problem("never"), never.certificate()).answer == "valid"
    with pytest.raises(cpdl.UsageError):
        never.vcd()


def test_a_pickle_keeps_the_question(counter):
    system = pickle.loads(pickle.dumps(cpdl.read_system(counter, depth=3)))
    problem = pickle.loads(pickle.dumps(system.problem(1)))
    assert cpdl.solve(problem).answer == "valid" and problem.name.endswith("counter.aag:1")
    cover = pickle.loads(pickle.dumps(cpdl.solve(cpdl.read(counter, index=1, cover=True))))
    assert cover.answer == "sat" and cover.model.trace.reached == "full" and cover.vcd()
    # The statements of a bounded justice property are the netlist alone, which claims nothing.
    with pytest.raises(cpdl.UsageError):
        system.problem(3) + cpdl.TRUE


def test_a_limit_is_each_propertys_answer_and_only_a_safe_circuit_has_a_witness_circuit(counter):
    system = cpdl.read_system(counter)
    assert [own.answer for own in system.solve(timeout=0, threads=2).values()] == ["unknown"] * 3
    assert cpdl.read_system(counter, index=2).witness_circuit().startswith(b"aig ")
    with pytest.raises(cpdl.UsageError):
        system.witness_circuit()


def test_a_vacuous_claim_is_found():
    (found,) = cpdl.vacuity(cpdl.parse("global [a]false & p prove [(a + b)*]p"))
    assert (found.kind, found.action, found.checked) == ("dead_action", "a", True)


@pytest.mark.skipif(not shutil.which("yosys"), reason="needs yosys")
def test_a_design_comes_through_yosys(examples):
    design = cpdl.read_verilog(examples / "queue.v", top="queue", defines=["BUG"])
    assert design.properties[0].line == 21 and "count" in design.variables
    assert cpdl.solve(design.problem("fits")).model.trace.values[-1]["count"] == "5"
    with pytest.raises(cpdl.ReadError, match="absent"):
        cpdl.read_verilog(examples / "queue.v", top="absent")


def test_an_explanation_of_liveness_has_its_stages() -> None:
    model = """MODULE main VAR go : boolean; done : boolean;
        ASSIGN init(done) := FALSE; next(done) := done | go;
        FAIRNESS go LTLSPEC F done"""
    why = cpdl.explain(cpdl.parse_system(model).problem(1))
    assert why.stable is not None and why.stable[0] == ("!done",)
