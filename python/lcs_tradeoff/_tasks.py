"""Runs the tasks of a work folder on an executor, one round after the other."""

from __future__ import annotations

import uuid
from concurrent.futures import Executor, as_completed
from itertools import groupby
from typing import Any

from . import _native
from ._call import Call
from ._native import Ask
from ._progress import Bar


def run_task(keywords: dict[str, Any], sides: int, call_id: str) -> None:
    """Run one task on a worker. The sides are empty, because the work folder lists the inputs.

    ``call_id`` differs for each search, which keeps Dask from reusing an earlier one's result.
    """
    _native.search(Ask.STRETCHES, [[]] * sides, keywords, None)


def run_all(call: Call, executor: Executor) -> None:
    """Run the tasks that have no result yet."""
    pending = call.search(Ask.PENDING_TASKS, False).columns
    rounds, shares = (memoryview(column).cast("q") for column in pending)
    # An executor usually has a worker for each core.
    keywords, call_id = {"threads": 1, **call.keywords}, uuid.uuid4().hex
    bar, done = Bar() if call.shows_progress else None, 0
    futures = []
    try:
        for number, tasks in groupby(zip(rounds, shares, strict=True), lambda task: task[0]):
            for _, share in tasks:
                own = {**keywords, "round": number, "share": share}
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
