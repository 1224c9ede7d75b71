"""The forms in which sequence files come. Run as a program, it writes samples to a folder, to seed the fuzzer."""

import bz2
import gzip
import lzma
import re
import struct
import sys
import zlib
from collections.abc import Callable
from pathlib import Path

from samples import BOM, QUERY, zstandard

Form = Callable[[bytes], bytes]


def records(data: bytes) -> list[tuple[bytes, bytes]]:
    parts = [part.split(b"\n", 1) for part in data.split(b">")[1:]]
    return [(header, letters.replace(b"\n", b"")) for header, letters in parts]


def cut(data: bytes, width: int) -> list[bytes]:
    return [data[at : at + width] for at in range(0, len(data), width)]


def lines(layout: Callable[[bytes], list[bytes]]) -> Form:
    """FASTA whose sequence lines `layout` makes."""
    return lambda data: b"".join(
        b"\n".join([b">" + header, *layout(letters), b""])
        for header, letters in records(data)
    )


def fastq(quality: bytes, width: int = 1000, repeat_header: bool = False) -> Form:
    def record(header: bytes, letters: bytes) -> bytes:
        qualities = (quality * len(letters))[: len(letters)]
        plus = b"+" + header * repeat_header
        return b"\n".join(
            [
                b"@" + header,
                b"\n".join(cut(letters, width)),
                plus,
                b"\n".join(cut(qualities, width)),
                b"",
            ]
        )

    return lambda data: b"".join(record(*parts) for parts in records(data))


def fasta_and_fastq(data: bytes) -> bytes:
    parts = [b">%s\n%s\n" % record for record in records(data)]
    return b"".join(
        part if number % 2 else fastq(b">")(part) for number, part in enumerate(parts)
    )


def genbank(letters: bytes) -> list[bytes]:
    rows = [
        b"%9d %s" % (1 + 10 * k, b" ".join(cut(row.lower(), 5)))
        for k, row in enumerate(cut(letters, 10))
    ]
    return [b"ORIGIN      ", *rows, b"//"]


def embl(letters: bytes) -> list[bytes]:
    return [
        b"     %-12s %d" % (row, 10 * k + len(row))
        for k, row in enumerate(cut(letters, 10))
    ]


def bgzip_block(data: bytes) -> bytes:
    deflated = zlib.compress(data)[2:-4]
    header = b"\x1f\x8b\x08\x04\0\0\0\0\0\xff\x06\0BC\x02\0" + struct.pack(
        "<H", len(deflated) + 25
    )
    return header + deflated + struct.pack("<II", zlib.crc32(data), len(data))


def joined(*packers: Form) -> Form:
    """Several members, of which one is empty."""
    return lambda data: packers[0](data[:15]) + packers[0](b"") + packers[-1](data[15:])


def replacing(old: bytes, new: bytes) -> Form:
    return lambda data: data.replace(old, new)


def encoded(encoding: str, mark: str) -> Form:
    return lambda data: (mark + data.decode()).encode(encoding)


def unchanged(data: bytes) -> bytes:
    return data


# A file takes one form of each of these lists, in this order.
LETTERS: dict[str, Form] = {
    "DNA": unchanged,
    "lower case": lines(lambda letters: [letters.lower()]),
    "RNA": replacing(b"T", b"U"),
    "lower-case RNA": replacing(b"T", b"u"),
    **{f"code {code}": replacing(b"N", code.encode()) for code in "RYSWKMBDHVXrx-.*"},
}
LAYOUTS: dict[str, Form] = {
    "one line": unchanged,
    "one letter a line": lines(lambda letters: cut(letters, 1)),
    "seven letters a line": lines(lambda letters: cut(letters, 7)),
    "spaces and tabs": lines(lambda letters: [b" " + b" \t".join(cut(letters, 3))]),
    "spaces from a web page": lines(
        lambda letters: ["\u00a0\u200b".encode().join(cut(letters, 3))]
    ),
    "space after >": replacing(b">", b"> \t"),
    "indented headers": replacing(b">", b"  >"),
    "joined files with BOMs": replacing(b">", BOM + b">"),
    "comments": lines(
        lambda letters: [b";ACGT > 1", letters[:5] + b" ; ACGT", b"# ACGT", letters[5:]]
    ),
    "GenBank numbers": lines(genbank),
    "EMBL numbers": lines(embl),
    "numbers on both sides": lines(
        lambda letters: [b"1%s %d" % (letters, len(letters))] * bool(letters)
    ),
    "FASTQ": fastq(b"I"),
    "FASTQ with @ qualities": fastq(b"@q"),
    "FASTQ with > qualities": fastq(b">", repeat_header=True),
    "wrapped FASTQ": fastq(b"@>+;#1~!", width=3),
    "FASTA and FASTQ": fasta_and_fastq,
}
SURROUNDINGS: dict[str, Form] = {
    "nothing": unchanged,
    "title": lambda data: (
        "My s\u00e9quences \U0001f9ec, run 3\n=====\n".encode() + data
    ),
    "comment first": lambda data: b";ACGTACGT\n" + data,
    "blank lines": lambda data: b"\n \n" + data.replace(b"\n", b"\n\n"),
    "trailing spaces": replacing(b"\n", b" \t\n"),
    "no final newline": lambda data: re.sub(rb"\n\Z", b"", data),
}
LINE_ENDS: dict[str, Form] = {
    "LF": unchanged,
    "CRLF": replacing(b"\n", b"\r\n"),
    "CR": replacing(b"\n", b"\r"),
}
ENCODINGS: dict[str, Form] = {
    "UTF-8": unchanged,
    "UTF-8 with BOM": encoded("utf-8", "\ufeff"),
    **{
        f"{name} with BOM" if mark else name: encoded(name, mark)
        for name in ("UTF-16LE", "UTF-16BE", "UTF-32LE", "UTF-32BE")
        for mark in ("\ufeff", "")
    },
}
COMPRESSIONS: dict[str, Form] = {
    "plain": unchanged,
    "gzip": gzip.compress,
    "gzip members": joined(gzip.compress),
    "gzip and zeros": lambda data: gzip.compress(data) + bytes(70_000),
    "gzip twice": lambda data: gzip.compress(gzip.compress(data)),
    "bgzip": lambda data: b"".join(map(bgzip_block, [*cut(data, 40), b""])),
    "bzip2": bz2.compress,
    "bzip2 members": joined(bz2.compress),
    "xz": lambda data: lzma.compress(data, preset=0),
    "xz members and zeros": joined(
        lambda data: lzma.compress(data, preset=0) + bytes(8)
    ),
    "Zstandard": zstandard,
    "Zstandard members": joined(zstandard),
    "Zstandard with a long window": lambda data: zstandard(data, "--long=28"),
    "Zstandard after a skippable frame": lambda data: (
        b"\x5a\x2a\x4d\x18\2\0\0\0ab" + zstandard(data)
    ),
    "gzip and bzip2 members": joined(gzip.compress, bz2.compress),
}
STAGES = [LETTERS, LAYOUTS, SURROUNDINGS, LINE_ENDS, ENCODINGS, COMPRESSIONS]

if __name__ == "__main__":
    for number, form in enumerate(form for stage in STAGES for form in stage.values()):
        # The sanitizer takes long to prepare a large window.
        if form is not COMPRESSIONS["Zstandard with a long window"]:
            (Path(sys.argv[1]) / f"form-{number}").write_bytes(form(QUERY)[:2000])
