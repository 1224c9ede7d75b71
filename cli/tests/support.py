"""Runs sparsix-mems for its tests. The environment variable SPARSIX_MEMS names the program, and sparsix lies beside it."""

import os
import re
import shutil
import subprocess
import tempfile
import unittest
from pathlib import Path
from typing import NamedTuple

from samples import QUERY, REFERENCE

PROGRAM = str(Path(os.environ["SPARSIX_MEMS"]).resolve())
SPARSIX = str(Path(PROGRAM).with_name("sparsix"))


class Result(NamedTuple):
    status: int
    output: str
    errors: str


def blocks(output: str) -> list[tuple[str, list[str]]]:
    """Each header with its lines."""
    parts = [part.splitlines(keepends=True) for part in re.split("(?m)^(?=>)", output)]
    return [(lines[0], lines[1:]) for lines in parts if lines]


class Case(unittest.TestCase):
    """Runs programs in a folder of its own, which starts with the files `ref` and `query`."""

    def setUp(self) -> None:
        self.folder = Path(tempfile.mkdtemp())
        self.addCleanup(shutil.rmtree, self.folder)
        self.write(REFERENCE, QUERY)

    def write(self, reference: bytes, query: bytes) -> None:
        (self.folder / "ref").write_bytes(reference)
        (self.folder / "query").write_bytes(query)

    def files(self) -> set[str]:
        return {path.name for path in self.folder.iterdir()}

    def call(self, *command: str, piped: bytes = b"") -> Result:
        done = subprocess.run(
            command, cwd=self.folder, input=piped, capture_output=True, check=False
        )
        return Result(
            done.returncode,
            done.stdout.decode(errors="replace"),
            done.stderr.decode(errors="replace"),
        )

    def attempt(self, arguments: str, piped: bytes = b"") -> Result:
        return self.call(PROGRAM, *arguments.split(), piped=piped)

    def succeed(self, arguments: str, piped: bytes = b"") -> str:
        """The output of a run that must have nothing to complain of."""
        status, output, errors = self.attempt(arguments, piped)
        self.assertEqual((status, errors), (0, ""))
        return output

    def mems(self, flags: str = "") -> str:
        return self.succeed(f"{flags} ref query")

    def assert_fails(self, arguments: str, message: str, piped: bytes = b"") -> None:
        self.assertEqual(
            self.attempt(arguments, piped), (1, "", f"sparsix-mems: {message}\n")
        )

    def assert_same_text(self, found: str, expected: str) -> None:
        """Names the first difference; unittest would take minutes to list them all."""
        pairs = zip(found.splitlines(), expected.splitlines(), strict=False)
        for number, (line, wanted) in enumerate(pairs, 1):
            if line != wanted:
                self.assertEqual(line, wanted, f"line {number}")
        self.assertEqual(len(found), len(expected))
