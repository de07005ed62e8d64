"""A caller of every public name of the release, commit 974283e.

If a test here fails, a change has broken someone's program: mend the change, and leave this file
alone. It allows new names, new keywords and new warnings.
"""

import array
import inspect
import json
import pickle
import subprocess
import sys
import sysconfig
from collections.abc import Callable, Sequence
from concurrent.futures import ThreadPoolExecutor
from importlib.metadata import version
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd
import pyarrow as pa
import pytest

import lcs_tradeoff as lcs

REQUIRED = inspect.Parameter.empty
CLEANING = {"output": None, "drop_above": None, "annotate": False}
WORK = {"work_dir": None, "shares": None, "executor": None}

# Each function's positional parameters, and its keywords with their defaults.
FUNCTIONS: dict[str, tuple[list[str], dict[str, Any]]] = {
    "longest": (["a", "b"], {"min_length": None, "engine": None}),
    "top": (["a", "b", "count"], {"min_length": None}),
    "matches": (["a", "b"], {"min_length": REQUIRED, "only": None}),
    "repeat": (["documents"], {"min_length": None}),
    "common": (["inputs"], {"at_least": None, "by": None, "min_length": None}),
    "overlap": (["a", "b"], {"min_length": REQUIRED, **CLEANING, **WORK}),
    "dedup": (["documents"], {"min_length": REQUIRED, "keep": "first", **CLEANING, **WORK}),
    "documents": (["paths"], {}),
}

# Callers unpack these tuples, so even a new last field would break them.
ROWS = {
    "Match": "a_start b_start length a_document b_document a_end b_end reverse",
    "Stretch": "document start end source_document source_start reverse",
    "Holder": "input document start end reverse",
    "Common": "length holders",
    "Document": "file number id content",
}

SWITCHES = [
    *("progress", "match_ambiguous", "ignore_ambiguous", "ignore_gaps", "mask_lowercase"),
    *("ignore_case", "ignore_space", "normalize"),
]
VALUES = [
    *("memory", "threads", "seed", "format", "strand", "alphabet", "field", "field_a", "field_b"),
    *("id_field", "id_field_a", "id_field_b", "encoding", "separator", "mask_runs"),
    *("max_expanded", "temp_dir"),
]

PAGES = ["Home. All rights reserved.", "All rights reserved! Contact.", "About"]


@pytest.fixture(autouse=True)
def files(tmp_path: Path, monkeypatch: pytest.MonkeyPatch) -> None:
    monkeypatch.chdir(tmp_path)
    rows = [{"text": page, "n": 7 + n, "title": "Contact us"[n:]} for n, page in enumerate(PAGES)]
    Path("pages.jsonl").write_text("".join(json.dumps(row) + "\n" for row in rows))
    Path("genome.fa").write_text(">x\nGATTACAGGCC\n>y\nTTCCTGTAATCA\n")
    Path("latin.txt").write_bytes(b"la cr\xe8me")
    Path("ids.bin").write_bytes(b"\1\0\2\0\3\0")
    Path("gaps.fa").write_text(">x\nAC-GT\n")
    Path("broken.jsonl").write_text('{"text": "whole"}\n{"text": "cut\n')


def test_names() -> None:
    names = {*FUNCTIONS, *ROWS, "Matches", "Stretches", "Options", "__version__"}
    assert names <= set(lcs.__all__) <= set(dir(lcs))
    assert lcs.__version__ == version("lcs-tradeoff")
    assert Path(lcs.__file__).with_name("py.typed").exists()


@pytest.mark.parametrize("name", FUNCTIONS)
def test_parameters(name: str) -> None:
    positional, keywords = FUNCTIONS[name]
    signature = inspect.signature(getattr(lcs, name))
    assert list(signature.parameters)[: len(positional)] == positional
    assert {key: signature.parameters[key].default for key in keywords} == keywords
    required = {key: 1 for key, default in keywords.items() if default is REQUIRED}
    signature.bind(*positional, **required, threads=1)
    signature.bind(**dict.fromkeys(positional), **keywords)


@pytest.mark.parametrize("name", ROWS)
def test_fields(name: str) -> None:
    row, fields = getattr(lcs, name), ROWS[name].split()
    assert list(row._fields) == fields
    assert row(*fields) == row(**{field: field for field in fields}) == tuple(fields)


def test_options_may_all_be_unset() -> None:
    unset: Any = {**dict.fromkeys(SWITCHES, False), **dict.fromkeys(VALUES)}
    assert unset.keys() <= lcs.Options.__optional_keys__
    assert not lcs.Options.__required_keys__
    assert lcs.longest("abc", "bc", **lcs.Options(**unset)) == (1, 0, 2, 0, 0, 3, 2, False)


