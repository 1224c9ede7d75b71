"""repeats and dedup."""

import json
import subprocess
import sys
from pathlib import Path

import naive
import numpy as np
import pandas as pd
import pyarrow as pa
import pytest
import sparsix

# Several of these share bytes of their UTF-8, so ranges start and end inside letters.
LETTERS = "abéèĩ€₭😀😁"


def corpus(seed, letters=LETTERS):
    text = naive.repetitive(seed, 900, letters)
    documents = [text[at : at + 90] for at in range(0, 900, 90)]
    return [None, *documents[:5], "", documents[2], None, *documents[5:]]


@pytest.mark.parametrize("letters", ["abcd", LETTERS])
@pytest.mark.parametrize("length", [3, 20])
@pytest.mark.parametrize("keep_first", [False, True])
def test_repeats(letters, length, keep_first):
    text = naive.repetitive(1, 900, letters)
    expected = [row[1:] for row in naive.repeats([text], length, keep_first)]
    assert sparsix.repeats(text, length, keep_first).tolist() == expected != []

    documents = corpus(2, letters)
    expected = naive.repeats([each or "" for each in documents], length, keep_first)
    assert sparsix.repeats(documents, length, keep_first).tolist() == expected
    in_bytes = naive.repeats(naive.utf8(documents), length, keep_first)
    assert sparsix.repeats(pa.array(documents), length, keep_first).tolist() == in_bytes


def test_no_repeats():
    assert sparsix.repeats(b"", 3).shape == (0, 2)
    assert sparsix.repeats([], 3).shape == sparsix.repeats(["abc"], 3).shape == (0, 3)


def test_documents_of_tokens():
    documents = [np.array([70000, 1, 2, 3]), [], None, np.array([9, 1, 2, 3], np.uint8)]
    assert sparsix.repeats(documents, 3).tolist() == [[0, 1, 4], [3, 1, 4]]


def test_against_a_text_with_wider_letters():
    assert sparsix.repeats("abcdef", 3, against="ššcdeš").tolist() == [[2, 5]]
    # U+0161 is "a" in its low byte.
    assert sparsix.repeats("abcdef", 3, against="šbc").tolist() == []
    lines = sparsix.Text("š\nabc\ndef", separator="\n")
    assert sparsix.repeats("bc\nde-def", 3, against=lines).tolist() == [[6, 9]]


def test_a_separator_makes_documents():
    lines = sparsix.Text(b"to be\n\nor not\nto be\n", separator=b"\n")
    assert sparsix.repeats(lines, 4).tolist() == [[0, 0, 5], [2, 0, 5]]


@pytest.mark.parametrize("length", [1, 7, 30])
@pytest.mark.parametrize("keep_first", [False, True])
def test_dedup_of_a_list(length, keep_first):
    documents = corpus(3, LETTERS + "\ud800")
    found = sparsix.dedup(iter(documents), length, keep_first, threads=2)
    assert found == naive.dedup(documents, length, keep_first) != documents


def test_dedup_of_bytes_cuts_anywhere():
    documents = ["aé".encode(), None, bytearray("aè".encode())]
    assert sparsix.dedup(documents, 2) == [documents[0], None, b"\xa8"]
    assert sparsix.dedup(["aé", "aè"], 2) == ["aé", "è"]
    assert sparsix.dedup(pa.array(["aé", "aè"], pa.binary()), 2)[1].as_py() == b"\xa8"


def test_dedup_returns_whole_documents_themselves():
    documents = ["né " * 2, "other"]
    assert sparsix.dedup(documents, 50)[0] is documents[0]
    assert sparsix.dedup([], 50) == []


@pytest.mark.parametrize("form", [list, pa.array])
@pytest.mark.parametrize("other_form", [list, pa.array])
def test_dedup_against(form, other_form):
    documents, others = corpus(4), corpus(4)[3:5]
    found = sparsix.dedup(form(documents), 12, against=other_form(others))
    assert pa.array(found).to_pylist() == naive.dedup(documents, 12, against=others)


