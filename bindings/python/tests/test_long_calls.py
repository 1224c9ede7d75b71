"""The GIL, progress, Ctrl-C, and running out of memory."""

import io
import os
import signal
import subprocess
import sys
import threading
import time
from itertools import groupby

import numpy as np
import pytest
import sparsix
from tqdm import tqdm


def bases(length, seed=0):
    codes = np.frombuffer(np.random.default_rng(seed).bytes(length), np.uint8) & 3
    return codes.tobytes().translate(b"ACGT" * 64)


SMALL = bases(20_000)

# Each takes a text and the keywords of a long call.
CALLS = {
    "suffix_array": lambda text, **keywords: sparsix.suffix_array(
        text, lcp=True, **keywords
    ),
    "bwt": sparsix.bwt,
    "repeats": lambda text, **keywords: sparsix.repeats(text, 16, **keywords),
    "dedup": lambda text, **keywords: sparsix.dedup([text], 16, **keywords),
    "Partition": sparsix.Partition,
    "LCE": sparsix.LCE,
    "SuffixTree": lambda text, **keywords: sparsix.SuffixTree(text, step=4, **keywords),
    "Matcher": lambda text, **keywords: sparsix.Matcher(text, 12, **keywords),
    "Matcher.find": lambda text, **keywords: sparsix.Matcher(SMALL, 8).find(
        text, **keywords
    ),
    "Genome": lambda text, **keywords: sparsix.Genome({"a": text}, 12, **keywords),
    "Genome.find": lambda text, **keywords: sparsix.Genome({"a": SMALL}, 8).find(
        [text], **keywords
    ),
}


@pytest.fixture(scope="module")
def large():
    """A text that takes seconds to sort, whether or not the build is optimised."""
    began = time.process_time()
    sparsix.suffix_array(SMALL)
    per_second = len(SMALL) / (time.process_time() - began)
    return bases(min(int(5 * per_second), 100_000_000), seed=1)


def seconds_to_stop(work, clock=time.process_time):
    """Has another thread press Ctrl-C during `work`, which it can only if it gets the GIL.

    The seconds count from when that was due, so they include any wait for the GIL. They
    are those of the CPU, which other processes cannot add to.
    """
    due, has_ended = clock() + 0.2, threading.Event()

    def press():
        while not has_ended.wait(0.01):
            if clock() > due:
                os.kill(os.getpid(), signal.SIGINT)
                return

    # A shell starts its background jobs with the signal ignored.
    earlier = signal.signal(signal.SIGINT, signal.default_int_handler)
    try:
        with pytest.raises(KeyboardInterrupt):
            threading.Thread(target=press).start()
            while True:
                work()
        return clock() - due
    finally:
        has_ended.set()
        signal.signal(signal.SIGINT, earlier)


@pytest.mark.parametrize("threads", [1, 3])
@pytest.mark.parametrize("call", CALLS)
def test_ctrl_c(call, threads, large):
    assert seconds_to_stop(lambda: CALLS[call](large, threads=threads)) < 1


def test_ctrl_c_in_queries_over_arrays():
    index, starts = sparsix.LCE(b"ab" * 5000), np.zeros(1_000_000, np.int64)
    assert seconds_to_stop(lambda: index.query(starts, 1, mismatches=5000)) < 1


@pytest.mark.parametrize("has_writer", [False, True])
@pytest.mark.parametrize(
    "read",
    [
        sparsix.Genome,
        sparsix.Sequences,
        lambda path: next(sparsix.Sequences.batches(path)),
    ],
)
def test_ctrl_c_at_a_silent_pipe(read, has_writer, tmp_path):
    pipe = tmp_path / "pipe"
    os.mkfifo(pipe)
    writer = os.open(pipe, os.O_RDWR) if has_writer else None
    assert seconds_to_stop(lambda: read(pipe), time.monotonic) < 1
    os.close(writer or os.open(pipe, os.O_WRONLY))
    for thread in threading.enumerate():
        if thread.name == "sparsix":
            thread.join()


@pytest.mark.parametrize("call", CALLS)
def test_progress(call):
    reports = []

    def record(stage, fraction):
        reports.append((stage, fraction, threading.get_ident()))

    CALLS[call](SMALL, threads=2, progress=record)
    stages, fractions, threads = zip(*reports)
    known = {
        "read",
        "sort",
        "refine",
        "filter",
        "recompress",
        "rank",
        "resolve",
        "search",
    }
    assert set(stages) <= known
    assert all(0 <= fraction <= 1 for fraction in fractions)
    assert fractions[-1] == 1
    assert set(threads) == {threading.get_ident()}


@pytest.mark.parametrize("call", CALLS)
def test_an_exception_of_the_callback_is_raised(call):
    def refuse(stage, fraction):
        raise LookupError(stage)

    with pytest.raises(LookupError):
        CALLS[call](SMALL, threads=2, progress=refuse)


def test_progress_with_a_file_comes_on_the_calling_thread(tmp_path):
    (tmp_path / "ref.fa").write_bytes(b">a\n" + SMALL)
    reports = []
    sparsix.Genome(
        tmp_path / "ref.fa",
        progress=lambda stage, _: reports.append((stage, threading.get_ident())),
    )
    stages = [stage for stage, _ in groupby(reports)]
    assert stages[0] == ("read", threading.get_ident())
    assert len(stages) > 1
    with pytest.raises(ZeroDivisionError):
        sparsix.Sequences(tmp_path / "ref.fa", progress=lambda *_: 1 / 0)


def test_a_tqdm_bar():
    screen = io.StringIO()
    with tqdm(file=screen) as bar:
        sparsix.LCE(SMALL, progress=bar)
    assert bar.n == bar.total == 100
    assert "refine:   0%" in screen.getvalue()
    assert "rank: 100%" in screen.getvalue()


@pytest.mark.skipif(sys.platform != "linux", reason="macOS ignores the limit")
@pytest.mark.parametrize(
    "call",
    [
        "sparsix.SuffixTree(bytes(1 << 24))",
        # The result itself outgrows the limit.
        "sparsix.Matcher(b'aaaab' * 5000, 4).find(b'aaaac' * 5000)",
    ],
)
def test_running_out_of_memory(call):
    script = f"""
import resource, sparsix
used = int(open("/proc/self/statm").read().split()[0]) * resource.getpagesize()
resource.setrlimit(resource.RLIMIT_AS, (used + (32 << 20),) * 2)
try:
    {call}
except MemoryError as error:
    print(error, sparsix.suffix_array("aba"))
"""
    output = subprocess.check_output([sys.executable, "-c", script], text=True)
    assert output == "out of memory [2 0 1]\n"