@pytest.mark.parametrize(
    ("a", "b", "options", "expected"),
    [
        ("abc", "bc", {"memory": "1MiB", "threads": 2, "seed": 3, "progress": True}, (1, 0, 2)),
        ("abc", "bc", {"memory": 0, "max_expanded": "1GiB", "temp_dir": "."}, (1, 0, 2)),
        ("abc", "bc", {"max_expanded": 1000, "temp_dir": Path(), "min_length": 2}, (1, 0, 2)),
        *(
            ("abc", "bc", {"engine": engine}, (1, 0, 2))
            for engine in [
                "auto",
                "las-vegas",
                "deterministic",
                "difference-cover",
                "constant-space",
            ]
        ),
        ("xAB", "ab", {"ignore_case": True}, (1, 0, 2)),
        ("a  b", "a\nb", {"ignore_space": True}, (0, 0, 3)),
        ("“a”", '"a"', {"normalize": True}, (0, 0, 3)),
        ("ab-----", "-----ab", {"mask_runs": 3}, (0, 5, 2)),
        ([1, 0, 3, 4], [1, 0, 3, 4], {"separator": 0}, (2, 2, 2)),
        ([1, 0, 3, 4, 9, 5], [1, 0, 3, 4, 9, 5], {"separator": [0, 9]}, (2, 2, 2)),
        ("GATTACA", "TGTAATC", {"strand": "reverse"}, (0, 0, 7)),
        ("GATTACA", "TGTAATC", {"strand": "both"}, (0, 0, 7)),
        ("GATTACA", "ATTAC", {"strand": "forward", "alphabet": "auto"}, (1, 0, 5)),
        ("ACNGGT", "ACNGGT", {"alphabet": "dna"}, (3, 3, 3)),
        ("ACNGGT", "ACNGGT", {"alphabet": "dna", "match_ambiguous": True}, (0, 0, 6)),
        ("MKXLEF", "MKXLEF", {"alphabet": "protein", "ignore_ambiguous": True}, (3, 3, 3)),
        ("AC-GT", "ACGT", {"alphabet": "dna", "ignore_gaps": True}, (0, 0, 4)),
        ("acgGT", "ACGGT", {"alphabet": "dna", "mask_lowercase": True}, (3, 3, 2)),
        (Path("latin.txt"), "crème", {"encoding": "windows-1252"}, (3, 0, 5)),
        (Path("ids.bin"), Path("ids.bin"), {"format": "u16"}, (0, 0, 3)),
        (Path("pages.jsonl"), "Contact us", {"field": "title"}, (0, 0, 10)),
        (Path("pages.jsonl"), "Contact us", {"field_a": "title", "id_field_a": "n"}, (0, 0, 10)),
        ("Contact us", Path("pages.jsonl"), {"field_b": "title", "id_field_b": "n"}, (0, 0, 10)),
    ],
)
def test_options_have_their_effect(a: Any, b: Any, options: Any, expected: Any) -> None:
    found = lcs.longest(a, b, **options)
    assert isinstance(found, lcs.Match)
    assert found[:3] == expected


@pytest.mark.parametrize(
    "form",
    [
        *(bytes, bytearray, memoryview, bytes.decode, list),
        lambda one: array.array("H", list(one)),
        lambda one: np.array(list(one)),
        lambda one: np.array([list(one)]),
        lambda one: pa.array(list(one)),
        lambda one: [one],
        lambda one: iter([one.decode()]),
        lambda one: [list(one)],
        lambda one: pa.array([one]),
        lambda one: pa.chunked_array([[one.decode()]]),
        lambda one: pa.array([list(one)]),
        lambda one: pd.Series([one.decode()]),
    ],
)
def test_forms_of_input(form: Callable[[bytes], Any]) -> None:
    assert lcs.longest(form(b"sailboat"), form(b"a boathouse")) == (4, 2, 4, 0, 0, 8, 6, False)


def test_answers() -> None:
    assert lcs.longest("abc", "xyz") is lcs.longest("abc", "bc", min_length=3) is None
    assert lcs.longest(["x", "é ab"], ["ab"]) == (2, 0, 2, 1, 0, 4, 2, False)
    top = lcs.top("red fox, blue jay", "blue fox", count=3, min_length=3)
    assert [found[:3] for found in top] == [(9, 0, 5), (4, 5, 3)]
    assert lcs.repeat("bänänä") == (1, 3, 3, 0, 0, 4, 6, False)
    assert lcs.repeat("bänänä", min_length=4) is None


