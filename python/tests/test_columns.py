"""Columns as Arrow, pandas, Polars, DuckDB and Hugging Face hand them over."""

import re
from collections.abc import Callable
from pathlib import Path
from typing import Any

import duckdb
import oracles
import pandas as pd
import polars as pl
import pyarrow as pa
import pytest

import lcs_tradeoff as lcs

ROWS = ["é, a row too long to lie within its view", None, "short", "", "a row too long!", "short"]
TEXTS = [row or "" for row in ROWS]
LABELS = sorted({row for row in ROWS if row is not None})
BYTES = [text.encode() for text in TEXTS]
TOKENS = list(map(list, BYTES))


def dictionary(rows: list[Any], values: Any) -> Any:
    """Two chunks with a dictionary each. A null is an index in one, and a value in the other."""
    first = pa.array(rows[:3]).dictionary_encode()
    rest = [row or None for row in rows[3:]]
    chunks = [(first.indices, first.dictionary.to_pylist()), (pa.array(range(3), "int32"), rest)]
    return pa.chunked_array(
        [pa.DictionaryArray.from_arrays(at, pa.array(words, values)) for at, words in chunks]
    )


def duckdb_enum() -> Any:
    labels = ", ".join(f"'{label}'" for label in LABELS)
    query = duckdb.sql(f"select unnest($1)::enum({labels}) as text", params=[ROWS])
    return pa.table(query)["text"]


COLUMNS: dict[str, tuple[Callable[[], Any], list[Any]]] = {
    "polars strings": (lambda: pl.Series(ROWS), TEXTS),
    "polars categorical": (lambda: pl.Series(ROWS, dtype=pl.Categorical), TEXTS),
    "polars enum": (lambda: pl.Series(ROWS, dtype=pl.Enum(LABELS)), TEXTS),
    "polars slice": (lambda: pl.Series(["x", *ROWS], dtype=pl.Categorical)[1:], TEXTS),
    "polars binary": (lambda: pl.Series(BYTES), BYTES),
    "polars lists": (lambda: pl.Series(TOKENS), TOKENS),
    "pandas category": (lambda: pd.Series(ROWS, dtype="category"), TEXTS),
    "duckdb enum": (duckdb_enum, TEXTS),
    "dictionary of strings": (lambda: dictionary(ROWS, pa.string()), TEXTS),
    "dictionary of string views": (lambda: dictionary(ROWS, pa.string_view()), TEXTS),
    "dictionary of binary views": (lambda: dictionary(BYTES, pa.binary_view()), BYTES),
    "string views": (lambda: pa.array(ROWS, pa.string_view()), TEXTS),
    "list views": (lambda: pa.array(TOKENS, pa.list_view(pa.int32())), TOKENS),
    "large list views": (lambda: pa.array(TOKENS, pa.large_list_view(pa.uint8())), TOKENS),
}


@pytest.mark.parametrize("name", COLUMNS)
def test_a_column_is_read_like_the_list_of_its_rows(name: str) -> None:
    column, plain = COLUMNS[name]
    found, expected = lcs.dedup(column(), min_length=4), lcs.dedup(plain, min_length=4)
    assert found == expected != []
    assert found.cleaned() == expected.cleaned()
    assert sorted(lcs.matches(column(), plain, min_length=4)) == sorted(
        lcs.matches(plain, plain, min_length=4)
    )


def test_a_dictionary_without_rows() -> None:
    kind = pa.dictionary(pa.int8(), pa.string_view())
    assert lcs.dedup(pa.chunked_array([], kind), min_length=1).cleaned() == []


def test_a_chunk_for_each_row_as_a_shuffled_dataset_has() -> None:
    texts = [f"{row % 900:03}é" * (30_000 if row == 500 else 20) for row in range(1000)]
    stored = pa.array(texts[::-1])
    column = pa.chunked_array([stored[row : row + 1] for row in reversed(range(1000))])
    assert lcs.dedup(column, min_length=80) == lcs.dedup(texts, min_length=80) != []


def test_the_hugging_face_recipe_tells_the_splits_apart() -> None:
    datasets = pytest.importorskip("datasets")
    page = (Path(__file__).parents[2] / "docs/python.md").read_text()
    (recipe,) = re.findall(r"### Hugging Face.*?```py\n(.*?)```", page, re.DOTALL)
    texts = [chr(0x400 + row % 30) * 60 for row in range(40)]
    splits = datasets.Dataset.from_dict({"text": texts}).train_test_split(0.5, seed=0)
    names: dict[str, Any] = {"lcs": lcs, "splits": splits}
    exec(recipe, names)
    train, test = list(splits["train"]["text"]), list(splits["test"]["text"])
    assert oracles.rows(names["leaks"]) == oracles.stretches(test, 50, train)
    assert list(names["clean"]["text"]) == [text for text in test if text not in train] != []
