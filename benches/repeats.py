"""Times `sparsix repeats` and `sparsix dedup` as whole processes, checks their ranges, and prints Markdown tables.

The section `huge` runs only if it is named. It writes a file of 10 GB into the corpus folder, and removes it again.
"""

import argparse
import json
import os
import random
import re
import statistics
import subprocess
import tempfile
import time
from array import array
from collections.abc import Callable
from functools import partial
from pathlib import Path
from typing import NamedTuple

LENGTH = 100
REAL = ["english", "kernel", "html", "source", "chrx"]
TEXTS = [*REAL, "runs", "fibonacci", "one-symbol"]
HUGE_BLOCK, HUGE_BLOCKS = 50_000_000, 200


class Run(NamedTuple):
    seconds: float
    cpu_seconds: float
    peak_bytes: int
    output: bytes


def run(*command: object) -> Run:
    start = time.perf_counter()
    timed = ["/usr/bin/time", "-f", "%U %S %M", *map(str, command)]
    done = subprocess.run(timed, capture_output=True, check=True)
    user, system, kibibytes = map(float, done.stderr.split()[-3:])
    return Run(
        time.perf_counter() - start, user + system, int(kibibytes) << 10, done.stdout
    )


def table(title: str, header: str) -> None:
    print(f"\n### {title}\n\n| {header} |\n" + "|---" * len(header.split("|")) + "|")


def row(*cells: object) -> None:
    print(
        "|",
        " | ".join(f"{c:.3g}" if isinstance(c, float) else str(c) for c in cells),
        "|",
        flush=True,
    )


