"""The report of --summary."""

import itertools
import random
import re

from samples import Records, dna, fasta, reverse_complement
from support import Case

Stretch = tuple[str, int, int]


def number(text: str) -> int:
    return int(text.replace(",", ""))


def substituted(bases: str, positions: range) -> str:
    letters = list(bases)
    for at in positions:
        letters[at] = reverse_complement(letters[at])
    return "".join(letters)


def blocks_in(report: str) -> list[tuple[Stretch, Stretch]]:
    """In the query and in the reference, from 0 and without the end."""
    stretch = r"(\w+):([\d,]+)-([\d,]+)"
    rows = re.findall(rf"  {stretch} +(?:same|inverted) +{stretch}\n", report)
    return [
        ((q, number(a) - 1, number(b)), (r, number(c) - 1, number(d)))
        for q, a, b, r, c, d in rows
    ]


def deletions_in(report: str) -> list[Stretch]:
    rows = re.findall(r"([\d,]+) bases deleted +near (\w+):([\d,]+)", report)
    return [(name, number(at), number(at) + number(size)) for size, name, at in rows]


class Summary(Case):
    def report(self, reference: Records, query: Records) -> str:
        self.write(fasta(reference), fasta(query))
        return self.mems("--summary")

    def assert_disjoint(self, stretches: list[Stretch]) -> None:
        for (name, _, end), (other, start, _) in itertools.pairwise(sorted(stretches)):
            self.assertTrue(name != other or end <= start, stretches)

    def test_it_finds_the_changes_that_were_made(self) -> None:
        rng = random.Random(1)
        # No match runs on into a stretch that starts and ends with N.
        a, b, c, d, e = (dna(rng, 3000) for _ in range(5))
        gone, added = (f"N{dna(rng, size - 2)}N" for size in (700, 90))
        inverted = substituted(c, range(100, 2000, 100)) + "NN" + d
        query = (
            substituted(a, range(500, 3000, 1000))
            + b[:1000]
            + "NNN"
            + b[1000:]
            + "N"
            + reverse_complement(inverted[:3000] + added + inverted[3002:])
        )
        self.assertEqual(
            self.report(
                [("one", f"{a}{gone}{b}N{c}NN{d}"), ("two", e)],
                [("x", query), ("y", e.lower().replace("t", "u"))],
            ),
            """\
Reference ref: 15,698 bases in 2 sequences, and 5 unknown
Query query: 15,088 bases in 2 sequences, and 6 unknown

Unique matches (MUMs) of 20 bases or more: 28
Those that line up cover 99.3% of the query and 95.4% of the reference.
Between them lie 22 substitutions, and 1 insertions or deletions of under 50 bases.

Blocks in which the genomes line up: 3
  Query           Strand    Reference
  x:1-6,003       same      one:1-6,700
  x:6,005-12,094  inverted  one:6,702-12,703
  y:1-3,000       same      two:1-3,000

Large insertions and deletions in the query: 2
     700 bases deleted  near one:3,000 of the reference
      88 bases inserted near one:9,701 of the reference
""",
        )

    def test_a_stretch_that_moved_is_not_deleted(self) -> None:
        """Shuffled cassettes, as in the superintegron of Vibrio cholerae."""
        rng = random.Random(2)
        cassettes = [dna(rng, 1000) for _ in range(12)]
        order = [0, 1, 9, 2, 3, 10, 4, 11, 5, 7]
        report = self.report(
            [("r", "N".join(cassettes))], [("q", "N".join(cassettes[k] for k in order))]
        )
        self.assertEqual(deletions_in(report), [("r", 6005, 7006)])
        self.assertIn("cover 100.0% of the query and 83.3% of the reference", report)

    def test_reported_stretches_never_overlap(self) -> None:
        rng = random.Random(3)
        deletions = 0
        for _ in range(150):
            text = dna(rng, 12_000)
            query = []
            for name in "xyz"[: rng.randrange(1, 4)]:
                parts = []
                for _ in range(rng.randrange(1, 5)):
                    start = rng.randrange(11_000)
                    part = text[start : start + rng.randrange(600, 4000)]
                    part = substituted(
                        part, range(50, len(part), rng.randrange(90, 900))
                    )
                    parts.append(rng.choice([part, part, reverse_complement(part)]))
                query.append((name, "".join(parts)))
            report = self.report([("r", text)], query)
            blocks = blocks_in(report)
            self.assertTrue(blocks)
            self.assert_disjoint([in_query for in_query, _ in blocks])
            self.assert_disjoint([in_reference for _, in_reference in blocks])
            self.assert_disjoint(deletions_in(report))
            deletions += len(deletions_in(report))
        self.assertGreater(deletions, 10)

    def test_a_stretch_in_two_query_sequences_goes_to_the_longer_block(self) -> None:
        text = dna(random.Random(4), 9000)
        report = self.report(
            [("r", text)],
            [
                ("x", substituted(text[:5000], range(50, 5000, 100))),
                ("y", substituted(text[3000:], range(99, 5900, 100))),
            ],
        )
        self.assertEqual(
            blocks_in(report),
            [(("x", 0, 3000), ("r", 0, 3000)), (("y", 0, 6000), ("r", 3000, 9000))],
        )

    def test_each_query_file_gets_its_report_on_any_threads(self) -> None:
        text = dna(random.Random(5), 700_000)
        contigs = [(f"c{k}", text[k * 7000 :][:7000]) for k in range(100)]
        report = self.report([("r", text)], contigs)
        self.assertIn("line up: 100, of which these are the largest 10\n", report)
        self.succeed("--save-index index ref")
        self.assertEqual(
            self.succeed("--summary -t 3 --plot plot ref query ref"),
            report + "\n" + self.succeed("--summary ref ref"),
        )
        self.assertIn('class="forward"', (self.folder / "plot").read_text())
        self.assertEqual(
            self.succeed("--summary index query"), report.replace(" ref:", " index:")
        )

    def test_unrelated_genomes(self) -> None:
        report = self.report([("r", "ACGT")], [("q", "NN"), ("e", "A")])
        self.assertRegex(
            report, r"(?s)more: 0\n.* 0.0% .*line up: 0\n\n.*in the query: 0\n\Z"
        )
