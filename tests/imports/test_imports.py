"""Plants each kind of fault in a small project, to show that the check of imports can fail."""

import subprocess
import sys
import tempfile
import unittest
from pathlib import Path

SOUND = {
    "docs/contributing.md": "#\n## The floors\n| `high` | |\n| `low` | |\n## More\n| `other` | |\n",
    "src/lib.rs": "mod high;\nmod low;\npub use high::High;\n",
    "src/high.rs": "use crate::low::A;\npub struct High(A);\n",
    "src/low/mod.rs": "mod a;\nmod b;\nmod c;\npub use a::A;\npub(crate) use c::C;\nstruct Low;\n",
    "src/low/a.rs": "use super::{Low, b::{self, B as Other}};\npub struct A(Other, Low);\n",
    "src/low/b.rs": "use super::C;\npub struct B(C);\n",
    "src/low/c.rs": "use std::fmt;\npub struct C;\n",
    "cli/src/lib.rs": "mod flags;\nfn run() { flags::parse() }\n",
    "cli/src/flags.rs": "pub fn parse() {}\n",
}


def faults_with(file: str, added: str) -> str:
    """What the check says after code is added to one file of the sound project."""
    with tempfile.TemporaryDirectory() as root:
        for name, content in {**SOUND, file: SOUND.get(file, "") + added}.items():
            Path(root, name).parent.mkdir(parents=True, exist_ok=True)
            Path(root, name).write_text(content)
        check = [
            sys.executable,
            "-B",
            str(Path(__file__).resolve().with_name("imports.py")),
        ]
        done = subprocess.run(
            check, cwd=root, capture_output=True, text=True, check=False
        )
    assert (done.returncode != 0) == bool(done.stderr)
    return done.stderr


class Imports(unittest.TestCase):
    def test_comments_strings_and_unit_tests_import_nothing(self) -> None:
        for added in [
            "/// See [`crate::High`].\n",
            'const QUOTE: char = \'"\';\nconst TEXT: &str = "use crate::High;";\n',
            "#[cfg(test)]\nmod tests {\n    use crate::High;\n}\n",
        ]:
            self.assertEqual(faults_with("src/low/c.rs", added), "")

    def test_a_circle_of_three_files_through_re_exports(self) -> None:
        for added in ["use super::A;", "use super::a::*;", "fn f(_: crate::low::A) {}"]:
            faults = faults_with("src/low/c.rs", added)
            self.assertRegex(
                faults, r"^a circle of imports: (src/low/[abc].rs( -> )?){4}\n$"
            )
            self.assertIn("src/low/c.rs -> src/low/a.rs", faults)

    def test_a_circle_through_a_re_export_that_its_file_uses(self) -> None:
        self.assertIn("a circle", faults_with("src/low/mod.rs", "fn f(_: A) {}"))

    def test_a_module_inside_a_file_is_a_part_of_it(self) -> None:
        self.assertEqual(
            faults_with("src/low/c.rs", "mod inner {\n    use super::C;\n}\n"), ""
        )
        added = "mod inner {\n    use super::super::A;\n}\n"
        self.assertIn("a circle", faults_with("src/low/c.rs", added))

    def test_a_circle_in_the_program(self) -> None:
        self.assertIn("a circle", faults_with("cli/src/flags.rs", "use crate::run;"))

    def test_an_import_from_a_higher_floor(self) -> None:
        for added in [
            "use crate::high::High;",
            "use crate::{High, low};",
            "use super::super::high;",
            "macro_rules! m { () => { $crate::high::High } }",
        ]:
            faults = faults_with("src/low/c.rs", added)
            self.assertIn(
                "src/low/c.rs imports from a higher floor: src/high.rs", faults
            )

    def test_a_module_that_the_table_lacks(self) -> None:
        self.assertIn("`other` must be both", faults_with("src/other.rs", ""))


if __name__ == "__main__":
    unittest.main()
