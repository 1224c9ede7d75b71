"""What is read as a text, what is borrowed, and for how long."""

import array
import gc
import mmap
import tracemalloc
import weakref

import naive
import numpy as np
import pandas as pd
import pyarrow as pa
import pytest
import sparsix

# Their order differs from that of their low bytes.
NUMBERS = [256, 1, 513, 1, 256, 1, 513, 2, 0, 256]
INDEXES = [
    sparsix.Partition,
    sparsix.LCE,
    sparsix.SuffixTree,
    lambda data: sparsix.Matcher(data, 3),
]


def misaligned(numbers):
    return np.frombuffer(b"-" + np.array(numbers, "u4").tobytes(), "u4", offset=1)


def field(numbers):
    return np.array([(0, number) for number in numbers], "u1, u2")["f1"]


BORROWED = {
    **{
        name: lambda n, name=name: np.array(n, name)
        for name in ("u2", "i2", "u4", "i8", "u8")
    },
    "array": lambda numbers: array.array("I", numbers),
    "memoryview": lambda numbers: memoryview(array.array("h", numbers)),
    "series": pd.Series,
    "arrow": lambda numbers: pa.array([7, *numbers])[1:],
}
COPIED = {
    "list": list,
    "swapped": lambda numbers: np.array(numbers, ">u2"),
    "swapped and signed": lambda numbers: np.array(numbers, ">i8"),
    "swapped view": lambda numbers: memoryview(np.array(numbers, ">u4")),
    "strided": lambda numbers: np.repeat(numbers, 2)[::2],
    "strided view": lambda numbers: memoryview(np.repeat(numbers, 2))[::2],
    "reversed": lambda numbers: np.array(numbers[::-1])[::-1],
    "misaligned": misaligned,
    "field": field,
    "chunks": lambda numbers: pa.chunked_array([numbers[:4], numbers[4:]]),
}


@pytest.fixture
def mapping(tmp_path):
    (tmp_path / "text").write_bytes(b"abracadabra")
    with open(tmp_path / "text") as file:
        return mmap.mmap(file.fileno(), 0, access=mmap.ACCESS_READ)


@pytest.mark.parametrize("form", BORROWED | COPIED)
def test_integers_sort_by_value(form):
    data = (BORROWED | COPIED)[form](NUMBERS)
    assert sparsix.suffix_array(data).tolist() == naive.suffix_array(NUMBERS)[0]
    if form in BORROWED:
        assert len(sparsix.Text(data, copy=False)) == len(NUMBERS)
    else:
        with pytest.raises(ValueError, match="cannot be borrowed"):
            sparsix.Text(data, copy=False)


def test_buffers_of_bytes(mapping):
    text = bytes(mapping)
    forms = [mapping, bytearray(text), memoryview(text).cast("c"), pa.py_buffer(text)]
    for data in [*forms, np.frombuffer(text, "S1")]:
        assert sparsix.suffix_array(data).tolist() == naive.suffix_array(text)[0]


def test_an_arrow_buffer_holds_bytes_above_127():
    assert sparsix.suffix_array(pa.py_buffer(b"\xff\x01")).tolist() == [1, 0]


@pytest.mark.parametrize("dtype", ["u1", "i2", "u8"])
def test_empty_arrays(dtype):
    assert len(sparsix.suffix_array(np.empty(0, dtype))) == 0


@pytest.mark.parametrize(
    ("data", "exception", "cause"),
    [
        (np.array([1, -2], np.int8), ValueError, "negative, and one is -2"),
        ([1, -2], ValueError, "negative"),
        ([1, 2.5], TypeError, "integers, not float64"),
        (np.zeros(3), TypeError, "integers, not float64"),
        (np.zeros(3, "M8[s]"), TypeError, "integers, not datetime64"),
        (np.zeros((2, 2), int), ValueError, "one dimension, not 2"),
        (np.int32(5), ValueError, "one dimension, not 0"),
        (np.ma.array([1, 2], mask=[0, 1]), ValueError, "masked"),
        (pa.array([1, None]), ValueError, "nulls"),
        (pa.array([1.5]), TypeError, "strings or integers, not double"),
        (pa.table({"text": ["a"]}), TypeError, "strings or integers, not struct"),
        ([b"a", 1], TypeError, "not int"),
        ([["a"], ["b"]], TypeError, "all str, or all buffers"),
        ({"a", "b"}, TypeError, "not set"),
        (None, TypeError, "not NoneType"),
    ],
)
def test_refusals(data, exception, cause):
    with pytest.raises(exception, match=cause):
        sparsix.suffix_array(data)


@pytest.mark.parametrize("letters", ["ab", "aé", "aÿ", "aš€", "a\uffff", "a€😀\udc00"])
def test_positions_in_a_str_count_code_points(letters):
    text = naive.repetitive(0, 100, letters)
    assert sparsix.suffix_array(text).tolist() == naive.suffix_array(text)[0]
    query = text[10:30] + "š" + text[50:70] + "\U00010061" + text[:9] + "😀"
    assert sparsix.Matcher(text, 4).find(query).tolist() == naive.mems(text, query, 4)


def test_arrays_of_strings_are_documents():
    for dtype in ("U", "S", object):
        found = sparsix.repeats(np.array(["to be", "or to be"], dtype), 5)
        assert found.tolist() == [[0, 0, 5], [1, 3, 8]]


