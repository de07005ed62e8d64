"""A cleaned Parquet file opens in the tools that opened its input, and differs only as reported."""

import datetime
import decimal
import json
import os
import random
import shutil
import subprocess
import sysconfig

import duckdb
import pandas as pd
import polars as pl
import pyarrow as pa
import pyarrow.parquet as pq
import pytest

LCS = shutil.which("lcs", path=sysconfig.get_path("scripts") + os.pathsep + os.environ["PATH"])
P = "The morning ferry leaves at six, unless the harbour is closed by fog or by ice."
# Cleaning drops row 2 in either way. Cutting also shortens row 4.
TEXTS = [P, "one", P, "two", P + "#" * 45 + "+" * 45, "three"]
KEPT = [0, 1, 3, 4, 5]
CUT, DROP, ANNOTATE = (), ("--drop-above", "0.5"), ("--annotate",)
SPARK = "org.apache.spark.sql.parquet.row.metadata"
modes = pytest.mark.parametrize("flags", [CUT, DROP, ANNOTATE], ids=["cut", "drop", "annotate"])


@pytest.fixture
def path(tmp_path):
    return tmp_path / "x.parquet"


def run(path, *flags):
    folder = path.parent / "out"
    line = [LCS, "dedup", path, "--min-length", "50", "--output", folder, *flags]
    return subprocess.run(line, capture_output=True, text=True), folder / path.name


def clean(path, *flags):
    ran, out = run(path, *flags)
    assert ran.returncode == 0, ran.stderr
    return out


def assert_refused(path, *flags, words):
    ran, out = run(path, *flags)
    assert ran.returncode == 2 and not out.exists()
    assert words in ran.stderr and "--drop-above" in ran.stderr


def in_duckdb(path):
    return pa.table(duckdb.read_parquet(str(path)))


def assert_readers_agree(path, out, flags):
    """Each reader gives the types and values that it gave for the input, but for the changes."""
    rows = range(len(TEXTS)) if flags == ANNOTATE else KEPT
    texts = [TEXTS[row].replace(P, "") if flags == CUT and row else TEXTS[row] for row in rows]
    added = ["lcs_stretches"] * (flags == ANNOTATE)
    for read in (pq.read_table, in_duckdb):
        before, after = read(path), read(out)
        assert after.column_names == before.column_names + added
        assert all(old.equals(after.field(old.name), check_metadata=True) for old in before.schema)
        assert after["text"].to_pylist() == texts
        values = before.drop_columns("text").to_pylist()
        assert after.drop_columns(["text", *added]).to_pylist() == [values[row] for row in rows]
    before, after = pl.read_parquet(path), pl.read_parquet(out).drop(added)
    assert after.schema == before.schema
    assert after.drop("text").equals(before.drop("text")[list(rows)])
    before, after = pd.read_parquet(path), pd.read_parquet(out).drop(columns=added)
    pd.testing.assert_frame_equal(
        after.drop(columns="text"), before.drop(columns="text").iloc[rows].reset_index(drop=True)
    )


def frame():
    sizes = ["tiny", "small", "medium", "large", "unused"]
    used = ["large", None, "tiny", "small", "medium", "large"]
    return pd.DataFrame(
        {
            "text": TEXTS,
            "wait": pd.to_timedelta(range(6), unit="s"),
            "at": pd.date_range("2020-01-01", periods=6, tz="Asia/Tokyo"),
            "size": pd.Categorical(used, sizes, ordered=True),
            "kind": pd.Categorical(list("cbacba")),
            "count": pd.array([1, None, 3, 4, 5, 6], dtype="Int16"),
        }
    )


@modes
@pytest.mark.parametrize("group", [2, 6])
def test_pandas_types(path, flags, group):
    frame().to_parquet(path, row_group_size=group)
    assert_readers_agree(path, clean(path, *flags), flags)


@modes
def test_arrow_types_and_field_ids(path, flags):
    columns = {
        "text": pa.array(TEXTS, pa.large_string()),
        "pair": pa.array([[n, 0.5] for n in range(6)], pa.list_(pa.float32(), 2)),
        "map": pa.array([[("k", n)] for n in range(6)], pa.map_(pa.string(), pa.uint8())),
        "price": pa.array([decimal.Decimal(n) for n in range(6)], pa.decimal128(20, 2)),
        "time": pa.array([datetime.time(n) for n in range(6)], pa.time32("ms")),
        "tags": pa.array(
            [["b", "a"], [], None] * 2, pa.list_(pa.dictionary(pa.int8(), pa.string()))
        ),
    }
    fields = [
        pa.field(name, column.type, metadata={"PARQUET:field_id": str(number)})
        for number, (name, column) in enumerate(columns.items(), 1)
    ]
    pq.write_table(pa.table(columns, pa.schema(fields, {"owner": "me"})), path)
    out = clean(path, *flags)
    assert_readers_agree(path, out, flags)
    assert pq.read_schema(out).metadata == {b"owner": b"me"}


