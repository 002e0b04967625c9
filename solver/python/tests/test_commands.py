"""The two commands that the wheel installs."""

import subprocess
import sys
import sysconfig
from pathlib import Path

import cpdl
import pytest

SCRIPTS = Path(sysconfig.get_path("scripts"))


def run(folder, *command):
    done = subprocess.run(command, cwd=folder, capture_output=True, text=True)
    return done.returncode, done.stdout


def test_the_commands_and_the_package_accept_each_other(tmp_path):
    (tmp_path / "p.cpdl").write_text("prove [a*]p -> p")
    solve = ["solve", "p.cpdl", "--certificate", "c"]
    assert run(tmp_path, SCRIPTS / "cpdl", *solve) == (0, "valid\n")
    assert run(tmp_path, sys.executable, "-m", "cpdl", *solve, "--expect", "sat")[0] == 1
    assert run(tmp_path, SCRIPTS / "cpdl-check", "p.cpdl", "c") == (0, "verified valid\n")
    assert run(tmp_path, SCRIPTS / "cpdl-check", "p.cpdl", "p.cpdl")[0] == 1
    assert (tmp_path / "c").read_bytes() == cpdl.solve(cpdl.read(tmp_path / "p.cpdl")).certificate()
    assert run(tmp_path, SCRIPTS / "cpdl", "--version") == (0, f"cpdl {cpdl.__version__}\n")


def test_a_batch_works_beside_a_file_of_the_packages_name(tmp_path, lwb):
    (tmp_path / "cpdl.py").write_text("raise SystemExit(9)")
    outcome = run(tmp_path, SCRIPTS / "cpdl", "solve", lwb.name, "missing", "--jobs", "2")
    assert outcome == (2, "two.txt:1\tvalid\ntwo.txt:2\tinvalid\nmissing\terror\n")


@pytest.mark.skipif(sys.platform != "linux", reason="needs Linux's ulimit")
def test_a_memory_cap_ends_with_exit_3(tmp_path, endless):
    (tmp_path / "p.cpdl").write_text(str(endless))
    capped = ["sh", "-c", 'ulimit -d 40000; exec "$0" solve p.cpdl', SCRIPTS / "cpdl"]
    assert run(tmp_path, *capped) == (3, "unknown\n")
