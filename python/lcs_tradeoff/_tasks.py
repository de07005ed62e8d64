"""Runs the tasks of a work folder on an executor, one round after the other."""

from __future__ import annotations

import uuid
from concurrent.futures import Executor, as_completed
from itertools import groupby

from . import _native
from ._call import Call
from ._options import settings, usual_errors
from ._progress import Bar


def run_task(words: tuple[str, ...], sides: int, call_id: str) -> None:
    """Run one task on a worker. The sides are empty, because the work folder lists the inputs.

    ``call_id`` differs for each search, which keeps Dask from reusing an earlier one's result.
    """
    with usual_errors():
        _native.search("tasks", [[]] * sides, settings(words), None)


def run_all(call: Call, executor: Executor) -> None:
    """Run the tasks that have no result yet."""
    rounds, shares = (memoryview(column).cast("q") for column in call.search("tasks", False)[0])
    # An executor usually has a worker for each core.
    has_threads = any(word.startswith("--threads=") for word in call.words)
    words, call_id = call.words + (() if has_threads else ("--threads=1",)), uuid.uuid4().hex
    bar, done = Bar() if call.shows_progress else None, 0
    futures = []
    try:
        for number, tasks in groupby(zip(rounds, shares, strict=True), lambda task: task[0]):
            for _, share in tasks:
                own = (*words, f"--round={number}", f"--share={share}")
                futures.append(executor.submit(run_task, own, len(call.sides), call_id))
            for future in as_completed(futures):
                future.result()
                done += 1
                if bar:
                    bar(number, done / len(rounds))
            futures.clear()
    finally:
        for future in futures:
            future.cancel()
        if bar:
            bar.close(done == len(rounds))
