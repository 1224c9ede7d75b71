"""Slow and plain twins of the package's functions, and seeded inputs."""

import random
from collections import Counter
from itertools import pairwise
from os.path import commonprefix


def repetitive(seed, length, letters="ab"):
    """Random letters, with copies of earlier passages among them."""
    rng, text = random.Random(seed), ""
    while len(text) < length:
        if text and rng.random() < 0.3:
            start = rng.randrange(len(text))
            text += text[start : start + rng.randrange(40)]
        else:
            text += "".join(rng.choices(letters, k=rng.randrange(1, 12)))
    return text[:length]


def shared(one, other):
    return len(commonprefix([list(one), list(other)]))


def suffix_array(text, positions=None):
    text = list(text)
    chosen = range(len(text)) if positions is None else set(positions)
    suffixes = sorted(chosen, key=lambda start: text[start:])
    lcps = [shared(text[a:], text[b:]) for a, b in pairwise(suffixes)]
    return suffixes, [0, *lcps][: len(suffixes)]


def windows(document, length):
    return [
        tuple(document[at : at + length]) for at in range(len(document) - length + 1)
    ]


def covered(documents, length, keep_first=False, against=None):
    """For each document, the set of its positions that lie in a repeat."""
    others = documents if against is None else against
    counts = Counter(window for other in others for window in windows(other, length))
    seen, result = set(), []
    for document in documents:
        result.append(set())
        for start, window in enumerate(windows(document, length)):
            if window in seen if keep_first else counts[window] > (against is None):
                result[-1].update(range(start, start + length))
            seen.add(window)
    return result


def repeats(documents, length, keep_first=False, against=None):
    rows = []
    for number, marked in enumerate(covered(documents, length, keep_first, against)):
        starts = sorted(at for at in marked if at - 1 not in marked)
        ends = sorted(at + 1 for at in marked if at + 1 not in marked)
        rows += [[number, *bounds] for bounds in zip(starts, ends)]
    return rows


def utf8(documents):
    return [(each or "").encode("utf-8", "surrogatepass") for each in documents]


def dedup(documents, length, keep_first=True, against=None):
    marks = covered(
        utf8(documents), length, keep_first and not against, against and utf8(against)
    )
    result = []
    for document, marked in zip(documents, marks):
        kept, at = "", 0
        for letter, code in zip(document or "", utf8(document or "")):
            if not marked.issuperset(range(at, at + len(code))):
                kept += letter
            at += len(code)
        result.append(None if document is None else kept)
    return result


def mems(text, query, min_length):
    """The start in the query, the length, and the start in the text of each."""
    return [
        (i, length, j)
        for i in range(len(query))
        for j in range(len(text))
        if query[i] == text[j]
        and not (i and j and query[i - 1] == text[j - 1])
        and (length := shared(query[i:], text[j:])) >= min_length
    ]


def reverse_complement(bases):
    return bases[::-1].translate(str.maketrans("ACGT", "TGCA"))