COLUMNS = {
    "string": pa.array,
    "large": lambda rows: pa.array(rows, pa.large_string()),
    "sliced": lambda rows: pa.array([rows[1], None, rows[2], *rows, rows[1]])[3:-1],
    "chunked": lambda rows: pa.chunked_array(
        [rows[:1], rows[1:4], [], rows[4:]], pa.string()
    ),
    "chunked and sliced": lambda rows: pa.chunked_array(
        [[rows[1], *rows[:6]], [*rows[6:], rows[2]]], pa.large_string()
    )[1:-1],
    "view": lambda rows: pa.array(rows, pa.string_view()),
    "dictionary": lambda rows: pa.array(rows).dictionary_encode(),
}


@pytest.mark.parametrize("form", COLUMNS)
def test_dedup_of_a_column(form):
    documents = corpus(5)
    column = COLUMNS[form](documents)
    found = sparsix.dedup(column, 9)
    found.validate(full=True)
    assert found.to_pylist() == naive.dedup(documents, 9)
    assert isinstance(found, pa.Array) == isinstance(column, pa.Array)
    assert found.type == column.type or form in ("view", "dictionary")


@pytest.mark.parametrize("rows", [[], [None], ["", None]])
def test_dedup_of_a_column_without_text(rows):
    assert sparsix.dedup(pa.array(rows, pa.string()), 3).to_pylist() == rows
    assert sparsix.dedup(pa.array(rows), 3).to_pylist() == rows
    assert len(sparsix.dedup(pa.chunked_array([], pa.string()), 3)) == 0


def test_the_bytes_of_a_null_are_no_copy():
    offsets, data = np.array([0, 5, 10], np.int32), b"hellohello"
    buffers = list(map(pa.py_buffer, [b"\x02", offsets, data]))
    column = pa.Array.from_buffers(pa.string(), 2, buffers)
    assert sparsix.dedup(column, 3).to_pylist() == [None, "hello"]


@pytest.mark.parametrize("dtype", [object, "str", "string", pd.ArrowDtype(pa.string())])
def test_dedup_of_a_series(dtype):
    series = pd.Series(["to be", None, "or to be"], [7, 3, 5], dtype, "text")
    expected = pd.Series(["to be", None, "or "], [7, 3, 5], dtype, "text")
    pd.testing.assert_series_equal(sparsix.dedup(series, 5), expected)


def test_dedup_of_categories():
    series = pd.Series(["to be", "or to be"], dtype="category")
    assert sparsix.dedup(series, 5).tolist() == ["to be", "or "]


def test_dedup_cuts_as_the_program_does(tmp_path):
    documents = [each for each in corpus(6) if each]
    source = tmp_path / "in.jsonl"
    source.write_text("".join(json.dumps({"text": each}) + "\n" for each in documents))
    program = Path(sys.executable).with_name("sparsix")
    subprocess.check_call(
        [program, "dedup", "-l", "17", "-o", tmp_path / "out", source]
    )
    with open(tmp_path / "out" / source.name) as lines:
        written = [json.loads(line)["text"] for line in lines]
    assert written == list(filter(None, sparsix.dedup(documents, 17))) != documents


def test_bad_arguments():
    with pytest.raises(ValueError, match="min_length must be at least 1"):
        sparsix.repeats(b"abc", 0)
    with pytest.raises(ValueError, match="not both"):
        sparsix.repeats(b"abc", 2, keep_first=True, against=b"abc")
    with pytest.raises(ValueError, match="budget is too small"):
        sparsix.repeats(b"abc", 2, memory=100)
    for documents in ("a str", b"bytes", 7, [np.arange(3)], pa.array([1]), {"a": "b"}):
        with pytest.raises(TypeError, match="documents must be a list or a column"):
            sparsix.dedup(documents, 2)
    with pytest.raises(TypeError, match="all str, or all buffers"):
        sparsix.dedup(["a", b"b"], 2)
