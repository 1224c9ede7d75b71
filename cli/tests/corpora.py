"""Seeded documents for the tests of `repeats` and `dedup`, and their repeated ranges by the definition."""

import random
from collections import Counter
from collections.abc import Callable

from support import SPARSIX, Case, Result

LETTERS = 'abc \n"\\/éè€😀😁'


def documents(seed: int, count: int) -> list[str]:
    """Noise, and parts of earlier documents. Some letters differ only in their last byte."""
    rng, texts = random.Random(seed), ["", "a" * 70]
    while len(texts) < count:
        parts = []
        for _ in range(rng.randrange(1, 4)):
            source = rng.choice(texts)
            start = rng.randrange(len(source) + 1)
            noise = "".join(rng.choices(LETTERS, k=rng.randrange(30)))
            parts.append(rng.choice([noise, noise, source, source[start : start + 40]]))
        texts.append("".join(parts)[:200])
    return texts


def windows(text: bytes, length: int) -> list[bytes]:
    return [text[at : at + length] for at in range(len(text) - length + 1)]


def repeated(
    texts: list[bytes],
    length: int,
    keep_first: bool = False,
    others: list[bytes] | None = None,
    name: Callable[[bytes], bytes] = bytes,
) -> list[list[list[int]]]:
    """The ranges of each text. Windows with one `name` are copies."""
    searched = texts if others is None else others
    counts = Counter(name(w) for text in searched for w in windows(text, length))
    seen, found = set(), []
    for text in texts:
        ranges: list[list[int]] = []
        for at, window in enumerate(map(name, windows(text, length))):
            if window in seen if keep_first else counts[window] > (others is None):
                if ranges and ranges[-1][1] >= at:
                    ranges[-1][1] = at + length
                else:
                    ranges.append([at, at + length])
            seen.add(window)
        found.append(ranges)
    return found


class CommandCase(Case):
    def put(self, name: str, content: bytes) -> None:
        (self.folder / name).parent.mkdir(exist_ok=True)
        (self.folder / name).write_bytes(content)

    def sparsix(self, arguments: str, piped: bytes = b"") -> Result:
        return self.call(SPARSIX, *arguments.split(), piped=piped)

    def assert_refused(self, arguments: str, cause: str, status: int = 1) -> None:
        result = self.sparsix(arguments)
        self.assertEqual((result.status, result.output), (status, ""), result.errors)
        self.assertIn(cause, result.errors)