def test_patterns_are_read_by_value():
    tree = sparsix.SuffixTree(sparsix.Text(np.array(NUMBERS, "u2"), copy=True))
    assert len(tree.find([256, 1])) == len(tree.find(np.array([256, 1], ">i8"))) == 2
    assert len(tree.find([])) == len(NUMBERS)
    with pytest.raises(ValueError, match="65537 does not fit the text's uint16"):
        tree.find([65537])
    with pytest.raises(TypeError, match="a str cannot be compared"):
        tree.find("a")
    with pytest.raises(TypeError, match="a str cannot be compared"):
        sparsix.SuffixTree("abc").find(b"a")
    with pytest.raises(TypeError, match="not documents"):
        sparsix.SuffixTree("abc").find(["a"])


def test_a_str_is_utf8_beside_a_column():
    tree = sparsix.SuffixTree(pa.array(["né", "été"]))
    documents, offsets = tree.text.locate(tree.occurrences("é"))
    assert (documents.tolist(), offsets.tolist()) == ([0, 1, 1], [1, 0, 3])


def test_separators():
    text = sparsix.Text(b"a,,bc", separator=ord(","))
    assert [each.tolist() for each in text.locate([0, 4])] == [[0, 1], [0, 1]]
    with pytest.raises(ValueError, match="in no record"):
        text.locate([1])
    with pytest.raises(ValueError, match="not one symbol"):
        sparsix.Text("a,b", separator=",,")
    with pytest.raises(ValueError, match="documents take no separator"):
        sparsix.Text(["a"], separator=",")


@pytest.mark.parametrize(
    "form",
    [
        bytes,
        bytes.decode,
        lambda data: np.frombuffer(data, np.int32),
        lambda data: pa.array([b"-", data, None]).cast(pa.string())[1:],
        lambda data: pa.chunked_array([[], [data]], pa.large_binary()),
        lambda data: pd.Series([data.decode()], dtype="str"),
    ],
)
def test_nothing_is_copied(form):
    size = 1 << 22
    data = form(b"abcd" * (size // 4))
    arrow_before = pa.total_allocated_bytes()
    tracemalloc.start()
    text = sparsix.Text(data)
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    assert len(text) >= size // 4
    assert peak + pa.total_allocated_bytes() - arrow_before < size // 8


def test_a_borrowed_text_is_the_callers_memory():
    data = bytearray(b"ab")
    borrowed, copied = sparsix.Text(data, copy=False), sparsix.Text(data, copy=True)
    data[0] = ord("c")
    assert sparsix.suffix_array(borrowed).tolist() == [1, 0]
    assert sparsix.suffix_array(copied).tolist() == [0, 1]


def test_an_index_keeps_its_data_alive():
    data = np.array(NUMBERS)
    data.flags.writeable = False
    index, reference = sparsix.LCE(sparsix.Partition(data)), weakref.ref(data)
    del data
    gc.collect()
    assert reference() is not None
    assert index.query(0, 4) == 3
    del index
    assert reference() is None


@pytest.mark.parametrize("build", INDEXES)
@pytest.mark.parametrize(
    "view",
    [
        lambda mapping: mapping,
        memoryview,
        lambda mapping: np.frombuffer(mapping, np.uint8)[2:],
        # This one does not borrow the mapping itself.
        lambda mapping: np.ndarray(len(mapping), np.uint8, mapping),
    ],
)
def test_a_borrowed_mapping_cannot_be_closed(mapping, build, view):
    index = build(view(mapping))
    with pytest.raises(BufferError):
        mapping.close()
    del index
    mapping.close()


def test_a_borrowed_buffer_cannot_be_resized():
    data = bytearray(b"abracadabra")
    with pytest.raises(BufferError):
        sparsix.suffix_array(data, progress=lambda stage, fraction: data.clear())
    data.clear()
    numbers = np.array(NUMBERS)
    index = sparsix.LCE(sparsix.Text(numbers, copy=False))
    with pytest.raises(ValueError, match="cannot resize"):
        numbers.resize(1000)
    assert index.query(0, 4) == 3


@pytest.mark.parametrize(
    ("call", "exception"),
    [
        (lambda data: sparsix.suffix_array(data, positions=[99]), IndexError),
        (lambda data: sparsix.repeats(data, 3, memory=1), ValueError),
        (lambda data: sparsix.LCE(data, progress=lambda *_: 1 / 0), ZeroDivisionError),
        (lambda data: sparsix.LCE.load("missing", data), FileNotFoundError),
    ],
)
def test_a_failed_call_gives_its_buffer_back(mapping, call, exception):
    with pytest.raises(exception), mapping:
        call(mapping)
    assert mapping.closed


def read_only_view(numbers):
    view = numbers[1:]
    view.flags.writeable = False
    return view


@pytest.mark.parametrize("build", INDEXES)
@pytest.mark.parametrize(
    "data",
    [
        bytearray(b"abc"),
        np.arange(5),
        read_only_view(np.arange(5)),
        read_only_view(np.frombuffer(bytearray(5), np.uint8)),
        memoryview(bytearray(b"abc")).toreadonly(),
        mmap.mmap(-1, 10),
        pd.Series([1, 2]),
    ],
    ids=lambda data: type(data).__name__,
)
def test_an_index_refuses_a_writable_buffer(build, data):
    for form in (data, sparsix.Text(data)):
        with pytest.raises(ValueError, match="the buffer is writable"):
            build(form)
    for copy in (True, False):
        assert len(build(sparsix.Text(data, copy=copy)).text) == len(data)
