"""Solves many problems on a Dask cluster. It needs `pip install 'cpdl[dask]'`."""

from __future__ import annotations

import copy
import os
import time
import uuid
import warnings
from collections import deque
from collections.abc import Iterable, Iterator
from concurrent.futures import CancelledError
from dataclasses import dataclass, replace
from itertools import islice
from typing import TYPE_CHECKING

try:
    import psutil  # type: ignore[import-untyped]
    from distributed import Client, Future, KilledWorker, as_completed
except ImportError as error:
    raise ImportError("cpdl.dask needs Dask: pip install 'cpdl[dask]'") from error

from . import _native
from ._problem import (
    Path,
    Problem,
    ProblemLike,
    ReadFlags,
    problem_of,
    problems_in,
    reading_of,
    warnings_in,
)
from ._solution import Engine, Solution, solve
from ._system import System
from .errors import Error, LimitReached, ReadError, WorkerLost

if TYPE_CHECKING:
    from typing_extensions import Unpack

__all__ = ["Result", "solve_all"]

_CHUNK_BYTES = 1 << 20
_NAP_SECONDS = 0.05


@dataclass(frozen=True)
class Result:
    """How one problem ended: with a `solution`, or else with an `error`."""

    #: Where the problem, or its file, stood among those that were given, from 0.
    position: int
    #: The name of the problem, or of a file that could not be read.
    name: str
    solution: Solution | None = None
    error: Error | None = None

    @property
    def answer(self) -> str:
        """The checked answer, "unknown" at a limit, or "error"."""
        if self.solution is not None:
            return self.solution.answer
        return "unknown" if isinstance(self.error, LimitReached) else "error"

    @property
    def reason(self) -> str | None:
        """Why the answer is "unknown" or "error"."""
        return str(self.error) if self.solution is None else self.solution.reason

    def certificate(self) -> bytes:
        """The certificate. Where there is none, this raises the reason."""
        if self.solution is None:
            raise self.error or Error("there is no solution")
        return self.solution.certificate()


@dataclass(frozen=True)
class _Task:
    """A problem, or the content of a file, with all that a worker needs to answer it."""

    position: int
    name: str
    source: Problem | bytes
    flags: ReadFlags
    timeout: float | None
    memory: float | None
    engine: Engine

    def __call__(self) -> Result | list[int | None]:
        """Runs on a worker. A file with several problems gives their numbers instead."""
        started = time.monotonic()
        # What Dask and earlier results hold is not this problem's.
        held = psutil.Process().memory_info().rss / (1 << 20)
        memory = None if self.memory is None else held + self.memory
        try:
            problem = self._read(memory)
            if isinstance(problem, list):
                return problem
            left = self.timeout and max(0, self.timeout - (time.monotonic() - started))
            solution = solve(problem, timeout=left, memory=memory, engine=self.engine, threads=1)
            # The copy holds its certificate, so sending it does not keep the worker's loop busy.
            return Result(self.position, problem.name, copy.copy(solution))
        except Error as error:
            return self.fail(error)

    def _read(self, memory: float | None) -> Problem | list[int | None]:
        if isinstance(self.source, Problem):
            return self.source
        run = _native.Run(self.timeout, memory)
        read = reading_of(self.flags).content(self.name, self.source, run)
        if not isinstance(read, list) and len(properties := System(read).properties) > 1:
            return [own.index for own in properties]
        problems = problems_in(read, run)
        return problems[0] if len(problems) == 1 else [problem.index for problem in problems]

    def fail(self, error: Error) -> Result:
        index = self.flags.get("index")
        return Result(self.position, f"{self.name}:{index}" if index else self.name, error=error)


