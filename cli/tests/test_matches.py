"""Each kind of match against its definition, in both output formats."""

import random
import re
import sys
from collections import defaultdict
from typing import NamedTuple

from samples import Records, dna, fasta, related, reverse_complement
from support import Case

KINDS = ["-maxmatch", "-smem", "-mumreference", "-mum"]


class Match(NamedTuple):
    """In the order of the output. `query` counts along the strand."""

    reverse: bool
    query: int
    record: int
    start: int
    length: int


def normal(letters: str, unmatched: str) -> str:
    return re.sub("[^ACGT]", unmatched, letters.upper().replace("U", "T"))


def naive_mems(text: str, query: str, least: int) -> list[tuple[int, int, int]]:
    """Extends every pair of places that share `least` bases, unless it extends to the left."""
    text = f"<{text}>"
    query = f"({query})"
    places = defaultdict(list)
    for i in range(len(text) - least):
        places[text[i : i + least]].append(i)
    found = []
    for j in range(len(query) - least):
        for i in places.get(query[j : j + least], []):
            if text[i - 1] != query[j - 1]:
                length = least
                while text[i + length] == query[j + length]:
                    length += 1
                found.append((i - 1, j - 1, length))
    return found


def occurs_once(part: str, whole: str) -> bool:
    return whole.find(part) == whole.rfind(part)


def naive_matches(
    reference: Records, query: str, least: int, kind: str, strands: list[bool]
) -> list[Match]:
    texts = [normal(text, "#") for _, text in reference]
    joined = "#".join(texts)
    letters = [normal(query, "N"), normal(reverse_complement(query), "N")]
    mems = sorted(
        Match(reverse, at, record, start, length)
        for reverse in strands
        for record, text in enumerate(texts)
        for start, at, length in naive_mems(text, letters[reverse], least)
    )

    def word(match: Match) -> str:
        return letters[match.reverse][match.query :][: match.length]

    def span(match: Match) -> tuple[int, int]:
        start = (
            len(query) - match.query - match.length if match.reverse else match.query
        )
        return start, start + match.length

    if kind == "-maxmatch":
        return mems
    if kind == "-smem":
        spans = set(map(span, mems))
        outer = {
            (a, b)
            for a, b in spans
            if not any(c <= a and b <= d and d - c > b - a for c, d in spans)
        }
        return [match for match in mems if span(match) in outer]
    unique = [match for match in mems if occurs_once(word(match), joined)]
    if kind == "-mumreference":
        return unique
    mums = [
        match for match in unique if occurs_once(word(match), letters[match.reverse])
    ]
    return sorted(mums, key=lambda match: (match.reverse, match.record, match.start))


def line(name: str, start: int, query_start: int, length: int) -> str:
    return f"  {name}  {start + 1:8}  {query_start + 1:8}  {length:8}\n"


def oracle(
    reference: Records, query: Records, least: int, kind: str, strands: list[bool]
) -> str:
    width = max(len(name) for name, _ in reference)
    lines = []
    for title, letters in query:
        matches = naive_matches(reference, letters, least, kind, strands)
        for reverse in strands:
            lines.append(f"> {title} Reverse\n" if reverse else f"> {title}\n")
            lines += [
                line(
                    reference[match.record][0].ljust(width),
                    match.start,
                    match.query,
                    match.length,
                )
                for match in matches
                if match.reverse == reverse
            ]
    return "".join(lines)


