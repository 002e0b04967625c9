from pathlib import Path

import cpdl
import pytest
from distributed import LocalCluster
from hypothesis import settings

settings.register_profile("repeatable", deadline=None, derandomize=True, database=None)
settings.load_profile("repeatable")

#: Two latches in a row, of which the second must stay off.
SHIFTER = "aag 3 1 2 0 0 1\n2\n4 2\n6 4\n6\ni0 go\nl0 first\nl1 second\nb0 overflow\n"


@pytest.fixture(scope="session")
def examples():
    return Path(__file__).parents[3] / "examples"


@pytest.fixture
def shifter():
    return cpdl.parse(SHIFTER)


@pytest.fixture(scope="session")
def endless():
    """It is satisfiable, but only by a tree with 2**60 leaves."""
    levels = (
        f"global l{n} -> <a>(l{n + 1} & [a*]p{n}) & <a>(l{n + 1} & [a*]~p{n})\n" for n in range(60)
    )
    return cpdl.parse("".join(levels) + "local l0")


@pytest.fixture(scope="session")
def cluster():
    """Two worker processes. Every port is a free one on the loopback address."""
    with LocalCluster(
        n_workers=2,
        threads_per_worker=1,
        host="127.0.0.1",
        dashboard_address="127.0.0.1:0",
        worker_dashboard_address="127.0.0.1:0",
    ) as cluster:
        yield cluster


@pytest.fixture
def lwb(tmp_path):
    """A file with a valid problem and an invalid one."""
    path = tmp_path / "two.txt"
    path.write_text("title\nbegin\n1: box(p0 -> p0)\n2: box p0 -> p0\nend\n")
    return path
