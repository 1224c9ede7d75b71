"""Runs on a local Ray, against one run of the program or of `sparsix.dedup`."""

import dataclasses
import gzip
import json
import os
import random
import signal
import subprocess
import sys
from pathlib import Path

import pyarrow as pa
import pyarrow.parquet as pq
import pytest
import sparsix

PROGRAM = Path(sys.executable).with_name("sparsix")
MANUAL = Path(__file__).parents[3] / "docs" / "ray.md"
NOTICE = "This notice is in every shard, and só is the létter at its end: €"
STEPS = ["claim", "judge", "ship", "resolve", "rewrite"]


def noise(rng, length):
    return "".join(rng.choices('abcdefgh éè€₭😀"\\\n', k=length))


def corpus(seed, shards, documents=30):
    """The texts of each shard: new ones, near copies, runs, and a notice in all."""
    rng, earlier = random.Random(seed), [NOTICE]

    def part():
        old = rng.choice(earlier)
        return rng.choice(
            [
                noise(rng, rng.randrange(150)),
                old,
                old[rng.randrange(len(old) + 1) :][: rng.randrange(200)],
                noise(rng, rng.choice([1, 2, 9])) * rng.randrange(60),
            ]
        )

    def text():
        earlier.append("".join(part() for _ in range(rng.randrange(4)))[:700])
        return earlier[-1]

    return [
        [*(text() for _ in range(documents)), None, noise(rng, 9) + NOTICE]
        for _ in range(shards)
    ]


def as_json_lines(folder, shards, field="text"):
    folder.mkdir()
    paths = []
    for number, texts in enumerate(shards):
        lines = "".join(
            json.dumps({"id": at, field: text}, ensure_ascii=at % 2 == 0)
            + ["\n", "\r\n", "\n\n"][at % 3]
            for at, text in enumerate(texts)
        ).encode()
        is_compressed = number % 3 == 1
        paths.append(folder / f"{number}.jsonl{'.gz' * is_compressed}")
        paths[-1].write_bytes(gzip.compress(lines) if is_compressed else lines)
    return paths


def contents(folder):
    return {path.name: path.read_bytes() for path in folder.iterdir()}


def check(on_ray, folder, shards, length, field="text"):
    """Compares all bytes and the summary with the program's."""
    folder.mkdir(exist_ok=True)
    paths = as_json_lines(folder / "in", shards, field)
    summary = on_ray.dedup(paths, folder / "ray", length, field=field)
    flags = ["-l", str(length), "--field", field, "-o", folder / "one"]
    report = subprocess.check_output(
        [PROGRAM, "dedup", *flags, *paths], stderr=subprocess.STDOUT, text=True
    )
    assert contents(folder / "ray") == contents(folder / "one")
    assert f"cut {summary.cut_bytes:,} of {summary.text_bytes:,} byte" in report
    assert f"dropped {summary.dropped:,} of {summary.documents:,} document" in report
    return summary


@pytest.fixture
def small_limits(on_ray, monkeypatch):
    """Takes the paths of large corpora: relays, many resolvers, and hot labels."""
    monkeypatch.setattr(on_ray._tasks, "LEAST_FAN_OUT", 3)
    monkeypatch.setattr(on_ray._dedup, "LEAST_CAPACITY", 1)


@pytest.mark.parametrize("length", [1, 7, 20, 50, 101])
def test_the_bytes_are_the_programs(on_ray, tmp_path, length):
    shards = [*corpus(length, 4), [], ["\0" * 200, "", "\0" * 300]]
    assert check(on_ray, tmp_path, shards, length).cut_bytes > 0


@pytest.mark.parametrize(("count", "length"), [(1, 30), (4, 60), (10, 32)])
def test_the_paths_of_large_corpora(on_ray, small_limits, tmp_path, count, length):
    check(on_ray, tmp_path, corpus(count, count, 20), length, field="body")


def test_nothing_is_long_enough(on_ray, tmp_path):
    assert check(on_ray, tmp_path, corpus(0, 2), 1 << 62).cut_bytes == 0


