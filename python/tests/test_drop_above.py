"""``drop_above`` keeps the same documents with ``output`` as with ``cleaned``."""

import json
from pathlib import Path

import pyarrow as pa
import pyarrow.parquet as pq
import pytest

import lcs_tradeoff as lcs

LATIN, CHINESE = "abcdefghij", "一二三四五六七八九十"
# The copy is 10 of 15 characters but 10 of 25 bytes, and then 10 of 25 but 30 of 45.
MOSTLY_CHARACTERS, MOSTLY_BYTES = LATIN + "甲乙丙丁戊", CHINESE + "klmnopqrstuvwxy"
TEXTS = [f"{LATIN}-{CHINESE}", MOSTLY_CHARACTERS, MOSTLY_BYTES]


def write(folder: Path, extension: str) -> Path:
    folder.mkdir()
    if extension == "parquet":
        pq.write_table(pa.table({"text": TEXTS}), folder / "0.parquet")
        return folder
    for number, text in enumerate(TEXTS):
        content = json.dumps({"text": text}) + "\n" if extension == "jsonl" else text
        (folder / f"{number}.{extension}").write_text(content, encoding="utf-8")
    return folder


@pytest.mark.parametrize(
    ("extension", "kept"),
    [("jsonl", MOSTLY_CHARACTERS), ("parquet", MOSTLY_CHARACTERS), ("txt", MOSTLY_BYTES)],
)
@pytest.mark.parametrize("most", [0.4, 0.5])
def test_mixed_scripts(tmp_path: Path, extension: str, kept: str, most: float) -> None:
    folder, out = write(tmp_path / "in", extension), tmp_path / "out"
    found = lcs.dedup(folder, min_length=8, output=out, drop_above=most)
    written = [one.content for one in lcs.documents(out) if one.content]
    assert found.cleaned(drop_above=most) == written == [TEXTS[0], kept]
    assert list(found.fractions) == [0, 10 / 15, 10 / 25]


def test_text_files_that_are_compared_with_rows(tmp_path: Path) -> None:
    rows, out = tmp_path / "a.jsonl", tmp_path / "out"
    rows.write_text(json.dumps({"text": TEXTS[0]}))
    folder = write(tmp_path / "in", "txt")
    found = lcs.overlap(rows, folder, min_length=8, output=out, drop_above=0.5)
    written = [one.content for one in lcs.documents(out) if one.content]
    assert found.cleaned(drop_above=0.5) == written == [MOSTLY_CHARACTERS]


def test_strings_in_memory_count_characters() -> None:
    assert lcs.dedup(TEXTS, min_length=8).cleaned(drop_above=0.5) == [TEXTS[0], MOSTLY_BYTES]
