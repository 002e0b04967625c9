"""Reading, with its errors and warnings."""

import gzip
import pickle

import cpdl
import pytest
from hypothesis import given
from hypothesis import strategies as st

ZOO = "http://example.org/zoo#"


@pytest.mark.parametrize(
    ("text", "format", "answer"),
    [
        ("prove ¬p ∨ p", "cpdl", "valid"),
        ("begin <r1>p1 & [r1]~p1 end", "intohylo", "unsat"),
        ("<*a>p & ~p", "pdl", "sat"),
        ("Ontology(SubClassOf(owl:Thing owl:Nothing))", "owl", "unsat"),
        ("aag 1 0 1 0 0 1\n2 2\n2\n", "aiger", "valid"),
    ],
)
def test_every_format_is_read_from_text_bytes_and_files(text, format, answer, tmp_path):
    path = tmp_path / "problem.gz"
    path.write_bytes(gzip.compress(text.encode()))
    for problem in [
        cpdl.parse(text, format=format),
        cpdl.parse(text.encode("utf-8"), name=f"problem.{format}"),
        cpdl.read(path, format=format),
    ]:
        assert (problem.format, cpdl.solve(problem).answer) == (format, answer)


def test_a_file_may_hold_several_problems(lwb):
    assert [cpdl.solve(problem).answer for problem in cpdl.read_all(lwb)] == ["valid", "invalid"]
    assert cpdl.solve(cpdl.read(lwb, index=2, logic="KT")).answer == "valid"
    with pytest.raises(cpdl.ReadError, match="holds 2 problems"):
        cpdl.read(lwb)


def test_an_ontology_takes_questions(examples):
    zoo = examples / "zoo.ofn"
    assert cpdl.solve(cpdl.read(zoo, class_="GiantPanda")).answer == "unsat"
    assert cpdl.solve(cpdl.read(zoo, entails=examples / "zoo-expected.ofn")).answer == "valid"
    assert cpdl.read(zoo).labels[ZOO + "GiantPanda"] == "giant panda"


def test_an_import_is_given_or_dropped_with_a_warning(examples):
    text = "Ontology(Import(<urn:zoo>))"
    with pytest.raises(cpdl.ReadError, match="urn:zoo"):
        cpdl.parse(text)
    assert ZOO + "Lion" in cpdl.parse(text, imports={"urn:zoo": examples / "zoo.ofn"}).atoms
    with pytest.warns(cpdl.ReadWarning, match="dropped") as caught:
        problem = cpdl.parse(text, drop_unsupported=True)
    assert caught[0].filename == __file__
    (omission,) = pickle.loads(pickle.dumps(problem)).dropped
    assert (omission.kind, omission.line) == ("missing-import", 1)


def test_an_assumption_is_a_warning_or_if_strict_an_error():
    text = "@prefix owl: <http://www.w3.org/2002/07/owl#> .\n<urn:C> a owl:Class; <urn:odd> 'x' ."
    with pytest.warns(cpdl.ReadWarning, match="urn:odd"):
        cpdl.parse(text, name="o.ttl")
    with pytest.raises(cpdl.ReadError, match="urn:odd"):
        cpdl.parse(text, name="o.ttl", strict=True)


def test_an_error_has_its_file_line_and_cause(tmp_path):
    path = tmp_path / "bad.cpdl"
    path.write_text("global p\nlocal q & )")
    with pytest.raises(cpdl.ReadError) as caught:
        cpdl.read(path)
    error = pickle.loads(pickle.dumps(caught.value))
    assert (error.file, error.line, error.column) == (str(path), 2, 11)
    assert error.cause.startswith("expected") and f"{path}:2:11: {error.cause}" in str(error)


@pytest.mark.parametrize(
    ("error", "misuse"),
    [
        (cpdl.ReadError, lambda: cpdl.read("no such file")),
        (cpdl.ReadError, lambda: cpdl.read("-")),
        (cpdl.ReadError, lambda: cpdl.read("a\0b")),
        (cpdl.ReadError, lambda: cpdl.parse("")),
        (cpdl.ReadError, lambda: cpdl.parse("p" + " " * 2**20, max_input=1)),
        (cpdl.ReadError, lambda: cpdl.parse('"\ud800"')),
        (cpdl.UsageError, lambda: cpdl.parse("p", format="smt")),
        (cpdl.UsageError, lambda: cpdl.parse("p", index=-1)),
        (TypeError, lambda: cpdl.parse("p", logik="S4")),
    ],
)
def test_bad_input_is_refused(error, misuse):
    with pytest.raises(error):
        misuse()


@given(data=st.data(), name=st.sampled_from(["zoo.ofn", "agent.cpdl"]))
@pytest.mark.filterwarnings("ignore::cpdl.ReadWarning")
def test_a_damaged_file_is_read_or_refused_by_name(examples, data, name):
    content = (examples / name).read_bytes()
    cut = data.draw(st.integers(0, len(content)))
    damaged = content[:cut] + data.draw(st.binary(max_size=4)) + content[cut + 2 :]
    try:
        assert cpdl.parse(damaged, name=name).name == name
    except cpdl.ReadError as error:
        assert error.file == name
