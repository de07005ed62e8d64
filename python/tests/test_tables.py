"""Frames, tables and datasets as inputs, and what results tell of their rows."""

import copy
import json
import os
import pickle

import oracles
import pandas as pd
import polars as pl
import pyarrow as pa
import pytest

import lcs_tradeoff as lcs

os.environ["HF_HUB_OFFLINE"] = "1"
import datasets  # noqa: E402

P = "the morning ferry, é"
TEXTS = [P, None, P, "ж" + P + " and others that follow it", "other"]
ROWS = [{"n": 10 + n, "text": text, "meta": {"body": text}} for n, text in enumerate(TEXTS)]
CHATS = [
    {"q": P, "m": [{"c": "the morning"}, {"c": " ferry, é"}]},
    {"q": None, "m": []},
    {"q": "ж" + P, "m": [{"c": None}, {"c": P + "!"}]},
    {"q": P, "m": None},
]

KINDS = {
    "pandas": lambda rows: pd.DataFrame(rows, index=[7] * len(rows)),
    "pandas objects": lambda rows: pd.DataFrame(rows, dtype=object),
    "pandas from arrow": lambda rows: pa.Table.from_pylist(rows).to_pandas(),
    "polars": pl.DataFrame,
    "table": lambda rows: pa.concat_tables(
        [pa.Table.from_pylist(rows)[:2], pa.Table.from_pylist(rows)[2:]]
    ),
    "table of views": lambda rows: pl.DataFrame(rows).to_arrow(
        compat_level=pl.CompatLevel.newest()
    ),
    "batch": pa.RecordBatch.from_pylist,
    "selection": lambda rows: datasets.Dataset.from_list([rows[0], *rows[::-1]]).select(
        range(len(rows), 0, -1)
    ),
}
kinds = pytest.mark.parametrize("make", KINDS.values(), ids=KINDS)
pytestmark = pytest.mark.filterwarnings("ignore:.*documents .*shorter")


def rows_of(table):
    if isinstance(table, pd.DataFrame):
        table = pa.Table.from_pandas(table, preserve_index=False)
    if isinstance(table, pl.DataFrame):
        return table.to_dicts()
    return table.to_list() if isinstance(table, datasets.Dataset) else table.to_pylist()


@kinds
@pytest.mark.parametrize("field", [None, "meta.body"])
def test_a_table_is_searched_by_its_field_and_stays_its_kind(make, field):
    table = make(ROWS)
    found = lcs.dedup(table, min_length=15, field=field, id_field="n", details=True)
    assert oracles.rows(found) == oracles.stretches([text or "" for text in TEXTS], 15)
    assert [(s.file, s.id, s.source_id, s.text) for s in found] == [
        (None, 12, 10, P),
        (None, 13, 10, P),
    ]
    assert found.kept() == [True, True, False, True, True]
    assert found.kept(drop_above=0.2) == [True, True, False, False, True]
    left = "ж and others that follow it"
    cut = {**ROWS[3], **({"meta": {"body": left}} if field else {"text": left})}
    assert type(found.cleaned()) is type(found.cleaned(drop_above=0.2)) is type(table)
    assert rows_of(found.cleaned()) == [*ROWS[:2], cut, ROWS[4]]
    assert rows_of(found.cleaned(drop_above=0.2)) == [*ROWS[:2], ROWS[4]]
    assert rows_of(table) == ROWS


@kinds
def test_no_window_crosses_from_one_piece_into_the_next(make):
    table = make(copy.deepcopy(CHATS))
    found = lcs.dedup(table, min_length=15, field=["m[].c", "q"])
    assert [(s.document, s.field, s.start, s.source_field) for s in found] == [
        (2, "m[1].c", 0, "q"),
        (2, "q", 1, "q"),
        (3, "q", 0, "q"),
    ]
    assert list(found.lengths) == [40, 0, 42, 20]
    assert found.to_pandas().field.tolist() == ["m[1].c", "q", "q"]
    assert rows_of(found.cleaned()) == [*CHATS[:2], {"q": "ж", "m": [{"c": None}, {"c": "!"}]}]
    assert rows_of(table) == CHATS
    match = lcs.longest(table, P + "!", field=["q", "m[].c"])
    assert (match.a_document, match.a_field, match.length, match.b_field) == (2, "m[1].c", 21, None)
    assert lcs.matches(table, [P + "!"], min_length=21, field=["q", "m[].c"]) == [match]
    holders = lcs.common(table, at_least=3, field=["q", "m[].c"]).holders
    assert [one.input for one in holders] == [0, 2, 3]


@kinds
def test_lists_of_integers_are_tokens(make):
    rows = [{"ids": [1, 2, 3, 4]}, {"ids": None}, {"ids": [9, 2, 3, 4]}]
    table = make(rows)
    assert rows_of(lcs.dedup(table, min_length=3, field="ids").cleaned()) == [
        *rows[:2],
        {"ids": [9]},
    ]


