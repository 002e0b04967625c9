"""Limits, Ctrl-C and threads. A call that failed to stop would never end, so nothing is timed."""

import os
import pickle
import signal
import threading

import cpdl
import pytest


def test_a_limit_makes_the_answer_unknown(endless):
    for limit, word in [({"timeout": 0.1}, "time"), ({"memory": 1}, "memory")]:
        solution = pickle.loads(pickle.dumps(cpdl.solve(endless, **limit)))
        assert (solution.answer, solution.checked, solution.model) == ("unknown", False, None)
        assert solution.reason == f"the {word} limit was reached"
        with pytest.raises(cpdl.LimitReached, match=word):
            solution.certificate()


def test_other_calls_raise_at_a_limit(endless):
    problem = cpdl.parse("global p")
    certificate = cpdl.solve(problem).certificate()
    for call in [
        lambda: cpdl.explain(endless, timeout=0.1),
        lambda: cpdl.classify(problem, timeout=0),
        lambda: cpdl.check(problem, certificate, timeout=0),
        lambda: cpdl.parse("p", timeout=0),
    ]:
        with pytest.raises(cpdl.LimitReached, match="time limit"):
            call()


def test_a_limit_is_a_number_that_is_not_negative():
    assert cpdl.solve(True, timeout=float("inf"), memory=1e30).answer == "sat"
    for wrong in [{"timeout": -1}, {"timeout": float("nan")}, {"memory": -1}, {"engine": "z3"}]:
        with pytest.raises(cpdl.UsageError):
            cpdl.solve(True, **wrong)


def test_a_session_outlives_a_limit(endless):
    session = cpdl.Session(endless)
    assert session.ask(timeout=0.1).answer == "unknown"
    assert session.ask(~cpdl.Atom("l0")).answer == "unsat"


@pytest.mark.skipif(not hasattr(os, "mkfifo"), reason="needs named pipes")
def test_the_time_limit_holds_while_input_is_awaited(tmp_path):
    os.mkfifo(tmp_path / "pipe")
    with pytest.raises(cpdl.LimitReached, match="time limit"):
        cpdl.read(tmp_path / "pipe", timeout=0.1)


def test_another_thread_runs_meanwhile_and_ctrl_c_stops_the_call(endless):
    timer = threading.Timer(0.2, signal.raise_signal, [signal.SIGINT])
    previous = signal.signal(signal.SIGINT, signal.default_int_handler)
    try:
        with pytest.raises(KeyboardInterrupt):
            timer.start()
            cpdl.solve(endless)
    finally:
        signal.signal(signal.SIGINT, previous)
    assert cpdl.solve(True).answer == "sat"
