"""Which copies count, clean cuts, words and scores. The command's tests have their oracles."""

import json
import pickle
from concurrent.futures import ThreadPoolExecutor

import oracles
import pandas as pd
import pytest

import lcs_tradeoff as lcs

P, U = "The morning ferry leaves at six. ", "Nobody crosses that bridge in winter. "


@pytest.mark.filterwarnings("ignore:.*cannot match")
def test_earlier_data_is_as_if_it_came_first():
    for seed in range(30):
        texts = oracles.texts(seed, 7)
        found = lcs.dedup(texts[3:], against=texts[:3], min_length=5)
        expected = [(n - 3, *rest) for n, *rest in oracles.stretches(texts, 5) if n >= 3]
        assert oracles.rows(found) == expected
        for row in found:
            source = texts[row.source_document + (0 if row.source_in_against else 3)]
            assert source[row.source_start :].startswith(texts[3 + row.document][row.start :][:5])


def test_a_table_against_files_names_each_source(tmp_path):
    earlier = tmp_path / "earlier.jsonl"
    earlier.write_text(json.dumps({"id": "e", "text": P}))
    frame = pd.DataFrame({"id": ["x", "y", "z"], "text": [P, U, U]})
    found = lcs.dedup(frame, against=earlier, min_length=20, id_field="id", details=True)
    assert [(row.id, row.source_id, row.source_file) for row in found] == [
        ("x", "e", earlier),
        ("z", "y", None),
    ]
    assert found.cleaned().id.tolist() == ["y"]


def test_the_rules_are_keywords():
    texts = [P + U, "So " + P + "Then? " + U[:-9] + "spring.", "Hi", "Hi", U + "Ok"]

    def cleaned(**rules):
        return lcs.dedup(texts, min_length=20, whole_documents=True, **rules).cleaned()[1:]

    assert cleaned() == ["So Then?spring.", "Hi", "", "Ok"]
    assert cleaned(at_least=3) == ["So " + P + "Then? spring.", "Hi", "Hi", " winter. Ok"]
    assert cleaned(bridge=5)[0] == "So spring."
    assert cleaned(bridge=5, cut_at="sentence")[0] == "So " + P + U[:-9] + "spring."
    assert cleaned(min_remains=3)[-1] == ""
    with pytest.raises(ValueError, match="use one of word, sentence"):
        cleaned(cut_at="verse")


def test_tasks_take_earlier_data(tmp_path):
    (tmp_path / "a.txt").write_text(P)
    (tmp_path / "b.txt").write_text(U + P + U)
    call = {"against": tmp_path / "a.txt", "min_length": 5, "unit": "word"}
    with ThreadPoolExecutor(2) as executor:
        found = lcs.dedup(tmp_path / "b.txt", work_dir=tmp_path / "w", executor=executor, **call)
    assert found == lcs.dedup(tmp_path / "b.txt", **call) and len(found) == 1


def test_words_count_in_lengths_and_fractions_but_not_in_positions():
    a, b = "Don't miss the café, then!", "— DONT miss the\ncafé now"
    rules = {"unit": "word", "punctuation": "delete", "ignore_case": True}
    match = lcs.longest(a, b, **rules)
    assert (match.length, a[match.a_start : match.a_end]) == (4, "Don't miss the café")
    found = lcs.overlap(a, [b, "..."], min_length=3, **rules)
    assert (list(found.fractions), found.cleaned()) == ([0.8, 0], ["—  now", "..."])
    with pytest.raises(ValueError, match='punctuation needs unit="word"'):
        lcs.repeat(a, punctuation="keep")


def test_templates_are_set_aside_and_the_longest_passage_names_the_leak():
    corpus, test = [P + "One.", P + "Two.", P + U], [P + "Six.", P + U]
    found = lcs.overlap(corpus, test, min_length=20, longest=True, details=True)
    assert [row.source_document for row in found] == [0, 0]
    assert [(row.source_document, row.text) for row in found.longest] == [(0, P), (2, P + U)]
    assert pickle.loads(pickle.dumps(found)).longest == found.longest
    rare = lcs.overlap(corpus, test, min_length=20, ignore_common=2)
    assert oracles.rows(rare) == [(1, len(P) - 19, len(P + U))]