@modes
def test_files_of_polars_and_duckdb(path, flags):
    table = pl.DataFrame({"text": TEXTS, "wait": [datetime.timedelta(n) for n in range(6)]})
    table = table.with_columns(size=pl.Series(list("cacaca"), dtype=pl.Enum(list("abc"))))
    table.write_parquet(path)
    assert_readers_agree(path, clean(path, *flags), flags)
    duckdb.from_arrow(pa.table({"text": TEXTS, "n": range(6)})).write_parquet(str(path))
    assert_readers_agree(path, clean(path, *flags), flags)


def test_many_categories_keep_their_order_and_true_statistics(path):
    names = [f"{n:060}" for n in range(30_000)]
    used = pd.Categorical(names[7:13], names[::-1], ordered=True)
    pd.DataFrame({"text": TEXTS, "name": used}).to_parquet(path)
    out = clean(path, *DROP)
    assert_readers_agree(path, out, DROP)
    chunk = pq.read_metadata(out).row_group(0).column(1)
    assert (chunk.num_values, chunk.statistics.min, chunk.statistics.max) == (5, *names[7:13:5])


@pytest.mark.parametrize(
    "index",
    [
        pd.RangeIndex(100, 106),
        pd.RangeIndex(10, -7, -3),
        pd.RangeIndex(6, name="row"),
        pd.RangeIndex(6, name="text"),
        pd.Index(list("uvwxyz")),
    ],
)
@modes
def test_rows_keep_their_labels(path, index, flags):
    frame().set_axis(index).to_parquet(path, row_group_size=2)
    out = clean(path, *flags)
    kept = index if flags == ANNOTATE else index[KEPT]
    pd.testing.assert_index_equal(pd.read_parquet(out).index, kept)
    assert len(pl.read_parquet(out)) == len(in_duckdb(out)) == len(kept)


def test_the_default_index_counts_the_rows_that_are_left(path):
    frame().to_parquet(path)
    out = clean(path)
    for stored in (pq.read_metadata(out).metadata, pq.read_schema(out).metadata):
        assert json.loads(stored[b"pandas"])["index_columns"][0]["stop"] == len(KEPT)


@pytest.mark.parametrize("index", [pd.RangeIndex(2), pd.RangeIndex(5, 7)])
def test_no_row_is_left(path, index):
    frame().iloc[[0, 2]].set_axis(index).to_parquet(path)
    out = clean(path, "--keep", "none")
    assert pq.read_schema(out).types[:6] == pq.read_schema(path).types
    assert pd.read_parquet(out).shape == (0, 6)
    assert len(pl.read_parquet(out)) == len(in_duckdb(out)) == 0


def test_stored_schemas_gain_the_annotation_once(path):
    text = {"name": "text", "type": "string", "nullable": True, "metadata": {}}
    stored = {
        SPARK: {"type": "struct", "fields": [text]},
        "huggingface": {"info": {"features": {"text": {"dtype": "string", "_type": "Value"}}}},
    }
    metadata = {key: json.dumps(value) for key, value in stored.items()}
    pq.write_table(pa.table({"text": TEXTS}, metadata=metadata), path)
    out = clean(clean(path, *ANNOTATE), *ANNOTATE)
    stretch = {"start": 0, "end": len(P), "char_start": 0, "char_end": len(P)}
    for table in (pq.read_table(out), in_duckdb(out), pl.read_parquet(out).to_arrow()):
        assert table.column_names == ["text", "lcs_stretches"]
        assert table["lcs_stretches"].to_pylist() == [[], [], [stretch], [], [stretch], []]
    for stored in (pq.read_metadata(out).metadata, pq.read_schema(out).metadata):
        old, new = json.loads(stored[SPARK.encode()])["fields"]
        assert (old, new["name"]) == (text, "lcs_stretches")
        assert [field["name"] for field in new["type"]["elementType"]["fields"]] == list(stretch)
        features = json.loads(stored[b"huggingface"])["info"]["features"]
        assert list(features) == ["text", "lcs_stretches"]
        assert list(features["lcs_stretches"][0]) == list(stretch)


