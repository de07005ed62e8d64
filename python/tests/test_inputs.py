"""Every kind of input gives the same answer, and bad ones give the usual exceptions."""

import array
import gzip
import json
import pickle
import re
import tracemalloc
from pathlib import Path

import numpy as np
import oracles
import pandas as pd
import pyarrow as pa
import pytest
from oracles import rows, texts

import lcs_tradeoff as lcs

TEXTS = texts(3, 12, "aé🙂")
TOKENS = [[ord(char) % 100 for char in text] for text in TEXTS]
EXPECTED = oracles.stretches(TEXTS, 4)


def chunked(values, kind):
    whole = pa.array([values[-1], *(value or None for value in values)], kind)
    return pa.chunked_array([whole[1:5], whole[5:5], whole[5:]])


FORMS = {
    "tuple": lambda: tuple(TEXTS),
    "generator": lambda: iter(TEXTS),
    "lists": lambda: TOKENS,
    "bytes": lambda: list(map(bytes, TOKENS)),
    "bytearrays": lambda: list(map(bytearray, TOKENS)),
    "arrays": lambda: [array.array("H", one) for one in TOKENS],
    "int64": lambda: [np.array(one, np.int64) - 50 for one in TOKENS],
    "mixed": lambda: [np.array(one, ["u1", ">i4", "i8"][i % 3]) for i, one in enumerate(TOKENS)],
    "strided": lambda: [np.array(one, "u2").repeat(2)[::2] for one in TOKENS],
    "numpy strings": lambda: np.array(TEXTS),
    "pandas": lambda: pd.Series(TEXTS),
    "pandas objects": lambda: pd.Series(TEXTS, dtype=object),
    "arrow": lambda: chunked(TEXTS, pa.string()),
    "arrow large": lambda: pa.array(TEXTS, pa.large_string()),
    "arrow views": lambda: pa.array(TEXTS, pa.string_view()),
    "arrow dictionary": lambda: pa.array(TEXTS).dictionary_encode(),
    "arrow binary": lambda: chunked(list(map(bytes, TOKENS)), pa.binary()),
    "arrow lists": lambda: chunked(TOKENS, pa.list_(pa.int32())),
}


@pytest.mark.parametrize("form", FORMS)
def test_each_form_of_documents(form):
    found = pickle.loads(pickle.dumps(lcs.dedup(FORMS[form](), min_length=4)))
    assert rows(found) == EXPECTED
    lengths = list(map(len, lcs.dedup(TEXTS, min_length=4).cleaned()))
    assert list(map(len, found.cleaned())) == lengths
    listed = lcs.matches(FORMS[form](), FORMS[form](), min_length=7)
    assert len(listed) == len(oracles.maximal_matches(TEXTS, TEXTS, 7))


def test_tokens_are_compared_by_value():
    signed, unsigned = np.array([-1, -1, 7], "i1"), np.array([255, 255, 7], "u2")
    assert lcs.longest(signed, unsigned)[:3] == (2, 2, 1)
    assert lcs.longest(b"\xff\xff", unsigned).length == 2
    assert lcs.longest(np.array([2**40, 1]), pa.array([0, 2**40, 1]))[:3] == (0, 1, 2)
    assert rows(lcs.dedup(np.array([[1, 2, 3], [3, 1, 2]]), min_length=2)) == [(1, 1, 3)]


def test_bytes_are_never_taken_for_a_file():
    packed = gzip.compress(b"hello")
    assert lcs.longest(bytearray(packed), packed).length == len(packed)


def test_buffers_are_not_copied(tmp_path):
    tokens = np.random.default_rng(1).integers(0, 50_000, 1 << 18)
    # A copy would need the heap of Python, or a temporary file in a folder that does not exist.
    options = {"min_length": 1000, "temp_dir": tmp_path / "none"}
    data = bytearray(tokens)
    column = pa.array([bytes(data)] * 2)
    tracemalloc.start()
    try:
        assert lcs.longest(tokens, tokens[5:], **options).length == len(tokens) - 5
        assert len(lcs.overlap(column, [data, memoryview(data)], **options)) == 2
        assert tracemalloc.get_traced_memory()[1] < len(data) // 2
    finally:
        tracemalloc.stop()
    data.clear()


@pytest.fixture
def shards(tmp_path):
    (tmp_path / "in").mkdir()
    paths = [tmp_path / "in" / name for name in ("0.jsonl", "1.jsonl")]
    for path, part in zip(paths, (TEXTS[:5], TEXTS[5:]), strict=True):
        path.write_text("".join(json.dumps({"body": text}) + "\n" for text in part))
    return paths


