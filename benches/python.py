"""One contender of the benchmark's Python section: ``python.py NAME LCS A B``.

It prints the seconds that its call took, without imports or the start of a cluster, and its answer.
"""

import json
import subprocess
import sys
import tempfile
import time
from collections.abc import Callable
from contextlib import ExitStack
from pathlib import Path
from typing import Any

import lcs_tradeoff as lcs

SHORT_CALLS = 2000
OPTIONS: Any = {"memory": "64MiB", "threads": 2}
FLAGS = ["--format=bytes", "--memory=64MiB", "--threads=2"]


def prepare(name: str, command: str, a: Path, b: Path, stack: ExitStack) -> Callable[[], int]:
    """The call to time."""

    def run(*words: str | Path) -> bytes:
        return subprocess.run([command, *words, *FLAGS], check=True, stdout=subprocess.PIPE).stdout

    def length(found: lcs.Match | None) -> int:
        return found.length if found else 0

    def repeated(call: Callable[[str, str], int]) -> Callable[[], int]:
        # Letters, so that every library sees the same characters.
        x, y = ("".join(chr(97 + byte % 26) for byte in path.read_bytes()) for path in (a, b))
        return lambda: max(call(x, y) for _ in range(SHORT_CALLS))

    def dedup(**options: Any) -> int:
        return len(lcs.dedup(a, min_length=100, format="bytes", **{**OPTIONS, **options}))

    match name:
        case "command-longest":
            return lambda: json.loads(run(a, b, "--json"))["length"]
        case "longest":
            return lambda: length(lcs.longest(a, b, format="bytes", **OPTIONS))
        case "command-dedup":
            return lambda: run("dedup", a, "--min-length=100").count(b"\n") - 1
        case "dedup":
            return dedup
        case "dask":
            from distributed import Client

            folder = stack.enter_context(tempfile.TemporaryDirectory(dir="."))
            workers = {"n_workers": 2, "threads_per_worker": 1, "dashboard_address": None}
            client = stack.enter_context(Client(host="127.0.0.1", **workers))
            client.run(lcs.longest, "load", "the package")
            return lambda: dedup(work_dir=folder, executor=client.get_executor(), threads=1)
        case "short":
            return repeated(lambda x, y: length(lcs.longest(x, y)))
        case "difflib":
            from difflib import SequenceMatcher

            return repeated(lambda x, y: SequenceMatcher(None, x, y).find_longest_match().size)
        case "pylcs":
            import pylcs

            return repeated(pylcs.lcs_string_length)
        case "matches":
            import numpy as np

            x, y = a.read_bytes(), b.read_bytes()
            return lambda: np.asarray(lcs.matches(x, y, min_length=20, **OPTIONS))["length"].max()
        case "pydivsufsort":
            from pydivsufsort import common_substrings

            x, y = a.read_bytes(), b.read_bytes()
            return lambda: max(found[2] for found in common_substrings(x, y, limit=20))
    raise SystemExit(f"there is no contender {name}")


def main() -> None:
    name, command, a, b = sys.argv[1:]
    with ExitStack() as stack:
        call = prepare(name, command, Path(a), Path(b), stack)
        start = time.perf_counter()
        answer = call()
        print(time.perf_counter() - start, answer)


if __name__ == "__main__":
    main()