class Matches(Case):
    def check(
        self, reference: Records, query: Records, least: int, kind: str = "-maxmatch"
    ) -> None:
        self.write(fasta(reference), fasta(query))
        expected = oracle(reference, query, least, kind, [False, True])
        for threads in 1, 3:
            self.assert_same_text(
                self.mems(f"{kind} -b -l {least} -t {threads}"), expected
            )

    def test_each_kind_at_short_and_long_lengths(self) -> None:
        for least in [1, 2, 3, 5, 8, 12, 13, 19, 20, 21, 37, 50, 100]:
            for kind in KINDS:
                with self.subTest(least=least, kind=kind):
                    self.check(
                        *related(least, 2 + min(least, 20), "NUuRX-.*"), least, kind
                    )

    def test_each_kind_on_one_strand(self) -> None:
        reference, query = related(1, 10)
        self.write(fasta(reference), fasta(query))
        for kind in KINDS:
            for flag, reverse in ("", False), ("-r", True):
                expected = oracle(reference, query, 12, kind, [reverse])
                self.assertIn("\n  ", expected)
                self.assert_same_text(self.mems(f"{kind} {flag} -l 12"), expected)

    def test_an_smem_is_one_over_both_strands(self) -> None:
        read = dna(random.Random(1), 60)
        self.write(
            fasta([("a", read[10:40]), ("b", reverse_complement(read))]),
            fasta([("q", read)]),
        )
        self.assertEqual(self.mems("-smem"), "> q\n" + line("a", 0, 10, 30))
        self.assertEqual(
            self.mems("-smem -b"), "> q\n> q Reverse\n" + line("b", 0, 0, 60)
        )

    def test_long_records_among_short_ones(self) -> None:
        rng = random.Random(2)
        text = dna(rng, 300)
        filler = "N" * (1 << 20)
        query = [
            ("a", text[:50]),
            ("b", filler + text),
            ("c", text + filler),
            ("d", text[100:]),
        ]
        self.write(fasta([("r", text)]), fasta(query))
        matches = [(0, 0, 50), (0, len(filler), 300), (0, 0, 300), (100, 0, 200)]
        expected = "".join(
            f"> {name}\n" + line("r", *match)
            for name, match in zip("abcd", matches, strict=True)
        )
        for threads in 1, 2, 5:
            self.assertEqual(self.mems(f"-t {threads}"), expected)

    def test_a_long_tandem_repeat(self) -> None:
        n, m = 150_000, 200_000
        self.write(fasta([("r", "A" * n)]), fasta([("q", "A" * m)]))
        wanted = [line("r", i, 0, n - i) for i in range(n - 19)]
        wanted += [line("r", 0, j, min(n, m - j)) for j in range(1, m - 19)]
        for threads in 1, 4:
            self.assert_same_text(self.mems(f"-t {threads}"), "> q\n" + "".join(wanted))

    def test_many_short_records(self) -> None:
        text = dna(random.Random(3), 100)
        self.check(
            [("r", text)],
            [(f"q{k}", text[k % 90 :][: k % 50]) for k in range(10_000)],
            12,
        )

    def test_a_position_that_is_wider_than_its_column(self) -> None:
        self.write(b">r\nACGTTGCA\n", b">q\n" + b"N" * 99_999_999 + b"ACGTTGCA\n")
        self.assertEqual(self.mems("-l 8"), "> q\n  r         1  100000000         8\n")

    def test_nothing_to_match(self) -> None:
        self.check([("r", "NNNN")], [("q", "NNNN"), ("e", "")], 1)
        self.check([("r", "ACGT")], [("q", "ACGT")], 2 * sys.maxsize + 1)


class Paf(Case):
    def test_exact_lines(self) -> None:
        lines = [
            "q1 16 1 14 + r1 23 3 16 13 13 255",
            "q1 16 4 14 - longer_name 14 0 10 10 10 255",
            "q2 15 9 15 + longer_name 14 0 6 6 6 255",
            "q2 15 9 15 - r1 23 10 16 6 6 255",
        ]
        for flags in "", "-c -L -F":
            self.assertEqual(
                self.mems(f"--paf -b -l 6 {flags}"),
                "\n".join(lines).replace(" ", "\t") + "\n",
            )

    def test_coordinates_are_on_the_forward_strands(self) -> None:
        reference, query = related(4, 20)
        self.write(fasta(reference), fasta(query))
        for kind in KINDS:
            rows = [
                row.split("\t") for row in self.mems(f"--paf -b {kind}").splitlines()
            ]
            self.assertEqual(len(rows), self.mems(f"-b {kind}").count("\n  "))
            self.assertEqual({row[4] for row in rows}, {"+", "-"})
            for row in rows:
                read, target = (
                    dict(query)[row[0]].upper(),
                    dict(reference)[row[5]].upper(),
                )
                part = read[int(row[2]) : int(row[3])]
                self.assertEqual(
                    part if row[4] == "+" else reverse_complement(part),
                    target[int(row[7]) : int(row[8])],
                )
                self.assertEqual(
                    [int(row[k]) for k in (1, 6, 9, 10)],
                    [len(read), len(target), len(part), len(part)],
                )

    def test_a_cap_lists_some_places_and_counts_all(self) -> None:
        rng = random.Random(5)
        repeat, single = dna(rng, 40), dna(rng, 40)
        copies = [repeat] * 4 + [reverse_complement(repeat)] * 3 + [single]
        self.write(
            fasta([("r", "N".join(copies))]), fasta([("q", f"{repeat}N{single}")])
        )
        # The places on both strands count together only for SMEMs.
        for kind, counts in ("-smem", [7, 7, 1]), ("-maxmatch", [4, 4, 1, 3, 3]):
            every = self.mems(f"{kind} -b --paf").splitlines()
            capped = self.mems(f"{kind} -b --paf --max-places 2").splitlines()
            lines, tags = zip(*(row.split("\tnp:i:") for row in capped), strict=True)
            self.assertEqual(list(map(int, tags)), counts)
            self.assertEqual(list(lines), [row for row in every if row in lines])
            self.assertEqual(
                self.mems(f"{kind} -b --max-places 2").count("\n  "), len(counts)
            )

    def test_an_empty_name_keeps_its_column(self) -> None:
        self.write(b">\nACGTT\n", b">\nACGTT\n")
        self.assertEqual(
            self.attempt("--paf -l5 ref query").output,
            "*\t5\t0\t5\t+\t*\t5\t0\t5\t5\t5\t255\n",
        )