def test_labels_categories_and_formats_survive_cleaning():
    frame = pd.DataFrame({"text": pd.Categorical(TEXTS)}, index=list("abcde"))
    found = lcs.dedup(frame, min_length=15)
    assert found.cleaned().text["d"] == "ж and others that follow it"
    assert list(frame[found.kept()].index) == list(found.cleaned().index) == list("abde")
    dataset = datasets.Dataset.from_dict({"text": TEXTS, "label": [0, 1, 0, 1, 0]})
    dataset = dataset.cast_column("label", datasets.ClassLabel(names=["no", "yes"]))
    cleaned = lcs.dedup(dataset.with_format("numpy", ["label"]), min_length=15).cleaned()
    assert (cleaned.features, cleaned.format["type"]) == (dataset.features, "numpy")


def test_none_is_an_empty_document():
    for texts in [[P, None, P], pd.Series([P, float("nan"), P], dtype=object)]:
        assert lcs.dedup(texts, min_length=15).cleaned() == [P, "", ""]
    assert list(lcs.dedup([None, b"abab"], min_length=2).lengths) == [0, 4]
    assert list(lcs.dedup(pa.table({"text": [None]}), min_length=2).lengths) == [0]


def test_a_table_meets_files_and_rows_tell_where_they_lie(tmp_path):
    path = tmp_path / "x.jsonl"
    path.write_text(json.dumps({"n": 4, "body": "ж" + P}) + '\n{"n": 5, "bo')
    options = {"field_a": "body", "id_field": "n", "skip_bad_rows": True, "details": True}
    with pytest.warns(UserWarning, match="skipped 1 of 2 rows"):
        found = lcs.overlap(path, pl.DataFrame(ROWS), min_length=15, **options)
    first = pickle.loads(pickle.dumps(found))[0]
    assert first == (0, 0, 20, 0, 1, False) and first.source_file == path
    assert found.to_arrow().to_pylist()[2] == {
        **found[2]._asdict(),
        **{"file": None, "id": 13, "source_file": str(path), "source_id": 4, "text": "ж" + P},
    }
    assert found.to_numpy()["id"].tolist() == [row.id for row in found[:]] == [10, 12, 13]
    assert found.cleaned()["n"].to_list() == [11, 13, 14]
    with pytest.raises(AttributeError, match="details=True"):
        _ = lcs.longest("abc", "bcd").text
    assert lcs.longest("abc", "bcd", details=True).text == "bc"


@pytest.mark.parametrize(
    ("table", "field", "error", "words"),
    [
        (pd.DataFrame(CHATS), None, ValueError, "no field 'text'; the fields are 'q', 'm'"),
        (pd.DataFrame(CHATS), "m[].x", ValueError, r"the fields are 'm\[\].c'"),
        (pd.DataFrame(CHATS), "q[]", ValueError, "not within a list"),
        (pd.DataFrame(CHATS), "m", TypeError, "the field 'm'"),
        (pd.DataFrame(ROWS, dtype=object), "n", TypeError, "must hold strings"),
        (pl.DataFrame(ROWS), "n", TypeError, "must hold strings"),
        (pl.DataFrame(ROWS), [], ValueError, "at least one"),
        (pl.LazyFrame(ROWS), None, TypeError, "collect"),
        (datasets.DatasetDict(), None, TypeError, "one of its splits"),
    ],
)
def test_a_field_that_holds_no_documents_is_refused(table, field, error, words):
    with pytest.raises(error, match=words):
        lcs.dedup(table, min_length=5, field=field)


def test_a_field_that_no_row_has_gets_a_warning():
    with pytest.warns(UserWarning, match='"typo" has no effect'):
        lcs.dedup(pd.DataFrame(ROWS), min_length=15, field=["text", "typo"])


@pytest.mark.parametrize(
    "kind",
    [lambda table: table, pl.from_arrow, lambda table: table.to_pandas(types_mapper=pd.ArrowDtype)],
)
def test_times_beside_a_cut_text_keep_their_nanoseconds(kind):
    types = [pa.timestamp("ns", "UTC"), pa.duration("ns"), pa.time64("ns")]
    times = [pa.array([1, 1_234_567_891], type) for type in types]
    cells = pa.StructArray.from_arrays([pa.array([P, P + "!"]), *times], list("tabc"))
    cleaned = lcs.dedup(kind(pa.table({"m": cells})), field="m.t", min_length=15).cleaned()
    texts, *after = pa.table(cleaned)["m"].flatten()
    assert texts.to_pylist() == [P, "!"]
    assert [column.combine_chunks() for column in after] == times


@pytest.mark.parametrize("kind", KINDS.values(), ids=KINDS)
def test_cutting_tokens_warns_of_the_lists_that_run_in_step(kind):
    rows = [{"ids": [n, 1, 2, 3], "labels": [5, 6, 7, 8], "tags": [1, 2]} for n in (8, 9, 10)]
    with pytest.warns(UserWarning, match="in 'labels' will fall out of step"):
        lcs.dedup(kind(rows), field="ids", min_length=3).cleaned()