@pytest.mark.parametrize("period", ["a", "ab", "a period of 21 bytes."])
def test_periodic_text_moves_next_to_nothing(on_ray, tmp_path, period):
    shards = [["x" * at + period * (60_000 // len(period))] for at in range(4)]
    summary = check(on_ray, tmp_path, shards, 100)
    assert summary.moved_bytes < summary.text_bytes // 10


def watch(on_ray, monkeypatch, name, action):
    """Has each task of a step give its rows to `action`, once it has done its work."""
    step = getattr(on_ray._steps, name)

    def watched(rows, *arguments):
        outcome = step(rows, *arguments)
        action(rows)
        return outcome

    monkeypatch.setattr(on_ray._steps, name, watched)


def test_a_hot_label_fills_no_task(on_ray, tmp_path, monkeypatch):
    # All windows of these documents hold one phrase, and so a few labels have them all.
    rng, phrase = random.Random(0), "0123456789ABCDEFGHIJKLMNOPQRSTUVWXYZ"
    monkeypatch.setattr(on_ray._dedup, "LEAST_CAPACITY", 1)
    log = tmp_path / "sizes"

    def note(rows):
        with log.open("a") as file:
            print(0 if rows is None else rows.nbytes, file=file)

    for name in STEPS:
        watch(on_ray, monkeypatch, name, note)

    def side():
        return rng.randbytes(4).hex()

    moved = []
    for count in 2, 12:
        shards = [
            [NOTICE, *(side() + phrase + side() for _ in range(400))]
            for _ in range(count)
        ]
        summary = check(on_ray, tmp_path / str(count), shards, 50)
        shard_bytes = summary.text_bytes // count
        assert max(map(int, log.read_text().split())) <= 4 * shard_bytes
        moved.append(summary.moved_bytes / summary.text_bytes)
    assert moved[1] <= 2 * moved[0]


def test_a_worker_dies_in_each_step(on_ray, tmp_path, monkeypatch):
    for name in STEPS:

        def die_once(_, grave=tmp_path / name):
            try:
                grave.touch(exist_ok=False)
            except FileExistsError:
                return
            os.kill(os.getpid(), signal.SIGKILL)

        watch(on_ray, monkeypatch, name, die_once)
    check(on_ray, tmp_path, corpus(0, 4), 40)
    assert all((tmp_path / name).exists() for name in STEPS)


@pytest.mark.parametrize(
    "kind",
    [pa.string(), pa.large_string(), pa.string_view(), pa.dictionary("int32", "str")],
    ids=str,
)
def test_parquet(on_ray, tmp_path, kind):
    shards, codecs = [*corpus(1, 3), []], ["ZSTD", "NONE", "LZ4", "SNAPPY"]
    paths = [tmp_path / f"{number}.parquet" for number in range(len(shards))]
    for path, texts, codec in zip(paths, shards, codecs, strict=True):
        columns = {"id": pa.array(range(len(texts)), "int8")}
        table = pa.table(columns | {"text": pa.array(texts, kind)}, metadata={"a": "b"})
        pq.write_table(table, path, compression=codec, row_group_size=11)
    on_ray.dedup(paths, tmp_path / "out", 30)

    rest = iter(sparsix.dedup([text for texts in shards for text in texts], 30))
    for path, texts in zip(paths, shards, strict=True):
        rows = [{"id": at, "text": next(rest)} for at in range(len(texts))]
        before, after = map(pq.ParquetFile, [path, tmp_path / "out" / path.name])
        kept = [row for row in rows if row["text"] or not texts[row["id"]]]
        assert after.read().to_pylist() == kept
        assert after.schema_arrow.equals(before.schema_arrow, check_metadata=True)
        if texts:
            assert len(kept) < len(rows)
            old, new = (one.metadata.row_group(0).column(1) for one in (before, after))
            assert old.compression == new.compression


def test_bad_shards_are_named_and_nothing_is_written(on_ray, tmp_path):
    [good], out = as_json_lines(tmp_path / "in", corpus(0, 1)), tmp_path / "out"
    (tmp_path / "bad.jsonl").write_text('{"text": "a"}\n{"text": NaN}\n')
    (tmp_path / "cut.parquet").write_bytes(b"PAR1 and no more")
    pq.write_table(pa.table({"text": [1]}), tmp_path / "numbers.parquet")
    pq.write_table(pa.table({"body": ["a"]}), tmp_path / "other.parquet")
    for name, error, cause in [
        ("bad.jsonl", ValueError, r"bad\.jsonl:2: bad JSON"),
        ("cut.parquet", ValueError, r"cut\.parquet: "),
        ("numbers.parquet", ValueError, "numbers.parquet: the column 'text' holds no"),
        ("other.parquet", ValueError, "other.parquet: it must have one column 'text'"),
        ("missing.jsonl", FileNotFoundError, "missing.jsonl"),
        ("in/0.jsonl", ValueError, "have one name"),
    ]:
        with pytest.raises(error, match=cause):
            on_ray.dedup([good, tmp_path / name], out, 20)
        assert not contents(out)
    with pytest.raises(ValueError, match="will not overwrite the input"):
        on_ray.dedup([good], good.parent, 20)
    with pytest.raises(ValueError, match="no shard"):
        on_ray.dedup([], out, 20)
    with pytest.raises(ValueError, match="min_length"):
        on_ray.dedup([good], out, 0)
    with pytest.raises(TypeError, match="list of paths"):
        on_ray.dedup(good, out, 20)


def test_a_shard_that_changes_fails_the_run(on_ray, tmp_path, monkeypatch):
    paths = as_json_lines(tmp_path / "in", corpus(0, 1))
    watch(on_ray, monkeypatch, "judge", lambda _: paths[0].write_text("\n"))
    with pytest.raises(OSError, match="changed during the run"):
        on_ray.dedup(paths, tmp_path / "out", 20)
    assert not contents(tmp_path / "out")


def test_the_sample_of_the_manual(on_ray, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    monkeypatch.setattr("ray.init", lambda **_: None)
    as_json_lines(tmp_path / "shards", [[2 * NOTICE], [2 * NOTICE, "short"]])
    names = {}
    sample = MANUAL.read_text().split("```python\n")[1].split("```")[0]
    exec(sample, names)  # noqa: S102 - The sample is ours.
    assert dataclasses.astuple(names["summary"])[:2] == (3, 1)
