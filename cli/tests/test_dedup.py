"""`sparsix dedup`: what it cuts, what it leaves alone, and the files that it must not harm."""

import bz2
import gzip
import json
import lzma
import subprocess
from collections.abc import Callable

from corpora import CommandCase, documents, repeated
from support import SPARSIX

PASSAGE = b"a passage that comes twice"
FIRST = b'{"text":"%s"}\n' % PASSAGE


def whole_letters(text: str, ranges: list[list[int]]) -> list[list[int]]:
    bounds = [len(text[:at].encode()) for at in range(len(text) + 1)]
    inside = ([at for at in bounds if start <= at <= end] for start, end in ranges)
    return [[some[0], some[-1]] for some in inside if len(some) > 1]


def zstd(*flags: str) -> Callable[[bytes], bytes]:
    return lambda data: (
        subprocess.run(
            ["zstd", *flags], input=data, capture_output=True, check=True
        ).stdout
    )


class Dedup(CommandCase):
    def dedup(self, content: bytes, flags: str = "") -> bytes:
        self.put("in", content)
        result = self.sparsix(f"dedup -l 20 -o out {flags} in")
        self.assertEqual(result.status, 0, result.errors)
        return (self.folder / "out/in").read_bytes()

    def test_the_other_file_can_have_its_own_field(self) -> None:
        self.put("other", b'{"question":"%s"}\n' % PASSAGE)
        kept = b'{"text":"stays","question":"%s"}\n' % PASSAGE
        self.assertEqual(self.dedup(FIRST + kept, "--against other"), FIRST + kept)
        flags = "--against other --against-field question"
        self.assertEqual(self.dedup(FIRST + kept, flags), kept)
        listed = self.sparsix(f"repeats -l 20 {flags} in").output
        self.assertEqual(listed, f"1\t0\t{len(PASSAGE)}\n")
        self.assert_refused(
            "dedup -l 9 -o out --against-field a in", "needs --against", 2
        )

    def test_each_mode_across_files(self) -> None:
        texts = documents(0, 150)
        parts = {"a": range(70), "b": range(70, 150), "other": range(80, 84)}

        def line(at: int, text: str, added: str = "") -> str:
            fields = json.dumps(
                {"id": at, "text": text, "n": [1.50]}, ensure_ascii=at % 2 == 0
            )
            return fields[:-1] + added + "}\n"

        for name, part in parts.items():
            self.put(name, "".join(line(at, texts[at]) for at in part).encode())
        encoded = [text.encode() for text in texts]
        for mode in "", "--all-copies", "--against other":
            for length in 3, 20:
                found = repeated(
                    encoded,
                    length,
                    not mode,
                    encoded[80:84] if "other" in mode else None,
                )
                cut, annotated = [], []
                for at, text in enumerate(texts):
                    ranges, rest = (
                        whole_letters(text, found[at]),
                        bytearray(encoded[at]),
                    )
                    for start, end in reversed(ranges):
                        del rest[start:end]
                    cut.append(line(at, rest.decode()) if rest or not text else "")
                    annotated.append(
                        line(at, text, f',"repeats":{ranges}'.replace(" ", ""))
                    )
                self.assertIn("", cut)
                for flag, lines in ("", cut), ("--annotate", annotated):
                    result = self.sparsix(f"dedup -l {length} -o out {mode} {flag} a b")
                    self.assertEqual(result.status, 0, result.errors)
                    for name in "ab":
                        written = (self.folder / "out" / name).read_bytes().decode()
                        self.assert_same_text(
                            written, "".join(lines[at] for at in parts[name])
                        )

    def test_all_else_stays_byte_for_byte(self) -> None:
        deep = b"[" * 100_000 + b"]" * 100_000
        lines = [
            b'\xef\xbb\xbf { "n" : 1e999, "te\\u0078t" : "1\\/\\ud800%s" } \r\n',
            b"\r\n  \n",
            b'{"text":null}\n{"meta":{"text":"%s"}}\n' % PASSAGE,
            b'\xef\xbb\xbf{"\\udc00":%s,"text":"\\uDC00\\u0032%%s\\uD83D\\uDE00\\b"}\r\n'
            % deep,
            b'{"text":"3%s\\ud800\\ud800"}',
        ]
        escaped = PASSAGE.replace(b"a", b"\\u0061")
        before = [
            lines[0] % PASSAGE,
            *lines[1:3],
            lines[3] % escaped,
            lines[4] % PASSAGE,
        ]
        after = [*before[:3], lines[3] % b"", lines[4] % b""]
        self.assertEqual(self.dedup(b"".join(before)), b"".join(after))
        self.assertEqual(
            self.sparsix("dedup -l 20 -o out in").errors,
            "sparsix: cut 52 of 99 bytes (52.53%) in 2 ranges, and dropped 0 of 3 documents; 2 lines without a text\n",
        )
        self.assertEqual(self.dedup(b""), b"")

    def test_a_wrong_field_gets_a_warning(self) -> None:
        self.assertEqual(self.dedup(2 * FIRST, "--field body"), 2 * FIRST)
        self.assertIn(
            "no line has a text",
            self.sparsix("dedup -l 9 -o out --field body in").errors,
        )

    def test_output_is_compressed_alike(self) -> None:
        # This line fills more than one frame of xz or Zstandard.
        long = b'{"x":"%s"}\n' % (b"0123456789" * 1_700_000)
        codecs: list[
            tuple[Callable[[bytes], bytes], Callable[[bytes], bytes], bytes]
        ] = [
            (gzip.compress, gzip.decompress, b""),
            (bz2.compress, bz2.decompress, b""),
            (lambda data: lzma.compress(data, preset=0), lzma.decompress, long),
            (zstd(), zstd("-d"), long),
        ]
        for compress, decompress, more in codecs:
            written = self.dedup(compress(FIRST + more + FIRST))
            self.assertTrue(decompress(written) == FIRST + more)
            nothing = self.dedup(compress(2 * FIRST), "--all-copies")
            self.assertEqual(
                (nothing[:2], decompress(nothing)), (compress(b"")[:2], b"")
            )

    def test_bad_input_names_its_line_and_writes_nothing(self) -> None:
        self.put("good", FIRST)
        for bad, cause in [
            (b'{"text":"a",}', "bad JSON at column 13: trailing comma"),
            (b'{"text":"a"} {}', "bad JSON at column 14: trailing characters"),
            (b'{"text":"a\\x"}', "bad JSON at column 12: invalid escape"),
            (b'{"text":"a\\u12"}  ', "bad JSON"),
            (b'{"text":"a\n"}', "bad JSON: the line ends inside its object"),
            (b'{"text":"caf\xe9"}', "the text is not UTF-8"),
            (b'{"n":NaN}', "bad JSON at column 6: JSON has no NaN"),
            (b'{"n":-Infinity}', "bad JSON at column 7: JSON has no NaN"),
            (b"{}\r{}\r", "the lines end in CR alone"),
            (b'{"text":5}', "the field 'text' is neither a string nor null"),
            (b'{"text":"a","text":"b"}', "the field 'text' appears twice"),
            (b'{"repeats":1}', "the line has a field 'repeats' already"),
            (b'["text"]', "the line does not start with '{'"),
            ("{}".encode("utf-16"), "this is UTF-16"),
        ]:
            self.put("bad", FIRST + bad)
            self.assert_refused(
                "dedup -l 9 --annotate -o out good bad", f"bad:2: {cause}"
            )
        self.put("bad", gzip.compress(FIRST)[:-4])
        self.assert_refused("dedup -l 9 -o out good bad", "bad:2: truncated gzip data")
        self.assertEqual(list((self.folder / "out").iterdir()), [])

    def test_no_input_is_overwritten(self) -> None:
        for name in "in", "twin/in":
            self.put(name, 2 * FIRST)
        for folder in "soft", "hard":
            (self.folder / folder).mkdir()
        (self.folder / "soft/in").symlink_to("../in")
        (self.folder / "hard/in").hardlink_to(self.folder / "in")
        for flags in ".", "new/..", "soft", "hard", "twin --against twin/in":
            self.assert_refused(
                f"dedup -l 9 -o {flags} in", "will not overwrite the input"
            )
        self.assert_refused("dedup -l 9 -o out in twin/in", "have one name")
        self.assert_refused("dedup -l 9 -o out -", "must be a regular file")
        self.assert_refused("dedup -l 9 -o in in", "cannot make the folder")
        self.assert_refused("dedup -l 9 in", "-o is missing", 2)
        for name in "in", "twin/in":
            self.assertEqual((self.folder / name).read_bytes(), 2 * FIRST)

    def test_a_failed_write_leaves_the_earlier_file(self) -> None:
        self.put("in", FIRST + b'{"x":"%s"}\n' % (b"x" * 1_000_000))
        self.put("out/in", b"earlier")
        result = self.call(
            "sh", "-c", 'ulimit -f 8; exec "$0" dedup -l 9 -o out in', SPARSIX
        )
        self.assertEqual(
            result, (1, "", "sparsix: out/in: cannot write: File too large\n")
        )
        self.assertEqual(
            [path.read_bytes() for path in (self.folder / "out").iterdir()],
            [b"earlier"],
        )
