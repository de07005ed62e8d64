"""We read the tables that other tools write, and they read the ones that we clean."""

import csv
import json
import os
import shutil
import struct
import subprocess
import sysconfig

import numpy as np
import pandas as pd
import polars as pl
import pyarrow as pa
import pytest

import lcs_tradeoff as lcs

os.environ["HF_HUB_OFFLINE"] = "1"
import datasets  # noqa: E402

LCS = shutil.which("lcs", path=sysconfig.get_path("scripts") + os.pathsep + os.environ["PATH"])
P = 'The "morning" ferry, they say;\nleaves at six\tunless the harbour is closed by fog. \\ é'
TAIL = '"' + "#" * 45 + "," + "+" * 45
TEXTS = [P, "one", P, None, "é" + P + TAIL, "three"]
# Each way of cleaning, with the rows that it keeps and their texts.
WAYS = {
    "cut": ({}, [0, 1, 3, 4, 5], [P, "one", None, "é" + TAIL, "three"]),
    "drop": ({"drop_above": 0.5}, [0, 1, 3, 4, 5], [P, "one", None, TEXTS[4], "three"]),
    "annotate": ({"annotate": True}, [0, 1, 2, 3, 4, 5], TEXTS),
}
SIZE = len(P.encode())
STRETCHES = [[]] * 6
STRETCHES[2] = [{"start": 0, "end": SIZE, "char_start": 0, "char_end": len(P)}]
STRETCHES[4] = [{"start": 2, "end": 2 + SIZE, "char_start": 1, "char_end": 1 + len(P)}]
ROWS = [{"n": n, "text": text, "tag": f'a,"{n}";'} for n, text in enumerate(TEXTS)]
TABLE = pa.Table.from_pylist(ROWS)

pytestmark = pytest.mark.filterwarnings("ignore:.*documents .*shorter")


def clean(path, **options):
    out = path.parent / "out"
    lcs.dedup(path, min_length=50, output=out, **options)
    return out if path.is_dir() else out / path.name


def expected(way):
    _, kept, texts = WAYS[way]
    rows = [{**ROWS[n], "text": text} for n, text in zip(kept, texts, strict=True)]
    if way == "annotate":
        rows = [{**row, "lcs_stretches": own} for row, own in zip(rows, STRETCHES, strict=True)]
    return rows


def from_cells(rows):
    def parse(key, cell):
        if cell == "" or cell != cell:
            return None
        return json.loads(str(cell)) if key in ("n", "lcs_stretches") else cell

    return [{key: parse(key, cell) for key, cell in row.items()} for row in rows]


def with_csv(name, encoding="utf-8", **dialect):
    def write(path):
        with open(path, "w", newline="", encoding=encoding) as file:
            writer = csv.DictWriter(file, list(ROWS[0]), **dialect)
            writer.writeheader()
            writer.writerows(ROWS)

    def read(path):
        with open(path, newline="", encoding=encoding) as file:
            return from_cells(csv.DictReader(file, strict=True, **dialect))

    return name, write, read


def with_pandas(name, **options):
    return (
        name,
        lambda path: pd.DataFrame(ROWS).to_csv(path, **options),
        lambda path: from_cells(pd.read_csv(path, index_col=0, **options).to_dict("records")),
    )


def with_json(**options):
    return (
        "x.json",
        lambda path: path.write_text(json.dumps(ROWS, **options), "utf-8"),
        lambda path: json.loads(path.read_bytes()),
    )


def save(path, table, new=pa.ipc.new_stream, **options):
    with new(path, table.schema, options=pa.ipc.IpcWriteOptions(**options)) as writer:
        writer.write_table(table, max_chunksize=4)


def load(path):
    is_file = path.read_bytes().startswith(b"ARROW1")
    table = (pa.ipc.open_file if is_file else pa.ipc.open_stream)(path).read_all()
    table.validate(full=True)
    return table


def with_arrow(kind, new, **options):
    table = TABLE.set_column(1, "text", TABLE["text"].cast(kind))
    return "x", lambda path: save(path, table, new, **options), lambda path: load(path).to_pylist()


FORMS = {
    "csv": with_csv("x.csv"),
    "excel": with_csv("x.csv", "utf-8-sig", delimiter=";"),
    "all quoted": with_csv("x.csv", quoting=csv.QUOTE_ALL, lineterminator="\n"),
    "unicode text": with_csv("x.txt", "utf-16", delimiter="\t"),
    "pandas csv": with_pandas("x.csv.gz"),
    "pandas tsv": with_pandas("x.tsv", sep="\t"),
    "json": with_json(),
    "indented json": with_json(indent=2, ensure_ascii=False),
    "pandas json": (
        "x.json",
        lambda path: pd.DataFrame(ROWS).to_json(path, orient="records"),
        with_json()[2],
    ),
    "stream": with_arrow(pa.string(), pa.ipc.new_stream),
    "zstd stream": with_arrow(pa.string_view(), pa.ipc.new_stream, compression="zstd"),
    "lz4 file": with_arrow(pa.large_string(), pa.ipc.new_file, compression="lz4"),
    "polars": (
        "x.arrow",
        lambda path: pl.DataFrame(ROWS).write_ipc(path),
        lambda path: pl.read_ipc(path).to_dicts(),
    ),
    "save_to_disk": (
        "saved",
        lambda path: datasets.Dataset(TABLE).save_to_disk(path, num_shards=6),
        lambda path: datasets.load_from_disk(path).to_list(),
    ),
}


