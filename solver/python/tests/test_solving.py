"""Answers, certificates, models, explanations, hierarchies and sessions."""

import gzip
import pickle
from concurrent.futures import ThreadPoolExecutor
from xml.etree import ElementTree

import cpdl
import pytest
from cpdl import Atom, Diamond, Prove

ZOO = "http://example.org/zoo#"


def pickled(value):
    return pickle.loads(pickle.dumps(value))


@pytest.mark.parametrize("engine", ["learning", "tableau"])
def test_a_certificate_verifies_for_its_own_problem_only(engine, tmp_path):
    problem = cpdl.parse("prove [a*]p -> [a][a]p")
    solution = cpdl.solve(problem, timeout=60, engine=engine)
    assert (solution.answer, solution.checked) == ("valid", True)
    assert solution.reason is None and solution.model is None
    certificate = solution.certificate()
    (tmp_path / "c.gz").write_bytes(gzip.compress(certificate))
    for form in [certificate, bytearray(certificate), memoryview(certificate), tmp_path / "c.gz"]:
        assert cpdl.check(problem, form).answer == "valid"
    with pytest.raises(cpdl.Rejected) as caught:
        cpdl.check(cpdl.parse("prove [a]p -> [a][a]p"), certificate)
    assert str(pickled(caught.value)) == f"{caught.value.step}: {caught.value.reason}"
    for damaged in [b"", b"\xff", certificate[:-20], gzip.compress(certificate)[:-30]]:
        with pytest.raises(cpdl.Rejected):
            cpdl.check(problem, damaged)
    with pytest.raises(cpdl.ReadError, match="missing"):
        cpdl.check(problem, tmp_path / "missing")


def test_the_check_can_be_left_out():
    assert not cpdl.solve(Atom("p"), check=False).checked


def test_a_pickled_problem_gets_the_same_certificate(examples, shifter):
    files = sorted([*examples.glob("*.cpdl"), *examples.glob("*.ofn")])
    automaton = "automaton A { start 0; accept 1; 0 a^- 1; 1 b 1 } prove [A]p -> [a^-;b]p"
    for problem in [shifter, cpdl.parse(automaton), *map(cpdl.read, files)]:
        copy = pickled(problem)
        assert (str(copy), copy.name, copy.labels) == (str(problem), problem.name, problem.labels)
        assert cpdl.solve(copy).certificate() == cpdl.solve(problem).certificate()


def test_a_model_is_a_plain_value_that_draws_itself(tmp_path):
    model = cpdl.solve(cpdl.parse("prove <k>p -> [k]<k>p", logic="S4")).model
    assert [world.atoms for world in model.worlds] == [{"p"}, set()]
    assert set(model.root.edges) == {("k", 1, False), ("k", 0, True)}
    assert model.root[Atom("p")] and "q" not in model.root and pickled(model) == model
    assert "w0 (root)" in str(model)
    assert ElementTree.fromstring(model._repr_svg_()).tag.endswith("svg")
    model.draw(tmp_path / "m.dot")
    assert (tmp_path / "m.dot").read_text().startswith("digraph")
    with pytest.raises(cpdl.UsageError):
        model.draw(tmp_path / "m.png")


def test_a_circuit_has_a_trace_and_a_witness_also_after_pickling(shifter):
    solution = cpdl.solve(pickled(shifter))
    copy = pickled(pickled(solution))
    assert copy.certificate() == solution.certificate() and copy.model == solution.model
    trace = copy.model.trace
    assert "second" in trace.steps[-1].set and trace.violated == "overflow"
    status, name, latches, *inputs, end = copy.witness().split()
    assert (status, name, latches, inputs[-3], end) == (b"1", b"b0", b"00", b"1", b".")
    with pytest.raises(cpdl.UsageError, match="needs a circuit"):
        cpdl.solve(Atom("p")).witness()


