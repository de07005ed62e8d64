"""A ``str`` that was meant as a file name gets a warning, and other text does not."""

import warnings
from collections.abc import Callable
from pathlib import Path
from typing import Any

import pandas as pd
import pyarrow as pa
import pytest

import lcs_tradeoff as lcs

SEARCHES: list[Callable[[Any], Any]] = [
    lambda name: lcs.longest(name, "some text"),
    lambda name: lcs.longest("some text", name),
    lambda name: lcs.longest("some text", name, min_length=2),
    lambda name: lcs.top(name, "some text", 1),
    lambda name: lcs.matches("some text", name, min_length=2),
    lambda name: lcs.repeat(name),
    lambda name: lcs.common(name),
    lambda name: lcs.overlap(Path("train.jsonl"), name, min_length=2),
    lambda name: lcs.dedup(name, min_length=2),
]


@pytest.fixture(autouse=True)
def files(tmp_path: Path, monkeypatch: pytest.MonkeyPatch) -> None:
    monkeypatch.chdir(tmp_path)
    monkeypatch.setenv("HOME", str(tmp_path))
    Path("shards").mkdir()
    for name in "train.jsonl", "my notes.rst", "shards/0":
        Path(name).write_text('{"text": "some text"}\n')


@pytest.mark.parametrize(
    "name",
    [
        *("train.jsonl", "my notes.rst", "shards/", "shards/0", "~/shards"),
        *("elsewhere.fa", "shards/*.jsonl.zst", "s3://bucket/part.PARQUET"),
        ["train.jsonl", "shards"],
        pd.Series(["train.jsonl", "test.jsonl"]),
        pa.array(["train.jsonl"]),
    ],
)
def test_every_search_warns_its_caller(name: Any) -> None:
    for search in SEARCHES:
        with pytest.warns(UserWarning, match="pathlib.Path") as caught:
            search(name)
        assert [warning.filename for warning in caught] == [__file__]


def test_the_warning_comes_before_the_error_that_it_explains() -> None:
    with pytest.warns(UserWarning, match="^documents .*Path"), pytest.raises(ValueError):
        lcs.dedup("shards", min_length=2, output="clean")


@pytest.mark.parametrize(
    "text",
    [
        *("", ".", "..", "/", "3.14", "and/or", "see train.jsonl", "a\0/b", "~/\0", "\ud800/"),
        "shards/" * 1000,
        ["shards", "a word that happens to name a folder"],
        pa.array([None, "train.jsonl"]),
    ],
    ids=lambda text: ascii(text)[:20],
)
def test_other_text_is_not_taken_for_a_name(text: Any) -> None:
    with warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("always")
        for search in SEARCHES:
            search(text)
    assert [warning for warning in caught if "Path" in str(warning.message)] == []
