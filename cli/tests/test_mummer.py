"""The output against that of Debian's mummer, and as input of MUMmer's other programs."""

import itertools
import os
import random
import re
import shutil
import unittest
from pathlib import Path

from samples import Records, dna, fasta, related, reverse_complement
from support import PROGRAM, SPARSIX, Case, blocks


def in_any_order(
    output: str, lines_of_a_match: int
) -> list[tuple[str, list[list[str]]]]:
    return [
        (
            title,
            sorted(
                lines[at : at + lines_of_a_match]
                for at in range(0, len(lines), lines_of_a_match)
            ),
        )
        for title, lines in blocks(output)
    ]


def proteins(seed: int) -> tuple[Records, Records]:
    rng = random.Random(seed)
    source = "".join(rng.choices("ACDEFGHIKLMNPQRSTVWYXBZUOJ*-?", k=300))

    def records(letter: str) -> Records:
        starts = [[rng.randrange(300) for _ in range(4)] for _ in range(3)]
        return [
            (f"{letter}{k}", "".join(source[at : at + 40] for at in row))
            for k, row in enumerate(starts)
        ]

    return records("r"), records("q")


@unittest.skipUnless(shutil.which("mummer"), "mummer is not installed")
class Mummer(Case):
    def theirs(self, arguments: str) -> str:
        status, output, _ = self.call("mummer", *arguments.split())
        self.assertEqual(status, 0)
        return output

    def compare(self, flags: str, files: str = "ref query") -> str:
        expected = self.theirs(f"{flags} {files}")
        status, output, _ = self.attempt(f"--mummer {flags} {files}")
        self.assertEqual(status, 0)
        if "-maxmatch" in flags:
            lines = 2 if "-s" in flags.split() else 1
            self.assertTrue(
                in_any_order(output, lines) == in_any_order(expected, lines)
            )
        else:
            self.assert_same_text(output, expected)
        return output

    def test_every_combination_of_flags(self) -> None:
        plain = related(1, 8, "")
        coded = related(2, 12, "NNRYKMSWBDHVUX-*")
        inputs = [
            plain,
            coded,
            ([("only", "".join(text for _, text in coded[0]))], coded[1]),
            (
                related(2, 12, "")[0][:1] + plain[0],
                [(name, text.replace("t", "u")) for name, text in plain[1]],
            ),
            proteins(3),
        ]
        kinds = ["", "-mum", "-mumreference", "-mumcand", "-maxmatch"]
        strands = ["", "-b", "-r", "-b -c", "-r -c"]
        switches = [["", flag] for flag in ("-n", "-F", "-s", "-L")]
        rng = random.Random(4)
        with_matches = 0
        for flags in itertools.product(kinds, strands, *switches):
            number = rng.randrange(len(inputs))
            self.write(*map(fasta, inputs[number]))
            arguments = " ".join([*flags, rng.choice(["", "-l 5", "-l 9", "-l 30"])])
            with self.subTest(arguments, input=number):
                with_matches += "\n " in self.compare(arguments)
        self.assertGreater(with_matches, 250)

    def test_the_shortest_lengths(self) -> None:
        rng = random.Random(5)
        for _ in range(100):
            letters = rng.choice(["AC", "ACGT", "ACGTN", "ACDEFGHIKLMNU"])
            reference, query = (
                [
                    (f"s{k}", "".join(rng.choices(letters, k=rng.randrange(1, 9))))
                    for k in range(rng.randrange(1, 3))
                ]
                for _ in range(2)
            )
            self.write(fasta(reference), fasta(query))
            flags = f"{rng.choice(['', '-mum', '-maxmatch'])} {rng.choice(['', '-n'])} -b -l {rng.choice([1, 1, 2])}"
            with self.subTest(flags, reference=reference, query=query):
                self.compare(flags)

    def test_several_query_files(self) -> None:
        self.assertEqual(
            self.compare("-mum -b -l 6", "ref query ref query").count("> q1\n"), 2
        )

    def test_a_header_that_does_not_start_its_line(self) -> None:
        self.write(b">a\nACGTTGCA>b\nGGATCCAT", b">c\nGGATCCAT>d\nACGTTGCA")
        self.assertEqual(self.compare("-l 8").count("\n  "), 2)

    def test_our_defaults_are_maxmatch_n_and_four_columns(self) -> None:
        reference, query = related(6, 30)
        self.write(fasta([("r", "".join(text for _, text in reference))]), fasta(query))
        expected = self.theirs("-maxmatch -n -F -b ref query")
        self.assertIn("\n  r", expected)
        self.assertTrue(in_any_order(self.mems("-b"), 1) == in_any_order(expected, 1))

    def test_a_link_named_mummer(self) -> None:
        (self.folder / "mummer").symlink_to(PROGRAM)
        self.write(*map(fasta, proteins(7)))
        expected = self.theirs("-l 8 ref query")
        self.assertIn("\n  r", expected)
        self.assertEqual(
            self.call("./mummer", "-l", "8", "ref", "query"), (0, expected, "")
        )

    def write_genomes(self) -> None:
        """The query has a substitution, and then an inversion."""
        text = dna(random.Random(8), 3000)
        self.write(
            fasta([("r", text)]),
            fasta(
                [
                    (
                        "q",
                        text[:999]
                        + "N"
                        + text[1000:2000]
                        + "N"
                        + reverse_complement(text[2000:]),
                    )
                ]
            ),
        )

    def test_mgaps_reads_our_output(self) -> None:
        self.write_genomes()
        status, clusters, _ = self.call(
            "mgaps", piped=self.mems("--mummer -b -n").encode()
        )
        self.assertEqual(status, 0)
        self.assertEqual(
            [row.split()[:3] for row in clusters.splitlines()],
            [
                [">", "q"],
                ["1", "1", "999"],
                ["1001", "1001", "1000"],
                [">", "q", "Reverse"],
                ["2001", "1", "1000"],
            ],
        )

    def test_mummerplot_reads_our_output(self) -> None:
        self.write_genomes()
        for flags in "--mummer", "-L":
            (self.folder / "mums").write_text(self.mems(f"{flags} -mum -b -c"))
            # It writes its points before it calls gnuplot, which need not be installed.
            self.call("mummerplot", "--postscript", "--prefix", "plot", "mums")
            points = []
            for name in "plot.fplot", "plot.rplot":
                rows = [
                    row.split() for row in (self.folder / name).read_text().splitlines()
                ]
                points.append(
                    [
                        (int(row[0]), int(row[1]))
                        for row in rows
                        if row and row[0] not in ("#--", "0")
                    ]
                )
                (self.folder / name).unlink()
            self.assertEqual(
                points,
                [
                    [(1, 1), (999, 999), (1001, 1001), (2000, 2000)],
                    [(2001, 3001), (3000, 2002)],
                ],
            )

    def test_the_manual_s_copies_of_nucmer_and_promer_reach_us(self) -> None:
        manual = (Path(__file__).parents[2] / "docs/mems.md").read_text()
        blocks_of_sh = re.findall(r"(?s)```sh\n(.*?)```", manual)
        (recipe,) = (block for block in blocks_of_sh if "nucmer" in block)
        path = os.pathsep.join([str(Path(SPARSIX).parent), os.environ["PATH"]])
        at_home = ["env", f"HOME={self.folder}", f"PATH={path}"]
        self.assertEqual(self.call(*at_home, "sh", "-ec", recipe), (0, "", ""))
        self.write_genomes()

        def alignments(script: str, kind: str) -> str | None:
            status = self.call(*at_home, script, kind, "ref", "query").status
            return (self.folder / "out.delta").read_text() if status == 0 else None

        scripts = "nucmer", "promer"
        for script, kind in itertools.product(
            scripts, ["--mum", "--mumreference", "--maxmatch"]
        ):
            expected = alignments(script, kind)
            self.assertIn(">r q", expected or "")
            self.assertEqual(alignments(f"bin/{script}.sparsix", kind), expected)
        # The copies do call the link.
        (self.folder / "bin/mummer").unlink()
        for script in scripts:
            self.assertIsNone(alignments(f"bin/{script}.sparsix", "--mum"))