class Bench:
    def __init__(self, arguments: argparse.Namespace) -> None:
        self.arguments = arguments
        self.corpus: Path = arguments.corpus

    def texts(self, names: list[str]) -> list[str]:
        return [name for name in names if name in (self.arguments.text or names)]

    def file(self, name: str, make: Callable[[], bytes]) -> Path:
        if not (self.corpus / name).exists():
            (self.corpus / name).write_bytes(make())
        return self.corpus / name

    def path(self, name: str) -> Path:
        if name == "one-symbol":
            return self.file("one-symbol.txt", lambda: b"a" * 50_000_000)
        return self.corpus / f"{name}.txt"

    def ours(self, path: Path, length: int, *flags: object) -> list[object]:
        return [
            self.arguments.sparsix,
            "repeats",
            "--collect",
            "-l",
            length,
            *flags,
            path,
        ]

    def baseline(self, path: Path, length: int, symbol_size: int = 1) -> list[object]:
        return [self.arguments.collect, "libsais", symbol_size, length, path]

    def compare(self, *commands: list[object], agree: bool = True) -> list[Run]:
        """Runs the commands in turn. Each gets its median time, which is CPU time with --cpu."""
        runs: list[list[Run]] = [[] for _ in commands]
        for turn in range(self.arguments.rounds):
            for command, own in zip(commands, runs, strict=True):
                if not (turn and self.arguments.baseline_once and "libsais" in command):
                    own.append(run(*command))
        assert not agree or len({one.output for own in runs for one in own}) == 1, (
            f"{commands} disagree"
        )
        return [
            own[0]._replace(
                seconds=statistics.median(
                    r.cpu_seconds if self.arguments.cpu else r.seconds for r in own
                )
            )
            for own in runs
        ]

    def main(self) -> None:
        table(
            f"All copies of {LENGTH} bytes",
            "Text | libsais, s | sparsix, s | Times as fast | MB beside the text | libsais, MB"
            " | Time in a fifth of a byte a symbol and 32 MB, over ours",
        )
        for name in self.texts(TEXTS):
            path = self.path(name)
            size = path.stat().st_size
            tight = self.ours(path, LENGTH, "--memory", size // 5 + 32_000_000)
            theirs, own, small = self.compare(
                self.baseline(path, LENGTH), self.ours(path, LENGTH), tight
            )
            megabytes = [(one.peak_bytes - size) // 10**6 for one in (own, theirs)]
            row(
                name,
                theirs.seconds,
                own.seconds,
                theirs.seconds / own.seconds,
                *megabytes,
                small.seconds / own.seconds,
            )

    def at_lengths(self, title: str, names: list[str], lengths: list[int]) -> None:
        table(title, "Text | Length | libsais, s | sparsix, s | Times as fast")
        for name in self.texts(names):
            for length in lengths:
                theirs, own = self.compare(
                    self.baseline(self.path(name), length),
                    self.ours(self.path(name), length),
                )
                row(
                    name,
                    length,
                    theirs.seconds,
                    own.seconds,
                    theirs.seconds / own.seconds,
                )

    def lengths(self) -> None:
        self.at_lengths("Other lengths", TEXTS, [50, 500])

    def short(self) -> None:
        self.at_lengths(
            "Either side of the switch to the sorter", ["english"], [15, 16]
        )

    def tokens(self) -> None:
        def make(path: Path) -> bytes:
            numbers: dict[bytes, int] = {}
            words = re.finditer(rb" ?\w+|\s+|.", path.read_bytes())
            return array(
                "H",
                (numbers.setdefault(word[0], len(numbers)) % 65536 for word in words),
            ).tobytes()

        table(
            "Words as tokens of 16 bits, at a length of 50",
            "Text | libsais, s | sparsix, s | Times as fast",
        )
        for name in self.texts(["english", "kernel"]):
            path = self.file(f"{name}.tokens", partial(make, self.path(name)))
            theirs, own = self.compare(
                self.baseline(path, 50, 2),
                [self.arguments.collect, "sparsix", 2, 50, path],
            )
            row(name, theirs.seconds, own.seconds, theirs.seconds / own.seconds)

    def threads(self) -> None:
        table("Two threads", "Text | One, s | Two, s | Times as fast | Serial share, %")
        for name in self.texts(REAL):
            one, two = self.compare(
                *(self.ours(self.path(name), LENGTH, "-t", count) for count in (1, 2))
            )
            rehearsal = [self.arguments.collect, "serial", 1, LENGTH, self.path(name)]
            serial = 100 * float(run(*rehearsal).output)
            row(name, one.seconds, two.seconds, one.seconds / two.seconds, serial)

    def dedup(self) -> None:
        def make() -> bytes:
            pages = re.split(
                "(?i)(?=<!DOCTYPE)",
                self.path("html").read_bytes().decode(errors="replace"),
            )
            return "".join(
                json.dumps({"id": at, "text": page}) + "\n"
                for at, page in enumerate(pages)
            ).encode()

        path, sparsix = self.file("html.jsonl", make), self.arguments.sparsix
        table("html as JSON Lines", "repeats, s | dedup, s | Ratio | dedup's peak, MB")
        with tempfile.TemporaryDirectory(dir=self.corpus) as folder:
            listed, cut = self.compare(
                [sparsix, "repeats", "-l", LENGTH, "--keep-first", path],
                [sparsix, "dedup", "-l", LENGTH, "-o", folder, path],
                agree=False,
            )
            with (Path(folder) / path.name).open() as kept, path.open() as whole:
                before, after = (
                    sum(len(json.loads(line)["text"].encode()) for line in f)
                    for f in (whole, kept)
                )
        ranges = [
            [int(cell) for cell in line.split()] for line in listed.output.splitlines()
        ]
        # Each end of a range can spare three bytes of a letter.
        assert (
            0
            <= sum(end - start for _, start, end in ranges) - (before - after)
            <= 6 * len(ranges)
        )
        row(
            listed.seconds,
            cut.seconds,
            cut.seconds / listed.seconds,
            cut.peak_bytes // 10**6,
        )

    def huge(self) -> None:
        with tempfile.NamedTemporaryFile(dir=self.corpus) as file:
            expected = plant(file.name)
            command = self.ours(Path(file.name), LENGTH, "--memory", "2.9G")
            with tempfile.TemporaryFile() as output:
                start, peak, cpu_ticks = time.perf_counter(), 0, 0
                process = subprocess.Popen(list(map(str, command)), stdout=output)
                # The usual peak would count the pages of the mapped text.
                while process.poll() is None:
                    about = Path(f"/proc/{process.pid}")
                    sizes = re.findall(
                        r"RssAnon:\s*(\d+)", (about / "status").read_text()
                    )
                    peak = max([peak, *(int(size) << 10 for size in sizes)])
                    cpu_ticks = sum(
                        map(int, (about / "stat").read_text().split()[13:15])
                    )
                    time.sleep(0.05)
                seconds = time.perf_counter() - start
                output.seek(0)
                assert process.returncode == 0
                assert output.read().decode() == "out\n" + "".join(
                    f"{start} {end}\n" for start, end in expected
                )
        table(
            "A file of 10 GB",
            "Seconds | CPU seconds | MB beside the text | Ranges, all checked",
        )
        row(seconds, cpu_ticks / os.sysconf("SC_CLK_TCK"), peak // 10**6, len(expected))


def plant(path: str) -> list[tuple[int, int]]:
    """Fills the file with noise and copies of passages, and returns all its repeated ranges."""
    rng, cell = random.Random(0), 100_000
    noise, ranges = rng.randbytes(HUGE_BLOCK), []
    with open(path, "r+b") as file:
        # Each block is the same noise in another alphabet.
        file.writelines(
            noise.translate(bytes(rng.sample(range(256), 256)))
            for _ in range(HUGE_BLOCKS)
        )
        cells = rng.sample(range(HUGE_BLOCK * HUGE_BLOCKS // cell), 20_000)
        while len(cells) >= 256:
            passage = rng.randbytes(rng.choice([LENGTH - 1, LENGTH, 1000, 30_000]))
            for copy in range(rng.choice([2, 2, 2, 2, 5, 256])):
                # Each copy has neighbours of its own, so its range ends with it.
                start = cells.pop() * cell + rng.randrange(1, cell // 2)
                file.seek(start - 1)
                file.write(bytes([copy, *passage, copy]))
                if len(passage) >= LENGTH:
                    ranges.append((start, start + len(passage)))
    return sorted(ranges)


def main() -> None:
    usual = ["main", "lengths", "short", "tokens", "threads", "dedup"]
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("sparsix", type=Path)
    parser.add_argument("collect", type=Path)
    parser.add_argument("corpus", type=Path)
    parser.add_argument("--section", action="append", choices=[*usual, "huge"])
    parser.add_argument("--text", action="append", choices=TEXTS)
    parser.add_argument("--rounds", type=int, default=3)
    parser.add_argument(
        "--baseline-once",
        action="store_true",
        help="run libsais in the first round only",
    )
    parser.add_argument(
        "--cpu", action="store_true", help="compare CPU times, on a busy machine"
    )
    arguments = parser.parse_args()
    for section in arguments.section or usual:
        getattr(Bench(arguments), section)()


if __name__ == "__main__":
    main()