def solve_all(
    client: Client,
    problems: Iterable[ProblemLike | System | Path] | System | Path,
    *,
    timeout: float | None = None,
    memory: float | None = None,
    engine: Engine = "learning",
    in_flight: int = 256,
    **flags: Unpack[ReadFlags],
) -> Iterator[Result]:
    """Solves problems, systems and files on the cluster, and yields results as they come.

    Each problem gives exactly one result, also if a worker dies or the scheduler is lost. A bad
    file or a limit is that problem's result. `timeout` holds for each problem, and the reading
    flags for each file. `memory` counts what the worker's process gains during the problem.

    The content of a file is sent to the worker, which needs no shared disk but for imported
    ontologies and `entails`. At most `in_flight` problems are on the cluster at a time, so
    `problems` may be a generator without end. Leaving the loop cancels those that have not begun.
    """
    # A mistake in the arguments should fail here and once, not on the workers for every problem.
    _native.Run(timeout, memory, engine)
    reading_of(flags)
    if isinstance(problems, str | os.PathLike | System):
        problems = [problems]
    blank = _Task(0, "", b"", flags, timeout, memory, engine)
    tasks = (_prepare(replace(blank, position=at), given) for at, given in enumerate(problems))
    return _gather(client, tasks, max(1, in_flight))


def _prepare(task: _Task, given: ProblemLike | System | Path) -> _Task | Result:
    if isinstance(given, System):
        name, content, flags = given._core.source()
        return replace(task, name=name, source=content, flags=flags)
    if not isinstance(given, str | os.PathLike):
        try:
            problem = problem_of(given)
        except Error as error:
            return Result(task.position, "<problem>", error=error)
        return replace(task, name=problem.name, source=problem, flags={})
    name = os.fspath(given)
    try:
        with open(name, "rb") as file:
            # A little more than the limit, so that the reader refuses it.
            count = reading_of(task.flags).max_bytes // _CHUNK_BYTES + 1
            chunks = islice(iter(lambda: file.read(_CHUNK_BYTES), b""), count)
            return replace(task, name=name, source=b"".join(chunks))
    except (OSError, ValueError) as error:
        cause = f"cannot be read: {getattr(error, 'strerror', error)}"
        return Result(task.position, name, error=ReadError(f"{name}: {cause}", cause, name))


def _gather(client: Client, tasks: Iterator[_Task | Result], in_flight: int) -> Iterator[Result]:
    running: dict[Future[Result | list[int | None]], _Task] = {}
    numbered: deque[_Task] = deque()
    finished = as_completed(loop=client.loop)
    try:
        while True:
            task = None
            if len(running) < in_flight and not (running and finished.has_ready()):
                task = numbered.popleft() if numbered else next(tasks, None)
            if isinstance(task, Result):
                yield task
            elif task is not None:
                try:
                    future = client.submit(task, key=f"cpdl-{uuid.uuid4().hex}")
                except Exception as error:
                    if client.status == "running":
                        raise
                    yield task.fail(_scheduler_lost(error))
                    continue
                running[future] = task
                finished.add(future)
            elif running and client.status != "running":
                # The client's loop may have stopped, and then nothing is reported as finished.
                yield running.pop(next(iter(running))).fail(_scheduler_lost(client.status))
            elif running and not finished.has_ready():
                with finished.thread_condition:
                    finished.thread_condition.wait(_NAP_SECONDS)
            elif running:
                future = next(finished)
                if future in running:
                    yield from _conclude(running.pop(future), future, numbered)
            else:
                return
    finally:
        if running and client.status == "running":
            client.cancel(list(running))


def _scheduler_lost(cause: object) -> WorkerLost:
    return WorkerLost(f"the scheduler is lost, or has cancelled the problem: {cause}")


def _conclude(
    task: _Task, future: Future[Result | list[int | None]], numbered: deque[_Task]
) -> Iterator[Result]:
    try:
        # If the worker has died since, Dask computes the result again and this waits for it.
        outcome = future.result()
    except KilledWorker as error:
        outcome = task.fail(WorkerLost(str(error)))
    except (CancelledError, OSError, RuntimeError) as error:
        outcome = task.fail(_scheduler_lost(error))
    finally:
        future.release()
    if isinstance(outcome, list):
        numbered.extend(replace(task, flags={**task.flags, "index": index}) for index in outcome)
        return
    if outcome.solution is not None and isinstance(task.source, bytes):
        for warning in warnings_in(outcome.solution.problem._summary):
            warnings.warn(warning, stacklevel=3)
    yield outcome
