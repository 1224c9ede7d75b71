"""suffix_array and bwt."""

import naive
import numpy as np
import pytest
import sparsix

TEXTS = ["", "a", "aaaaaaaa", *(naive.repetitive(seed, 400) for seed in range(3))]


def as_lists(arrays):
    return tuple(array.tolist() for array in arrays)


@pytest.mark.parametrize("text", TEXTS, ids=len)
@pytest.mark.parametrize("step", [1, 3, 1000])
def test_steps(text, step):
    expected = naive.suffix_array(text, range(0, len(text), step))
    assert as_lists(sparsix.suffix_array(text, step=step, lcp=True)) == expected
    assert sparsix.suffix_array(text, step=step, threads=2).tolist() == expected[0]


@pytest.mark.parametrize("dtype", ["i1", "u2", "i4", "u4", "i8", "u8", ">i4", ">u8"])
def test_chosen_positions(dtype):
    positions = np.array([90, 0, 3, 0, 90, 0, 17, 0, 127, 0], dtype)[::2]
    found = sparsix.suffix_array(TEXTS[-1], positions=positions, lcp=True)
    assert as_lists(found) == naive.suffix_array(TEXTS[-1], [3, 17, 90, 127])


def test_no_positions():
    assert sparsix.suffix_array("abc", positions=[]).tolist() == []


@pytest.mark.parametrize("dtype", [None, np.int32, np.uint32, np.int64, np.uint64])
def test_types_of_the_result(dtype):
    suffixes, lcps = sparsix.suffix_array(b"banana", lcp=True, dtype=dtype)
    assert suffixes.dtype == lcps.dtype == (dtype or np.int32)
    assert as_lists((suffixes, lcps)) == naive.suffix_array("banana")


def test_a_text_beyond_31_bits():
    text = np.zeros(2**31 + 8, np.uint8)
    text[-8:] = [1, 2, 3, 4, 5, 6, 7, 8]
    positions = [2**31 + 5, 2**31 + 1]
    assert sparsix.suffix_array(text, positions=positions).tolist() == positions[::-1]
    with pytest.raises(ValueError, match="too long for int32"):
        sparsix.suffix_array(text, dtype=np.int32)
    # Read as unsigned, this would be a position in the text.
    with pytest.raises(IndexError):
        sparsix.suffix_array(text, positions=np.array([-(2**31)], np.int32))


def test_suffixes_end_with_their_documents():
    text = sparsix.Text(["ba", None, "ab", "b"])
    documents, offsets = text.locate(sparsix.suffix_array(text))
    assert list(zip(documents, offsets)) == [(0, 1), (2, 0), (2, 1), (3, 0), (0, 0)]


@pytest.mark.parametrize(
    ("keywords", "exception", "cause"),
    [
        ({"step": 0}, ValueError, "step must be at least 1"),
        ({"step": 1.5}, TypeError, "step must be an integer"),
        ({"step": 2, "positions": [0]}, ValueError, "not both"),
        ({"positions": [6]}, IndexError, "outside the text"),
        ({"positions": [-1]}, IndexError, "outside the text"),
        ({"positions": [1.0]}, TypeError, "must be integers"),
        ({"positions": [True]}, TypeError, "must be integers"),
        ({"positions": [[1]]}, ValueError, "one dimension"),
        ({"dtype": np.int16}, TypeError, "4 or 8 bytes"),
        ({"dtype": ">i4"}, TypeError, "4 or 8 bytes"),
        ({"threads": -1}, ValueError, "threads must be at least 0"),
        ({"progress": True}, TypeError, "a function or a tqdm bar"),
    ],
)
def test_bad_arguments(keywords, exception, cause):
    with pytest.raises(exception, match=cause):
        sparsix.suffix_array(b"banana", **keywords)


@pytest.mark.parametrize("text", TEXTS, ids=len)
@pytest.mark.parametrize("sample_step", [None, 1, 4, 7])
def test_bwt(text, sample_step):
    rows = [len(text), *naive.suffix_array(text)[0]]
    symbols, primary, samples = sparsix.bwt(text, sample_step=sample_step)
    assert symbols.tobytes().decode() == "".join(text[at - 1] for at in rows if at)
    assert primary == rows.index(0)
    assert samples.tolist() == (rows[::sample_step] if sample_step else [])


def test_bwt_refusals():
    with pytest.raises(ValueError, match="budget is too small"):
        sparsix.bwt(b"banana", memory=1)
    for data in (["a", "b"], np.arange(5)):
        with pytest.raises(ValueError, match="takes no text with records, or with"):
            sparsix.bwt(data)
