"""`sparsix repeats` on plain bytes, JSON Lines and FASTA."""

import gzip
import json
import random

from corpora import CommandCase, documents, repeated

MODES = {"": False, "--keep-first": True, "--against other": False}


def reverse_complement(bases: bytes) -> bytes:
    return bases.translate(bytes.maketrans(b"ACGT", b"TGCA"))[::-1]


class Repeats(CommandCase):
    def check_modes(
        self,
        flags: str,
        texts: list[bytes],
        others: list[bytes],
        line: str,
        head: str = "",
    ) -> None:
        """`line` is the format of a range, from the number of its text, its start and its end."""
        name = (lambda w: min(w, reverse_complement(w))) if "seq" in line else bytes
        for mode, keep_first in MODES.items():
            for length in (9, 20):
                found = repeated(
                    texts,
                    length,
                    keep_first,
                    others if "against" in mode else None,
                    name,
                )
                lines = [
                    line.format(at, *one)
                    for at, ranges in enumerate(found, 1)
                    for one in ranges
                ]
                result = self.sparsix(f"repeats -l {length} -t 2 {mode} {flags} file")
                self.assertGreater(len(lines), 1)
                self.assertEqual(
                    (result.status, result.output),
                    (0, head + "".join(lines)),
                    result.errors,
                )

    def test_plain_bytes(self) -> None:
        text = "".join(documents(0, 100)).encode()
        other = text[300:400] + text[-500:-300]
        self.put("file", text)
        self.put("other", other)
        self.check_modes("--collect", [text], [other], "{1} {2}\n", "out\n")

    def test_json_lines(self) -> None:
        texts = documents(1, 100)
        for name, part in ("file", texts), ("other", texts[50:55]):
            lines = "".join(json.dumps({"body": text}) + "\n" for text in part)
            self.put(name, gzip.compress(lines.encode()))
        encoded = [text.encode() for text in texts]
        self.check_modes("--field body", encoded, encoded[50:55], "{}\t{}\t{}\n")

    def test_fasta_on_both_strands(self) -> None:
        rng = random.Random(2)
        a, b, c, d = (bytes(rng.choices(b"ACGT", k=60)) for _ in range(4))
        texts = [a + b, b"", c + reverse_complement(a), d + reverse_complement(d) + b]
        self.put(
            "file", b"".join(b">seq%d x\n%s\n" % pair for pair in enumerate(texts, 1))
        )
        self.put("other", b">o\n" + reverse_complement(b).lower())
        self.check_modes("", texts, [reverse_complement(b)], "seq{}\t{}\t{}\n")

    def test_pipes_and_summaries(self) -> None:
        cover = "sparsix: repeats cover"
        for flags, piped, output, summary in [
            (
                "--collect",
                b"abracadabra",
                "out\n0 4\n7 11\n",
                "8 of 11 bytes (72.73%) in 2 ranges",
            ),
            ("--collect", b"", "out\n", "0 of 0 bytes (0.00%) in 0 ranges"),
            (
                "",
                gzip.compress(b">s\nNNNNNAAAAA"),
                "s\t5\t10\n",
                "5 of 10 bases (50.00%) in 1 range",
            ),
            (
                "",
                b'{}\n\n{"text":"aaaaa"}',
                "3\t0\t5\n",
                "5 of 5 bytes (100.00%) in 1 range; 1 line without a text",
            ),
        ]:
            result = self.sparsix(f"repeats -l 4 {flags} -", piped)
            self.assertEqual(result, (0, output, f"{cover} {summary}\n"))

    def test_refusals(self) -> None:
        self.put("prose", b"Some words, which are no sequence.\n")
        self.put("protein", b">p\nMKVLEFILQ\n")
        self.assert_refused("repeats ref", "-l is missing", 2)
        self.assert_refused("repeats -l 9 ref query", "needs one file", 2)
        self.assert_refused(
            "repeats -l 9 --keep-first --against ref ref", "exclude each other", 2
        )
        self.assert_refused("repeats -l 9 --against absent ref", "absent: cannot open")
        self.assert_refused("repeats -l 9 prose", "--collect reads any file")
        self.assert_refused("repeats -l 9 protein", "nucleotide code; --collect reads")
        self.assert_refused(
            "repeats -l 9 --collect --memory 1M ref", "needs at least 17M"
        )
        self.assertEqual(
            self.sparsix("repeats -l 9 --collect --memory 17M ref").status, 0
        )