@pytest.mark.parametrize(
    ("only", "expected"),
    [
        (None, [(0, 0, 4), (0, 8, 4), (9, 0, 6), (9, 8, 6)]),
        ("super", [(9, 0, 6), (9, 8, 6)]),
        ("unique-in-a", [(9, 0, 6), (9, 8, 6)]),
        ("unique", []),
    ],
)
def test_kinds_of_matches(only: Any, expected: Any) -> None:
    found = lcs.matches("the cat,.the dog", "the dot;the don", min_length=3, only=only)
    assert sorted(one[:3] for one in found) == expected


def test_common() -> None:
    found = lcs.common(["sailboat", "x", "boathouse"], at_least=2)
    assert isinstance(found, lcs.Common)
    assert found == (4, [(0, 0, 4, 8, False), (2, 2, 0, 4, False)])
    assert isinstance(found.holders[0], lcs.Holder)
    assert lcs.common(["sailboat", "boathouse"], min_length=5) is None
    by_document = lcs.common(Path("pages.jsonl"), by="document", at_least=2)
    assert by_document == (19, [(0, 0, 6, 25, False), (1, 1, 0, 19, False)])
    by_file = lcs.common(
        [Path("pages.jsonl"), Path("latin.txt")], by="file", min_length=9, format="bytes"
    )
    assert by_file is None


def test_documents() -> None:
    found = lcs.documents(Path("pages.jsonl"), id_field="n")
    assert found == [(Path("pages.jsonl"), n, str(7 + n), page) for n, page in enumerate(PAGES)]
    assert isinstance(found[0], lcs.Document)
    assert lcs.documents([Path("genome.fa")])[1][1:] == (1, "y", "TTCCTGTAATCA")
    assert lcs.documents(Path("ids.bin"), format="u16")[0][2:] == (None, [1, 2, 3])
    assert lcs.documents(Path("ids.bin"), format="bytes")[0].content == b"\1\0\2\0\3\0"


@pytest.mark.parametrize(
    ("search", "table", "row"),
    [
        (lambda: lcs.top("abc-de", "de+abc", 2), "Matches", "Match"),
        (lambda: lcs.matches("abc-de", "de+abc", min_length=2), "Matches", "Match"),
        (lambda: lcs.overlap("abc-de", "de+abc", min_length=2), "Stretches", "Stretch"),
        (lambda: lcs.dedup("abc-abc", min_length=2, keep="none"), "Stretches", "Stretch"),
    ],
)
def test_tables(search: Callable[[], Any], table: str, row: str) -> None:
    found, fields = search(), ROWS[row].split()
    assert isinstance(found, getattr(lcs, table)) and isinstance(found, Sequence)
    first, second = rows = list(found)
    assert all(isinstance(one, getattr(lcs, row)) for one in (first, found[0], found[:1][0]))
    assert list(map(type, first)) == [int] * (len(fields) - 1) + [bool]
    assert (len(found), found[-1], found[::-1]) == (2, second, list(reversed(found)))
    assert (second in found, found.index(second), found.count(first)) == (True, 1, 1)
    assert found == rows and found == search() == pickle.loads(pickle.dumps(found))
    with pytest.raises(IndexError):
        found[2]

    types = [np.dtype(np.int64)] * (len(fields) - 1) + [np.dtype(bool)]
    for structured in found.to_numpy(), np.asarray(found):
        assert structured.dtype == np.dtype(list(zip(fields, types, strict=True)))
        assert structured.tolist() == rows
    frame = found.to_pandas()
    assert (list(frame), list(frame.dtypes)) == (fields, types)
    assert list(frame.itertuples(index=False)) == rows
    for arrow in found.to_arrow(), pa.table(found):
        assert arrow.schema.types == list(map(pa.from_numpy_dtype, types))
        assert arrow.to_pylist() == [one._asdict() for one in rows]


@pytest.mark.parametrize("pages", [PAGES, Path("pages.jsonl")])
def test_stretches(pages: Any) -> None:
    found = lcs.dedup(pages, min_length=10, keep="first")
    assert found == [(1, 0, 19, 0, 6, False)]
    assert (found.lengths.typecode, found.lengths.tolist()) == ("q", [26, 29, 5])
    assert (found.fractions.typecode, found.fractions.tolist()) == ("d", [0, 19 / 29, 0])
    assert found.cleaned() == [PAGES[0], "! Contact.", "About"]
    assert found.cleaned(drop_above=0.5) == [PAGES[0], "About"]
    assert found.cleaned(drop_above=0.7) == PAGES