@pytest.mark.filterwarnings("ignore:leaving out files")
@pytest.mark.parametrize("way", WAYS)
@pytest.mark.parametrize("form", FORMS)
def test_a_table_comes_back_as_reported(tmp_path, form, way):
    name, write, read = FORMS[form]
    write(tmp_path / name)
    found = lcs.documents(tmp_path / name, id_field="n")
    assert [(one.id, one.content) for one in found] == [
        (str(r["n"]), r["text"] or "") for r in ROWS
    ]
    assert read(clean(tmp_path / name, **WAYS[way][0])) == expected(way)


CHATS = [
    {"q": P, "messages": [{"role": "a", "content": "hi"}, {"role": "b", "content": None}]},
    {"q": None, "messages": None},
    {"q": "é" + P, "messages": [{"role": "a", "content": "x"}, {"role": "b", "content": P + "!"}]},
    {"q": P, "messages": [{"role": "a", "content": P}]},
]
CHAT_FIELDS = ["messages[].content", "q"]


@pytest.mark.filterwarnings("ignore:leaving out files")
@pytest.mark.parametrize("form", ["json", "jsonl", "parquet", "arrow", "saved"])
def test_pieces_are_cut_and_annotated_where_they_lie(tmp_path, form):
    path = tmp_path / f"x.{form}"
    write, read = {
        "json": (lambda: path.write_text(json.dumps(CHATS)), with_json()[2]),
        "jsonl": (
            lambda: pl.DataFrame(CHATS).write_ndjson(path),
            lambda path: list(map(json.loads, path.read_bytes().splitlines())),
        ),
        "parquet": (
            lambda: pl.DataFrame(CHATS).write_parquet(path),
            lambda path: pl.read_parquet(path).to_dicts(),
        ),
        "arrow": (lambda: pl.DataFrame(CHATS).write_ipc(path), lambda path: load(path).to_pylist()),
        "saved": (
            lambda: datasets.Dataset.from_list(CHATS).save_to_disk(path),
            FORMS["save_to_disk"][2],
        ),
    }[form]
    write()
    last = {"q": "é", "messages": [CHATS[2]["messages"][0], {"role": "b", "content": "!"}]}
    assert read(clean(path, field=CHAT_FIELDS)) == [*CHATS[:2], last]
    rows = read(clean(path, field=CHAT_FIELDS, annotate=True))
    places = [(one["field"], one["start"]) for one in rows[2]["lcs_stretches"]]
    assert places == [("messages[1].content", 0), ("q", 2)]
    found = lcs.dedup(path, min_length=50, field=CHAT_FIELDS)
    assert found.kept() == [True, True, True, False]
    left = {"messages[0].content": "x", "messages[1].content": "!", "q": "é"}
    assert found.cleaned()[1:3] == [{}, left]


@pytest.mark.filterwarnings("ignore:leaving out files")
def test_saved_splits_stay_apart_and_their_caches_are_no_data(tmp_path):
    texts = {"test": [P, "a"], "train": ["b", P + "c"], "gone": ["d"], "void": [P]}
    splits = {name: datasets.Dataset.from_dict({"text": own}) for name, own in texts.items()}
    datasets.DatasetDict(splits).save_to_disk(tmp_path / "d")
    train = datasets.load_from_disk(tmp_path / "d")["train"]
    train.map(lambda row: {"len": len(row["text"])})
    assert list((tmp_path / "d/train").glob("cache-*.arrow"))
    lengths = []
    for options in [{}, {"drop_above": 0.5}]:
        cleaned = datasets.load_from_disk(clean(tmp_path / "d", exclude="gone", **options))
        assert list(cleaned) == ["test", "train", "void"] and len(cleaned["void"]) == 0
        # The second time, this must not come from the cache that the first has left.
        lengths.append(list(cleaned["train"].map(lambda row: {"len": len(row["text"])})["len"]))
    assert lengths == [[1, 1], [1]]

    splits["train"].save_to_disk(tmp_path / "b", num_shards=2)
    lcs.dedup([tmp_path / "d/test", tmp_path / "b"], min_length=50, output=tmp_path / "two")
    assert list(datasets.load_from_disk(tmp_path / "two/b")["text"]) == ["b", "c"]
    assert list(datasets.load_from_disk(tmp_path / "two/d/test")["text"]) == [P, "a"]


