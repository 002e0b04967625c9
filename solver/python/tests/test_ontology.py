"""An ontology that is loaded once."""

import gzip
import pickle
from pathlib import Path

import cpdl
import pytest

PETS = """Prefix: : <urn:pets#>
ObjectProperty: eats
Class: Animal
Class: Fish  Annotations: rdfs:label "bony fish"  SubClassOf: Animal
Class: Hunter  EquivalentTo: eats some Animal  SubClassOf: Animal
Class: Cat  SubClassOf: Animal, eats some Fish
Individual: tom  Types: Cat
"""
BROKEN = PETS + "Class: Kitten SubClassOf: Cat\nDisjointClasses: Cat, Animal\n"


def written(folder: Path, text: str) -> Path:
    path = folder / "pets.omn"
    path.write_text(text)
    return path


def test_one_ontology_answers_many_questions(tmp_path: Path) -> None:
    pets = cpdl.load(written(tmp_path, PETS))
    (tmp_path / "pets.omn").unlink()
    for whole in (False, True):
        assert pets.query("eats some 'bony fish'", whole=whole) == ["urn:pets#Cat"]
        assert pets.query("Cat", "superclasses", whole=whole) == ["urn:pets#Hunter"]
        assert pets.query("Animal", "instances", all=True, whole=whole) == ["urn:pets#tom"]
    (tmp_path / "claim").write_text("tom Type Hunter")
    assert cpdl.solve(pets.ask(entails=tmp_path / "claim")).answer == "valid"
    assert cpdl.solve(pets.ask(class_="Cat")).answer == "sat"
    with pytest.raises(cpdl.ReadError, match="no class `Dog`"):
        pets.query("Dog")


def test_a_release_is_written_whole_and_replaces_no_input(tmp_path: Path) -> None:
    pets = cpdl.load(written(tmp_path, PETS))
    release = pets.reason(tmp_path / "out.ttl.gz", add="types", reduce=True)
    assert release.added == ("SubClassOf(<urn:pets#Cat> <urn:pets#Hunter>)",)
    assert release.removed == ("SubClassOf(<urn:pets#Cat> <urn:pets#Animal>)",)
    assert b"bony fish" in gzip.decompress((tmp_path / "out.ttl.gz").read_bytes())
    assert cpdl.classify(cpdl.read(tmp_path / "out.ttl.gz")) == cpdl.classify(pets.problem)
    with pytest.raises(cpdl.UsageError, match="an input"):
        pets.reason(tmp_path / "pets.omn", syntax="ofn")
    with pytest.raises(cpdl.UsageError, match="the syntaxes are"):
        pets.reason(tmp_path / "out.obo")


def test_an_incoherent_ontology_is_explained_and_not_released(tmp_path: Path) -> None:
    pets = cpdl.load(written(tmp_path, BROKEN.replace("Types: Cat", "")))
    with pytest.raises(cpdl.Incoherent) as caught:
        pets.reason(tmp_path / "out.ofn")
    assert pickle.loads(pickle.dumps(caught.value)).classes == ("urn:pets#Cat", "urn:pets#Kitten")
    assert not (tmp_path / "out.ofn").exists()
    found = pets.unsatisfiable(justifications=2)
    [root] = found.roots
    assert (root.iri, root.derived) == ("urn:pets#Cat", ("urn:pets#Kitten",))
    assert len(root.justifications) == 2
    assert (found.axioms[0].axiom.text, found.axioms[0].clears) == ("Cat DisjointWith Animal", 2)
    assert len(cpdl.explain(pets.ask(class_="Cat"), justifications=2).alternatives) == 1


def test_profiles(tmp_path: Path) -> None:
    assert cpdl.profile(written(tmp_path, PETS)).names == {"DL", "EL"}
    profiles = cpdl.profile(written(tmp_path, PETS + "Class: Cat SubClassOf: Pet"))
    assert "DL" not in profiles
    assert [violation.line for violation in profiles.violations] == [8]
