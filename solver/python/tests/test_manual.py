"""Runs the code of docs/python.md."""

import os
import re
import shutil
import subprocess
import sys

import pytest


@pytest.fixture
def blocks(examples, tmp_path):
    """The page's code by heading. It runs in a folder with a copy of the examples."""
    shutil.copytree(examples, tmp_path / "examples")
    page = (examples.parent / "docs" / "python.md").read_text()
    sections = (section.split("\n", 1) for section in page.split("\n## "))
    code = {title: re.findall(r"```python\n(.*?)```", body, re.DOTALL) for title, body in sections}
    return {title: "\n".join(pieces) for title, pieces in code.items() if pieces}


def python(folder, code, *runner, **variables):
    (folder / "test_page.py").write_text(code)
    command = [sys.executable, *runner, "test_page.py"]
    environment = {**os.environ, **variables}
    return subprocess.run(command, cwd=folder, env=environment, capture_output=True, text=True)


def test_the_tour_runs(blocks, tmp_path):
    tour = [code for code in blocks.values() if "def test_" not in code and "Client" not in code]
    done = python(tmp_path, "\n".join(tour))
    assert len(tour) >= 4 and done.returncode == 0, done.stderr


def test_the_gate_keeps_a_certificate_and_stops_a_broken_protocol(blocks, tmp_path):
    def gate():
        return python(tmp_path, blocks["A gate in pytest"], "-m", "pytest")

    assert gate().returncode == 0
    snapshot = tmp_path / "proofs" / "peterson.jsonl"
    written = snapshot.stat().st_mtime_ns
    assert gate().returncode == 0 and snapshot.stat().st_mtime_ns == written
    protocol = tmp_path / "examples" / "peterson.cpdl"
    protocol.write_text(protocol.read_text().replace("global guard0", "#"))
    assert "(start)" in gate().stdout and snapshot.stat().st_mtime_ns == written


def test_the_differential_test_passes_a_right_solver_and_finds_a_wrong_one(blocks, tmp_path):
    code = blocks["Test another solver"]
    assert "1 passed" in python(tmp_path, code, "-m", "pytest").stdout
    wrong = code.replace("not holds(f[1], true)", "holds(f[1], true)")
    assert "1 failed" in python(tmp_path, wrong, "-m", "pytest").stdout


def test_the_batch_runs_on_an_existing_cluster(blocks, cluster, tmp_path):
    code = blocks["Across machines"].replace("tcp://scheduler:8786", cluster.scheduler_address)
    assert cluster.scheduler_address in code
    done = python(tmp_path, code)
    assert "examples/peterson.cpdl valid" in done.stdout, done.stderr
    assert (tmp_path / "examples" / "peterson.cpdl.jsonl").exists()