def test_paths_are_read_as_the_command_reads_them(shards, tmp_path):
    found = lcs.dedup(shards[0].parent, min_length=12, field="body", output=tmp_path / "out")
    assert found == lcs.dedup(shards, min_length=12, field="body") != []
    written = lcs.documents(tmp_path / "out", field="body")
    assert [one.content for one in written] == [text for text in found.cleaned() if text]
    read = lcs.documents(shards, field="body")
    assert (read[6].file, read[6].number, read[6].content) == (shards[1], 1, TEXTS[6])
    assert rows(lcs.overlap(shards, ["?", "!" + TEXTS[6]], min_length=9, field_a="body")) == [
        (1, 1, 1 + len(TEXTS[6]))
    ]


def test_genomes(tmp_path):
    a, b = tmp_path / "a.fa.gz", tmp_path / "b.fa"
    a.write_bytes(gzip.compress(b">x\nCCC\n>y\nCCGATT\nACAGG\n"))
    b.write_text(">z\nTTGTAATCA\n")
    for query in b, "TTGTAATCA", [b"TTGTAATCA", b""]:
        assert lcs.longest(a, query, strand="both") == (2, 1, 7, 1, 0, 9, 8, True)
    assert lcs.overlap(a, b, min_length=7, strand="both").cleaned() == ["TNNNNNNNA"]
    assert [one.id for one in lcs.documents(a)] == ["x", "y"]
    assert [one.input for one in lcs.common([a, b], strand="both").holders] == [0, 1]


def test_a_str_is_never_a_file_name(shards):
    with pytest.warns(UserWarning, match="Path"):
        assert lcs.longest(str(shards[0]), str(shards[0])).length == len(str(shards[0]))


@pytest.mark.parametrize(
    ("call", "error", "words"),
    [
        (lambda: lcs.longest("a", b"a"), TypeError, "str with bytes"),
        (lambda: lcs.longest("a", 3), TypeError, "b must be"),
        (lambda: lcs.longest(np.ones(3), "a"), TypeError, "float64"),
        (lambda: lcs.repeat(["a", Path()]), TypeError, "only str"),
        (lambda: lcs.repeat(pa.array([1.0])), TypeError, "double"),
        (lambda: lcs.repeat(pa.array([1, None])), ValueError, "null"),
        (lambda: lcs.repeat("a", memroy=1), TypeError, "memroy"),
        (lambda: lcs.repeat("a", memory="lots"), ValueError, "'memory'"),
        (lambda: lcs.repeat("a", threads=0), ValueError, "'threads'"),
        (lambda: lcs.repeat("a", ignore_case="no"), TypeError, "ignore_case"),
        (lambda: lcs.repeat("a", format="bytes"), ValueError, "documents: cannot be read"),
        (lambda: lcs.repeat("a b", ignore_gaps=True), ValueError, "ignore_gaps needs format="),
        (lambda: lcs.dedup("a", min_length=-1), ValueError, "min_length"),
        (lambda: lcs.dedup("a", min_length=1, keep="all"), ValueError, "keep"),
        (lambda: lcs.dedup("a", min_length=1, output="x"), ValueError, "cleaned()"),
        (lambda: lcs.common(["a"], at_least=2), ValueError, "at_least"),
        (lambda: lcs.repeat(Path("no--such")), FileNotFoundError, "no--such"),
        (lambda: lcs.repeat("é" * 300_000, temp_dir="/no/such"), FileNotFoundError, "temp_dir"),
    ],
)
def test_errors_name_keywords(call, error, words):
    with pytest.raises(error, match=re.escape(words)) as caught:
        call()
    assert not re.search(r"[ ']--", str(caught.value))


def test_warnings_point_at_the_caller(tmp_path):
    path = tmp_path / "a.fa"
    path.write_text(">x\nAC-GT\n")
    with pytest.warns(UserWarning, match="ignore_gaps") as caught:
        lcs.repeat(path)
        lcs.dedup(path, min_length=2)
    assert [warning.filename for warning in caught] == [__file__] * 2


def test_different_ids_stay_different(tmp_path):
    path = tmp_path / "a.fa"
    path.write_bytes(b">\xfe\nAC\n>\xff\nAC\n>\xc3\xa9\nAC\n")
    assert [one.id for one in lcs.documents(path)] == ["\udcfe", "\udcff", "é"]
