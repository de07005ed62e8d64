"""Each question against brute force."""

import numpy as np
import oracles
import pyarrow as pa
import pytest
from oracles import rows, texts

import lcs_tradeoff as lcs

# Line ends, a byte order mark, each width of a character, and lone surrogates.
ALPHABETS = ["ab", "a\r\n", "\ufeffé>", "aé語🙂", "a\ud83d\ude00"]


@pytest.mark.parametrize("alphabet", ALPHABETS, ids=ascii)
@pytest.mark.parametrize("options", [{}, {"memory": "64KiB"}, {"engine": "constant-space"}])
def test_longest_gives_indexes_of_the_strings(alphabet, options):
    for seed in range(30):
        a, b = texts(seed, 2, alphabet)
        found = lcs.longest(a, b, **options)
        assert (found.length if found else 0) == oracles.longest_length([a], [b])
        if found:
            assert a[found.a_start : found.a_end] == b[found.b_start : found.b_end]
            assert found.a_end - found.a_start == found.length


def test_longest_is_none_without_a_match():
    assert lcs.longest("abc", "xyz") is lcs.longest("", "") is lcs.longest([], "a") is None
    assert lcs.longest(b"abc", b"abd", min_length=3) is None


@pytest.mark.parametrize("alphabet", ALPHABETS, ids=ascii)
def test_matches_and_longest_stay_within_documents(alphabet):
    for seed in range(8):
        a, b = texts(seed, 1 + seed % 3, alphabet), texts(seed + 50, 4, alphabet)
        found = lcs.matches(a, b, min_length=3)
        listed = [(m.a_document, m.a_start, m.b_document, m.b_start, m.length) for m in found]
        assert sorted(listed) == oracles.maximal_matches(a, b, 3)
        best = lcs.longest(a, b)
        assert best.length == oracles.longest_length(a, b)
        assert a[best.a_document][best.a_start :].startswith(
            b[best.b_document][best.b_start : best.b_end]
        )


@pytest.mark.parametrize("alphabet", ALPHABETS, ids=ascii)
def test_stretches_fractions_and_cleaned_documents(alphabet):
    for seed in range(8):
        a, b = texts(seed, 3, alphabet), texts(seed + 50, 9, alphabet)
        for reference, found in [
            (a, lcs.overlap(a, b, min_length=5)),
            (None, lcs.dedup(b, min_length=5)),
        ]:
            expected = oracles.stretches(b, 5, reference)
            assert rows(found) == expected
            for one in found:
                source = (reference or b)[one.source_document][one.source_start :]
                assert source.startswith(b[one.document][one.start : one.start + 5])
            cut = {(number, at) for number, start, end in expected for at in range(start, end)}
            kept = [
                "".join(char for at, char in enumerate(text) if (number, at) not in cut)
                for number, text in enumerate(b)
            ]
            assert found.cleaned() == kept
            fractions = [(len(x) - len(y)) / max(len(x), 1) for x, y in zip(b, kept, strict=True)]
            assert list(found.fractions) == fractions
            whole = [text for text, fraction in zip(b, fractions, strict=True) if fraction <= 0.5]
            assert found.cleaned(drop_above=0.5) == whole


def test_overlap_with_a_side_that_is_loaded_in_portions():
    rng = np.random.default_rng(1)
    large = [rng.integers(0, 2**62, 1 << 17) for _ in range(36)]
    small = [np.arange(5), np.concatenate([large[35][7:507], large[1][:500], [1], large[34][:500]])]
    found = lcs.overlap(large, small, min_length=400)
    assert [row[:5] for row in found] == [(1, 0, 1000, 35, 7), (1, 1001, 1501, 34, 0)]
    found = lcs.overlap(small, large, min_length=400)
    assert rows(found) == [(1, 0, 500), (34, 0, 500), (35, 7, 507)]
    assert np.flatnonzero(found.fractions).tolist() == [1, 34, 35]


def test_the_other_questions():
    assert [m[:3] for m in lcs.top("red fox, blue jay", "blue fox", 2)] == [(9, 0, 5), (4, 5, 3)]
    only = lcs.matches("the cat, the dog", "the dot", min_length=3, only="super")
    assert [m[:3] for m in only] == [(9, 0, 6)]
    assert lcs.repeat("bänänä")[:3] == (1, 3, 3)
    assert lcs.repeat("abc") is None
    words = ["sailboat", "boathouse", "household", "oats"]
    found = lcs.common(words, at_least=3)
    assert (found.length, [(h.input, h.start) for h in found.holders]) == (
        3,
        [(0, 5), (1, 1), (3, 0)],
    )
    assert lcs.common(words).length == 1
    assert lcs.common(["a", "b"]) is None
    assert rows(lcs.dedup("abcXabc", min_length=3, keep="none")) == [(0, 0, 3), (0, 4, 7)]


def test_input_keywords_apply_in_memory():
    found = lcs.longest("x STRAßE  ΣΟΦΌΣ", "Straße σοφός", ignore_case=True, ignore_space=True)
    assert (found.a_start, found.a_end, found.b_start, found.b_end) == (2, 15, 0, 12)
    found = lcs.longest("CCGATTACAGG", "TTGTAATCA", strand="both")
    assert (found.a_start, found.b_start, found.length, found.reverse) == (2, 1, 7, True)
    found = lcs.dedup(["GATTACAGGCC", "TTCCTGTAATCA"], min_length=8, strand="both")
    assert list(found) == [(1, 2, 11, 0, 1, True)]
    assert lcs.longest([1, 2, 0, 3, 4, 5], [1, 2, 0, 3, 4, 5], separator=0)[:3] == (3, 3, 3)
    assert rows(lcs.dedup([b"ab\ncde", b"ab\ncde"], min_length=3, separator=10)) == [(1, 3, 6)]
    assert lcs.longest("ab-----", "-----ab", mask_runs=3).length == 2


def test_results_go_to_numpy_pandas_and_arrow():
    for found in lcs.dedup(texts(1, 9), min_length=5), lcs.matches("abc", "x", min_length=2):
        expected = list(found)
        assert np.asarray(found).tolist() == expected
        assert list(found.to_pandas().itertuples(index=False)) == expected
        assert pa.table(found).to_pylist() == [row._asdict() for row in expected]
        assert (found[::-1], len(found)) == (expected[::-1], len(expected))


def test_repeat_lists_all_pairs_on_request():
    found = lcs.repeat(["abcXabc", "éabc"], min_length=3, all=True)
    places = sorted((one.a_document, one.a_start, one.b_document, one.b_start) for one in found)
    assert places == [(0, 0, 0, 4), (0, 0, 1, 1), (0, 4, 1, 1)]


def test_matches_takes_folders_and_globs_choose_in_them(tmp_path):
    for name, text in [("a.txt", "abcd"), ("b.txt", "xbcd"), ("c.md", "bcd")]:
        (tmp_path / name).write_text(text)

    def documents(**globs):
        found = lcs.matches(tmp_path, "bcd", min_length=3, **globs)
        return sorted((one.a_document, one.a_start) for one in found)

    assert documents() == [(0, 1), (1, 1), (2, 0)]
    assert documents(include=["*.md", "a*"]) == documents(exclude="b*") == [(0, 1), (1, 0)]
