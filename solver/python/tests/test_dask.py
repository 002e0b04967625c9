"""Batches on a cluster of two worker processes."""

import itertools
import os
import signal

import cpdl
import pytest
from cpdl.dask import solve_all
from distributed import Client, LocalCluster


@pytest.fixture(scope="module")
def client(cluster):
    with Client(cluster) as client:
        yield client


def numbered(number):
    """It is valid just if the number is even."""
    p, a = cpdl.Atom(f"p{number}"), cpdl.Action("a")
    return cpdl.Problem(cpdl.Prove((a if number % 2 else a.star()).box(p) >> p))


def test_a_bad_file_or_a_limit_is_that_problems_result(client, tmp_path, lwb, endless, examples):
    (tmp_path / "bad.cpdl").write_text("\n p &")
    given = [tmp_path / "bad.cpdl", endless, lwb, "missing", examples / "zoo.ofn", cpdl.Atom("p")]
    results = sorted(solve_all(client, given, timeout=3), key=lambda r: (r.position, r.name))
    assert [(result.position, result.answer) for result in results] == [
        *[(0, "error"), (1, "unknown"), (2, "valid"), (2, "invalid")],
        *[(3, "error"), (4, "sat"), (5, "sat")],
    ]
    assert (results[0].error.line, results[1].reason) == (2, "the time limit was reached")
    assert results[3].name == f"{lwb}:2" and results[3].solution.model.worlds
    assert cpdl.check(cpdl.read(lwb, index=2), results[3].certificate()).answer == "invalid"
    with pytest.raises(cpdl.ReadError, match="missing"):
        results[4].certificate()


def test_flags_reach_the_workers_and_warnings_come_back(client, tmp_path, lwb):
    assert [result.answer for result in solve_all(client, lwb, logic="KT")] == ["valid", "valid"]
    (tmp_path / "o.ofn").write_text("Ontology(Import(<urn:absent>))")
    with pytest.warns(cpdl.ReadWarning, match="dropped"):
        (result,) = solve_all(client, [tmp_path / "o.ofn"], drop_unsupported=True)
    assert result.solution.problem.dropped
    with pytest.raises(cpdl.UsageError):
        solve_all(client, [lwb], logic="S9")


def test_the_properties_of_a_system_are_spread_over_the_workers(client, tmp_path):
    # Neither latch changes. The first starts off, and the second may start on.
    (tmp_path / "c.aag").write_text("aag 2 0 2 0 0 2\n2 2\n4 4 4\n2\n4\n")
    results = list(solve_all(client, [tmp_path / "c.aag", cpdl.read_system(tmp_path / "c.aag")]))
    assert sorted((r.position, r.solution.problem.index, r.answer) for r in results) == [
        *[(0, 1, "valid"), (0, 2, "invalid"), (1, 1, "valid"), (1, 2, "invalid")]
    ]


def test_the_problems_may_be_without_end(client):
    results = solve_all(client, map(numbered, itertools.count()), in_flight=4)
    assert len({result.position for result in itertools.islice(results, 10)}) == 10
    results.close()


def test_a_killed_worker_loses_nothing_and_repeats_nothing(client, endless):
    # The endless ones keep both workers busy, so that one of them dies in the middle of a problem.
    problems = [endless if number % 10 == 9 else numbered(number) for number in range(60)]
    victim = min(client.run(os.getpid).values())
    results = []
    for result in solve_all(client, problems, timeout=2, in_flight=30):
        results.append(result)
        if len(results) == 20:
            os.kill(victim, signal.SIGKILL)
    client.wait_for_workers(2)
    assert victim not in client.run(os.getpid).values()
    assert sorted(result.position for result in results) == list(range(60))
    for result in results:
        problem = problems[result.position]
        if problem is endless:
            assert result.answer == "unknown"
        else:
            expected = "invalid" if result.position % 2 else "valid"
            assert result.answer == cpdl.check(problem, result.certificate()).answer == expected


def test_memory_counts_what_the_problem_takes_and_not_the_worker(client):
    assert [result.answer for result in solve_all(client, [numbered(0)], memory=20)] == ["valid"]


def test_a_lost_scheduler_still_gives_each_problem_a_result(endless):
    own = LocalCluster(
        n_workers=1,
        processes=False,
        protocol="tcp",
        dashboard_address="127.0.0.1:0",
        host="127.0.0.1",
    )
    results = []
    with own, Client(own, set_as_default=False, timeout=2) as client:
        for result in solve_all(client, [numbered(0), *[endless] * 5], timeout=2, in_flight=2):
            if not results:
                own.sync(own.scheduler.close)
            results.append(result)
    assert sorted(result.position for result in results) == list(range(6))
    assert isinstance(results[-1].error, cpdl.WorkerLost)