def test_cleaned_documents_keep_their_kind() -> None:
    assert lcs.overlap(b"ab", [b"abc", b"ab"], min_length=2).cleaned() == [b"c", b""]
    assert lcs.overlap([1, 2], [1, 2, 3], min_length=2).cleaned() == [[3]]
    assert lcs.overlap([1, 2], np.array([1, 2, 3]), min_length=2).cleaned()[0].tolist() == [3]
    assert lcs.overlap("ab", pa.array(["abc", None]), min_length=2).cleaned() == ["c", ""]
    masked = lcs.dedup(Path("genome.fa"), min_length=8, strand="both")
    assert (masked, masked.cleaned()[1]) == ([(1, 2, 11, 0, 1, True)], "TTNNNNNNNNNA")


@pytest.mark.parametrize(
    "search",
    [
        lambda **own: lcs.dedup(Path("pages.jsonl"), min_length=10, **own),
        lambda **own: lcs.overlap(Path("a.txt"), Path("pages.jsonl"), min_length=20, **own),
    ],
)
def test_output_and_work_folders(search: Callable[..., lcs.Stretches]) -> None:
    def second_row(folder: str) -> Any:
        return json.loads(Path(folder, "pages.jsonl").read_text().splitlines()[1])

    Path("a.txt").write_text("All rights reserved!")
    found = search(output="cut")
    end = found[0].end
    assert second_row("cut")["text"] == PAGES[1][end:]
    assert search(output=Path("dropped"), drop_above=0.5) == found
    assert second_row("dropped")["text"] == "About"
    assert search(output="marked", annotate=True) == found
    marks = [{"start": 0, "end": end, "char_start": 0, "char_end": end}]
    assert second_row("marked")["lcs_stretches"] == marks
    assert search(work_dir="alone") == found
    with ThreadPoolExecutor(2) as executor:
        assert search(work_dir=Path("shared"), shares=2, executor=executor) == found


@pytest.mark.parametrize(
    ("call", "error"),
    [
        (lambda: lcs.longest("a", b"a"), TypeError),
        (lambda: lcs.longest("a", 3), TypeError),
        (lambda: lcs.repeat(np.ones(3)), TypeError),
        (lambda: lcs.repeat("a", no_such_keyword=1), TypeError),
        (lambda: lcs.repeat("a", ignore_case="no"), TypeError),
        (lambda: lcs.matches("a", "a", min_length=None), TypeError),
        (lambda: lcs.documents("pages.jsonl"), TypeError),
        (lambda: lcs.dedup("a", min_length=1, work_dir="work"), TypeError),
        (lambda: lcs.repeat("a", memory="lots"), ValueError),
        (lambda: lcs.longest("a", "a", engine="none"), ValueError),
        (lambda: lcs.common(["a"], by="line"), ValueError),
        (lambda: lcs.common(["a"], at_least=2), ValueError),
        (lambda: lcs.dedup("a", min_length=1, keep="all"), ValueError),
        (lambda: lcs.dedup("a", min_length=1, output="out"), ValueError),
        (lambda: lcs.dedup("a", min_length=1, shares=2), ValueError),
        (lambda: lcs.dedup("a", min_length=1).cleaned(drop_above=2), ValueError),
        (lambda: lcs.repeat(Path("broken.jsonl")), ValueError),
        (lambda: lcs.repeat(Path("pages.jsonl"), field="none"), ValueError),
        (lambda: lcs.repeat(Path("missing")), FileNotFoundError),
        (lambda: lcs.dedup(Path("genome.fa"), min_length=4, output="ids.bin/out"), OSError),
    ],
)
def test_exceptions(call: Callable[[], Any], error: type[Exception]) -> None:
    with pytest.raises(error):
        call()


def test_warnings() -> None:
    with pytest.warns(UserWarning, match="ignore_gaps"):
        lcs.repeat(Path("gaps.fa"))


@pytest.mark.parametrize(
    "command",
    [[Path(sysconfig.get_path("scripts"), "lcs")], [sys.executable, "-m", "lcs_tradeoff"]],
)
def test_the_command(command: list[Any]) -> None:
    words = [*command, "repeat", "pages.jsonl", "--print"]
    ran = subprocess.run(words, capture_output=True)
    assert (ran.returncode, ran.stdout) == (0, b"All rights reserved")
    assert subprocess.run([*words, "--min-length", "20"], capture_output=True).returncode == 1