def test_an_explanation_has_the_blame_an_invariant_or_a_model(examples):
    why = pickled(cpdl.explain(cpdl.parse("global no: ~p\nlocal q\nlocal yes: <a>p")))
    assert [(s.label, s.line) for s in why.statements] == [("no", 1), ("yes", 3)]
    assert why.minimal and str(why).startswith("unsat\n") and "`" in why._repr_markdown_()
    assert cpdl.explain(cpdl.read(examples / "peterson.cpdl")).invariant
    assert cpdl.explain(Atom("p")).model.root.atoms == {"p"}


def test_a_hierarchy_maps_classes_to_superclasses(examples):
    zoo = cpdl.read(examples / "zoo.ofn")
    direct, every = pickled(cpdl.classify(zoo)), cpdl.classify(zoo, all=True)
    assert direct[ZOO + "Zebra"] == {ZOO + "Herbivore"} and direct[ZOO + "Animal"] == set()
    assert every[ZOO + "Zebra"] == {ZOO + "Herbivore", ZOO + "Animal"}
    assert direct.consistent and direct.unsatisfiable == {ZOO + "GiantPanda"}
    assert direct.pairs[0] == (ZOO + "Bamboo", ZOO + "Plant")
    verified = cpdl.check(zoo, direct.certificate())
    assert verified.answer == "hierarchy"
    assert verified.implied == {**every, ZOO + "GiantPanda": None}
    with pytest.raises(cpdl.UsageError, match="no root"):
        cpdl.classify(Atom("p"))


def test_a_realization_maps_individuals_to_classes():
    ontology = cpdl.parse(
        """Prefix(:=<urn:>) Ontology(Declaration(NamedIndividual(:spare)) SubClassOf(:Cat :Pet)
        FunctionalObjectProperty(:owns) ObjectPropertyAssertion(:owns :ann :tom)
        ClassAssertion(ObjectSomeValuesFrom(:owns :Cat) :ann))"""
    )
    direct = pickled(cpdl.realize(pickled(ontology)))
    assert direct == {"urn:ann": set(), "urn:spare": set(), "urn:tom": {"urn:Cat"}}
    every = cpdl.realize(ontology, all=True)
    assert every.pairs == [("urn:tom", "urn:Cat"), ("urn:tom", "urn:Pet")]
    assert cpdl.check(ontology, direct.certificate()).implied == dict(every)


def test_counts_are_decided():
    a, p = cpdl.Action("a"), Atom("p")
    crowd = cpdl.AtLeast(2, a, p) & cpdl.AtLeast(2, a, ~p)
    assert [cpdl.solve(crowd & cpdl.AtMost(n, a)).answer for n in (3, 4)] == ["unsat", "sat"]


def test_a_world_has_its_nominals_its_copied_neighbours_and_its_values():
    me = cpdl.Nominal("me")
    root = cpdl.solve(me & cpdl.AtLeast(1000, cpdl.Action("a"), ~me)).model.root
    assert root[me] and "me" not in root
    assert sum(children.times for children in root.children) >= 1000
    model = cpdl.solve(
        cpdl.parse('Ontology(DataPropertyAssertion(<urn:name> <urn:me> "Ann"))')
    ).model
    (world,) = (world for world in model.worlds if "urn:me" in world.nominals)
    assert world.values == (("urn:name", '"Ann"', 1),)


def test_a_session_answers_each_question_with_its_own_certificate():
    session = cpdl.Session(cpdl.parse("global cat -> <eats>fish  global <eats>true -> alive"))
    cat, fish, alive = cpdl.Atoms("cat fish alive")
    questions = [[cat, Prove(alive)], [fish, Prove(alive)], [Diamond(cpdl.Action("new"), cat)]] * 5
    with ThreadPoolExecutor(3) as pool:
        solutions = list(pool.map(session.ask, questions))
    assert [solution.answer for solution in solutions] == ["valid", "invalid", "sat"] * 5
    for question, solution in zip(questions, solutions, strict=True):
        for problem in [solution.problem, session.problem + question]:
            assert cpdl.check(problem, solution.certificate()).answer == solution.answer
    assert solutions[1].model.root.atoms == {"fish"}
    with pytest.raises(cpdl.UsageError):
        session.ask(cpdl.Global(cat))
    assert pickled(session).ask(cat, ~alive).answer == "unsat"
