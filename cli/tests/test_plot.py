"""The dot plot."""

import random
import re
from xml.etree import ElementTree

from samples import EXPECTED, dna, fasta, reverse_complement
from support import Case

SIDE = 720
SVG = "{http://www.w3.org/2000/svg}"


class Plot(Case):
    def plot(self, flags: str = "-b") -> ElementTree.Element:
        self.assertEqual(self.attempt(f"{flags} --plot plot ref query").status, 0)
        return ElementTree.parse(self.folder / "plot").getroot()

    @staticmethod
    def texts(root: ElementTree.Element) -> list[str]:
        return [text.text or "" for text in root.iter(SVG + "text")]

    @staticmethod
    def paths(root: ElementTree.Element, kind: str) -> list[ElementTree.Element]:
        return [path for path in root.iter(SVG + "path") if path.get("class") == kind]

    def pixels(self, root: ElementTree.Element, strand: str) -> set[tuple[int, int]]:
        """From the bottom left corner."""
        found: set[tuple[int, int]] = set()
        for path in self.paths(root, strand):
            x = y = 0
            for move, right, down, length in re.findall(
                r"([Mm])(\d+) (\d+)(?:\.5)?h(\d+)", path.attrib["d"]
            ):
                x, y = (int(right), int(down)) if move == "M" else (x + int(right), y)
                found.update((x + step, SIDE - 1 - y) for step in range(int(length)))
                x += int(length)
        return found

    def test_matches_lie_where_they_should(self) -> None:
        for half in 100, 50_000:
            rng = random.Random(half)
            first, second = dna(rng, half), dna(rng, half)
            self.write(
                fasta([("a", first), ("b", second)]),
                fasta([("c", second), ("d", reverse_complement(first))]),
            )
            root = self.plot("-b -l 40")
            forward, reverse = (
                self.pixels(root, "forward"),
                self.pixels(root, "reverse"),
            )
            self.assertEqual({x for x, _ in forward}, set(range(SIDE // 2, SIDE)))
            self.assertEqual({x for x, _ in reverse}, set(range(SIDE // 2)))
            self.assertLessEqual(max(abs(x - SIDE // 2 - y) for x, y in forward), 1)
            self.assertLessEqual(max(abs(SIDE - 1 - x - y) for x, y in reverse), 1)

    def test_colours_records_and_axes(self) -> None:
        rng = random.Random(1)
        first, second = dna(rng, 1000), dna(rng, 3000)
        self.write(
            fasta([("a", first), ("b", second)]),
            fasta([("c", first), ("d", reverse_complement(second[:1000]))]),
        )
        root = self.plot()
        forward, reverse = (
            {path.get("stroke") for path in self.paths(root, strand)}
            for strand in ("forward", "reverse")
        )
        self.assertEqual(
            (len(forward), len(reverse), len(forward | reverse)), (1, 1, 2)
        )
        self.assertEqual(
            [path.get("d") for path in self.paths(root, "border")],
            ["M180.0 0v720", "M0 360.0h720"],
        )
        wanted = {
            "a",
            "b",
            "c",
            "d",
            "3.5 kb",
            "0.2 kb",
            "ref (4,000 bases in 2 records)",
            "query (2,000 bases in 2 records)",
        }
        self.assertLessEqual(wanted, set(self.texts(root)))

    def test_the_matches_are_printed_too(self) -> None:
        self.assertEqual(self.mems("-b -l 6 --plot plot"), EXPECTED)

    def test_names_stay_text(self) -> None:
        for name, shown in [
            (b"<script>a&b</script>", "<script>a&b</script>"),
            (b"]]>\"'&amp;", "]]>\"'&amp;"),
            ("\u00e9\U0001f9ec".encode(), "\u00e9\U0001f9ec"),
            (
                b"a\x01\xff\xc0\x80b\xed\xa0\x80\xef\xbf\xbf\xc3",
                "a" + "\ufffd" * 4 + "b" + "\ufffd" * 7,
            ),
            (b"<" * 100 + b"end", "<" * 46 + "\u2026" + "<" * 42 + "end"),
        ]:
            self.write(b">%s\nACGT\n" % name, b">%s\nACGT\n" % name)
            root = self.plot()
            self.assertEqual(self.texts(root).count(shown), 2)
            self.assertEqual(
                {node.tag for node in root.iter()},
                {SVG + tag for tag in ("svg", "rect", "g", "path", "text")},
            )

    def test_its_size_is_bounded_for_a_million_matches(self) -> None:
        rng = random.Random(2)
        reference, query = (
            [(f"s{k}", dna(rng, 20)) for k in range(5000)] for _ in range(2)
        )
        self.write(fasta(reference), fasta(query))
        self.assertGreater(self.mems("-b -l 6 --plot plot").count("\n  "), 1_000_000)
        self.assertLess((self.folder / "plot").stat().st_size, 3_000_000)

    def test_threads_draw_the_same_plot(self) -> None:
        rng = random.Random(3)
        text = dna(rng, 5000)
        self.write(
            fasta([("r", text)]),
            fasta([(f"q{k}", text[k % 4900 :][:100]) for k in range(10_000)]),
        )
        self.assertTrue(
            ElementTree.tostring(self.plot("-t 1"))
            == ElementTree.tostring(self.plot("-t 3"))
        )

    def test_nothing_to_draw(self) -> None:
        self.write(b">r\n", b">q\n")
        root = self.plot()
        self.assertEqual(self.paths(root, "forward"), [])
        self.assertIn("ref (0 bases in 1 record)", self.texts(root))
