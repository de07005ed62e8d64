"""Tasks on executors give what one process gives."""

import json
import os
import signal
from concurrent.futures import ThreadPoolExecutor

import pytest
from distributed import Client, LocalCluster
from oracles import texts

import lcs_tradeoff as lcs


@pytest.fixture
def shards(tmp_path):
    """Each is large enough to be decoded by a task of its own."""
    paths = [tmp_path / f"{seed}.jsonl" for seed in range(3)]
    for seed, path in enumerate(paths):
        rows = [{"text": text, "pad": " " * 8000} for text in texts(seed, 150, "aé", 200)]
        path.write_text("".join(json.dumps(row) + "\n" for row in rows))
    return paths


class Counting(ThreadPoolExecutor):
    count = 0

    def submit(self, *call):
        self.count += 1
        return super().submit(*call)


def test_only_missing_tasks_run_again(shards, tmp_path):
    def overlap(**options):
        return lcs.overlap(shards[:2], shards[2], min_length=24, **options)

    work = tmp_path / "work"
    with Counting(2) as pool:
        assert overlap(work_dir=work, executor=pool, shares=3) == overlap() != []
        assert pool.count == 15
        (work / "round-3-share-1").unlink()
        assert overlap(work_dir=work, executor=pool) == overlap()
        assert pool.count == 16
    with pytest.raises(ValueError, match="made with seed 0, not 5"):
        overlap(work_dir=work, seed=5)
    with pytest.raises(ValueError, match="work_dir"):
        overlap(executor=pool)


def test_the_error_of_a_task_reaches_the_caller(shards, tmp_path):
    with shards[1].open("a") as file:
        file.write("{\n")
    with ThreadPoolExecutor(2) as pool, pytest.raises(ValueError, match="1.jsonl: line 151"):
        lcs.dedup(shards, min_length=24, work_dir=tmp_path / "work", executor=pool)


class Killing:
    """The first worker to finish a certain task in the middle dies before it can report."""

    def __init__(self, executor, note):
        self.executor, self.note = executor, note

    def submit(self, task, keywords, *rest):
        note = self.note

        def run():
            task(keywords, *rest)
            if (keywords["round"], keywords["share"]) == (2, 1) and not note.exists():
                note.touch()
                os.kill(os.getpid(), signal.SIGKILL)

        return self.executor.submit(run)


def test_a_dask_cluster_that_loses_a_worker(shards, tmp_path):
    local = {"host": "127.0.0.1", "dashboard_address": None, "local_directory": str(tmp_path)}
    with (
        LocalCluster(n_workers=2, threads_per_worker=1, **local) as cluster,
        Client(cluster) as client,
    ):
        executor = Killing(client.get_executor(), tmp_path / "killed")
        options = {"work_dir": tmp_path / "work", "executor": executor, "shares": 4}
        found = lcs.dedup(shards, min_length=24, **options)
    assert executor.note.exists()
    assert found == lcs.dedup(shards, min_length=24) != []