def test_column_labels_that_are_numbers_are_not_annotated(path):
    pd.DataFrame(TEXTS).to_parquet(path)
    assert_refused(path, "--field", "0", *ANNOTATE, words="column labels")
    assert len(pd.read_parquet(clean(path, "--field", "0"))[0]) == len(KEPT)


def test_lists_of_a_fixed_length_are_not_cut(path):
    rows = [list(range(60)), list(range(5, 65))]
    pq.write_table(pa.table({"text": pa.array(rows, pa.list_(pa.int32(), 60))}), path)
    assert_refused(path, words="fixed length")
    assert pq.read_table(clean(path, *DROP)) == pq.read_table(path)[:1]


def test_lists_that_happen_to_have_one_length_keep_their_type(path):
    rows = [list(range(60)), list(range(5, 65))]
    pq.write_table(pa.table({"text": pa.array(rows, pa.large_list(pa.int32()))}), path)
    out = clean(path)
    assert pq.read_schema(out) == pq.read_schema(path)
    assert pl.read_parquet(out)["text"].to_list() == [rows[0], rows[1][-5:]]


def test_categories_are_not_cut(path):
    pl.DataFrame({"text": pl.Series(TEXTS, dtype=pl.Enum(sorted(set(TEXTS))))}).write_parquet(path)
    assert_refused(path, words="categories")
    frame().astype({"text": "category"}).to_parquet(path)
    assert_refused(path, words="categories")
    out = clean(path, *DROP)
    assert_readers_agree(path, out, DROP)
    assert pd.read_parquet(out)["text"].dtype == pd.read_parquet(path)["text"].dtype


def test_an_order_is_stated_up_to_the_cut_column(path):
    table = pa.table({"n": range(6), "text": TEXTS, "m": range(6)})
    order = tuple(pq.SortingColumn(column) for column in range(3))
    pq.write_table(table, path, sorting_columns=order)
    for flags, kept in [(CUT, order[:1]), (DROP, order), (ANNOTATE, order)]:
        assert pq.read_metadata(clean(path, *flags)).row_group(0).sorting_columns == kept


@pytest.mark.parametrize("codec", ["none", "snappy", "gzip", "brotli", "zstd", "lz4"])
def test_a_file_keeps_its_codec_and_hardly_grows(path, codec):
    choose = random.Random(1).choices
    words = ["".join(choose("etaoinshrdlu", k=2 + n % 7)) for n in range(2000)]
    weights = [1 / rank for rank in range(1, 2001)]
    texts = TEXTS + [" ".join(choose(words, weights, k=100)) for _ in range(500)]
    pq.write_table(pa.table({"text": texts}), path, compression=codec)
    out = clean(path, *DROP)
    before, after = (pq.read_metadata(file).row_group(0).column(0) for file in (path, out))
    assert after.compression == before.compression
    assert after.total_compressed_size < 1.05 * before.total_compressed_size
    assert len(pl.read_parquet(out)) == len(in_duckdb(out)) == len(texts) - 1


@modes
def test_fastparquet_reads_its_lz4_and_its_categories(path, flags):
    pytest.importorskip("fastparquet")
    table = frame()[["text", "size", "kind"]].set_axis(pd.RangeIndex(100, 106))
    table["level"] = pd.Categorical([3, 1, 2] * 2, [2, 3, 1], ordered=True)
    table.to_parquet(path, engine="fastparquet", compression="LZ4", row_group_offsets=2)
    files = (path, clean(path, *flags))
    before, after = (pd.read_parquet(file, engine="fastparquet") for file in files)
    before = before if flags == ANNOTATE else before.iloc[KEPT]
    others = ["size", "kind", "level"]
    pd.testing.assert_frame_equal(after[others], before[others])


def test_lists_in_step_get_a_warning(path):
    ids = [list(range(60)), list(range(5, 70)), [7]]
    columns = {
        "text": ids,
        "labels": [ids[0], None, ids[2]],
        "attention_mask": [[True] * len(row) for row in ids],
        "offsets": [[[token, token + 1] for token in row] for row in ids],
        "tags": [["a"], [], ["b"]],
    }
    pq.write_table(pa.table(columns), path, row_group_size=2)
    ran, _ = run(path)
    assert ran.returncode == 0 and "tags" not in ran.stderr
    assert all(word in ran.stderr for word in ("labels", "attention_mask", "offsets", "--annotate"))
    assert "out of step" not in run(path, *DROP)[0].stderr


def test_a_new_column_of_labels_gets_a_warning(path):
    for start in (0, 100):
        frame().set_axis(pd.RangeIndex(start, start + 6)).to_parquet(path)
        assert ("__index_level_0__" in run(path)[0].stderr) == (start > 0)