def test_arrow_keeps_types_and_labels_but_no_dropped_text(tmp_path):
    frame = pd.DataFrame(
        {
            "text": TEXTS,
            "kind": pd.Categorical(list("abcabc"), ordered=True),
            "at": pd.date_range("2020-01-01", periods=6, tz="Europe/Oslo"),
        },
        index=range(100, 106),
    )
    frame.to_feather(tmp_path / "x.feather")
    with pytest.warns(UserWarning, match="labels"):
        out = clean(tmp_path / "x.feather", drop_above=0.5)
    pd.testing.assert_frame_equal(pd.read_feather(out), frame.drop(102))

    notes = [[f"the private note on row {n}"] for n in range(6)]
    pl.DataFrame({"text": TEXTS, "notes": notes}).write_ipc(tmp_path / "x.arrow")
    data = clean(tmp_path / "x.arrow").read_bytes()
    assert b"on row 3" in data and b"on row 2" not in data


def test_arrow_tokens_are_cut_unless_their_type_forbids_it(tmp_path):
    path, ids = tmp_path / "x.arrow", [list(range(60)), list(range(-5, 55))]
    save(path, pa.table({"text": pa.array(ids, pa.large_list(pa.int16())), "labels": ids}))
    with pytest.warns(UserWarning, match='"labels" will fall out of step'):
        assert load(clean(path))["text"].to_pylist() == [ids[0], ids[1][:5]]
    fixed, categories = pa.array(ids, pa.list_(pa.int8(), 60)), pa.array([P, P]).dictionary_encode()
    for column, cause in [(fixed, "fixed length"), (categories, "categories")]:
        save(path, pa.table({"text": column}))
        with pytest.raises(ValueError, match=cause):
            clean(path)
        assert load(clean(path, drop_above=0.5))["text"].to_pylist() == column.to_pylist()[:1]


def test_arrow_without_the_field_names_those_that_it_has(tmp_path):
    save(tmp_path / "x.arrow", pa.Table.from_pylist(CHATS))
    names = r'"q", "messages\[\].role", "messages\[\].content"'
    with pytest.warns(UserWarning, match=names):
        assert len(lcs.dedup(tmp_path / "x.arrow", min_length=50).lengths) == 1
    with pytest.raises(ValueError, match=names):
        clean(tmp_path / "x.arrow")


@pytest.mark.parametrize("new", [pa.ipc.new_stream, pa.ipc.new_file])
def test_damaged_arrow_gives_one_line(tmp_path, new):
    path = tmp_path / "x.arrow"
    save(path, TABLE, new)
    data, rng, errors = path.read_bytes(), np.random.default_rng(0), 0
    for at in rng.integers(8, len(data), 40):
        path.write_bytes(data[:at] + b"\x7f" + data[at + 1 :] if at % 4 else data[: at | 1])
        line = [LCS, "dedup", path, "--min-length", "3", "--output", tmp_path / "out"]
        ran = subprocess.run(line, capture_output=True, text=True)
        assert ran.returncode in (0, 2) and "panicked" not in ran.stderr, (at, ran.stderr)
        assert ran.returncode == 2 or at % 4, at
        errors += ran.returncode == 2
    assert errors > 10


def megatron(documents, dtype, code):
    """The tokens and the index of documents that consist of sequences."""
    lengths = [len(sequence) for document in documents for sequence in document]
    offsets = np.cumsum([0, *lengths], dtype="<i8")[:-1] * np.dtype(dtype).itemsize
    firsts = np.cumsum([0, *map(len, documents)], dtype="<i8")
    header = b"MMIDIDX\0\0" + struct.pack("<QBQQ", 1, code, len(lengths), len(firsts))
    index = header + np.array(lengths, "<i4").tobytes() + offsets.tobytes() + firsts.tobytes()
    return np.array(sum(sum(documents, []), []), dtype).tobytes(), index


@pytest.mark.parametrize(("dtype", "code"), [("<u2", 8), ("<i4", 4)])
def test_megatron_gets_an_index_that_fits(tmp_path, dtype, code):
    # The first two tokens are the signature of gzip.
    ids, path = [0x8B1F, 8, *range(100, 158)], tmp_path / "x.bin"
    documents = [[ids], [], [[7, *ids[:10]], ids[10:20], [*ids[20:], 9], [5]], [ids[:30], ids[30:]]]
    for suffix, data in zip([".bin", ".idx"], megatron(documents, dtype, code), strict=True):
        path.with_suffix(suffix).write_bytes(data)
    assert [one.content for one in lcs.documents(path)] == [sum(one, []) for one in documents]
    cases = [({}, [[ids], [], [[7], [9], [5]]]), ({"drop_above": 0.99}, documents[:3])]
    for options, left in cases:
        out = clean(path, **options)
        assert (out.read_bytes(), out.with_suffix(".idx").read_bytes()) == megatron(
            left, dtype, code
        )
