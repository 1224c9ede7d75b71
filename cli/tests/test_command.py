"""The command line, progress, and the memory for many reads."""

import gzip
import os
import pty
import random
import re
import select
import subprocess
import sys
import unittest
from pathlib import Path

from samples import EXPECTED, QUERY, REFERENCE, dna, fasta
from support import PROGRAM, SPARSIX, Case

# Only a failing test waits this long.
PATIENCE = 60


class Command(Case):
    def test_ways_to_write_options(self) -> None:
        for arguments in [
            "-b -l6 -t2 ref query",
            "ref -l 6 -t 0 -b -b -- query",
            "-l 9 -l=6 -b --maxmatch -n -F ref query",
            "-b -l 6 -t 100000 ref query",
            "-maxmatch -b -l 6 -k 3 -threads 3 -qthreads=2 -skip 2 -kmer 5 -suflink 0 -child 1 ref query",
            "-b -l 6 -max-chunk 1000 ref query",
        ]:
            self.assertEqual(self.succeed(arguments), EXPECTED, arguments)

    def test_a_file_whose_name_starts_with_a_dash(self) -> None:
        (self.folder / "query").rename(self.folder / "-b")
        self.assertEqual(self.succeed("-b -l 6 -- ref -b"), EXPECTED)

    def test_several_queries(self) -> None:
        self.assertEqual(
            self.succeed("-b -l 6 ref query /dev/stdin query", QUERY), EXPECTED * 3
        )

    def test_a_query_file_without_records_gets_a_warning(self) -> None:
        for data in b"", b"\n", gzip.compress(b""):
            (self.folder / "empty").write_bytes(data)
            for files in "empty query", "query empty", "-t 2 empty query", "empty":
                status, output, errors = self.attempt(f"-b -l 6 ref {files}")
                self.assertEqual((status, output), (0, EXPECTED * ("query" in files)))
                self.assertRegex(
                    errors, r"\Asparsix-mems: warning: empty: no record.*\n\Z"
                )

    def test_forward_positions_without_a_reverse_strand(self) -> None:
        self.assertEqual(self.mems("-c -l 6"), self.mems("-l 6"))

    def test_sparsix_has_it_as_a_command(self) -> None:
        arguments = ["-b", "-l6", "ref", "query"]
        self.assertEqual(self.call(SPARSIX, "mems", *arguments), (0, EXPECTED, ""))
        self.assertEqual(
            self.call(SPARSIX, "mems", "ref", "gone"),
            (1, "", "sparsix: gone: cannot open: No such file or directory\n"),
        )
        self.assertIn("\n  mems ", self.call(SPARSIX, "--help").output)
        self.assertEqual(
            self.call(SPARSIX, "mems", "-h").output,
            self.succeed("-h").replace("sparsix-mems", "sparsix mems"),
        )
        for words, message in (
            ([], "no command was given"),
            (["x"], "unknown command x"),
        ):
            status, _, errors = self.call(SPARSIX, *words)
            self.assertEqual(
                (status, errors.split("\n")[0]), (2, f"sparsix: {message}")
            )
        for name, flags in ("sparsix-mems", ""), ("mummer", "--mummer"):
            (self.folder / name).symlink_to(SPARSIX)
            self.assertEqual(
                self.call(f"./{name}", *arguments).output, self.mems(f"{flags} -b -l6")
            )

    @unittest.skipUnless(sys.platform == "linux", "other systems refuse such names")
    def test_paths_that_are_not_utf_8(self) -> None:
        name = os.fsdecode(b"\xff")
        (self.folder / "query").rename(self.folder / name)
        self.assertEqual(self.succeed(f"-b -l6 --plot={name}2 ref {name}"), EXPECTED)
        self.assertIn(name + "2", self.files())

    @unittest.skipUnless(sys.platform == "linux", "it needs /proc and taskset")
    def test_all_cores_are_those_of_the_affinity_mask(self) -> None:
        core = str(min(os.sched_getaffinity(0)))
        os.mkfifo(self.folder / "pipe")
        for flag, threads in ("-t0", 1), ("-t2", 2):
            # The run opens the pipe once all its threads have started.
            command = ["taskset", "-c", core, PROGRAM, flag, "ref", "pipe"]
            with (
                subprocess.Popen(
                    command, cwd=self.folder, stderr=subprocess.DEVNULL
                ) as process,
                (self.folder / "pipe").open("wb"),
            ):
                self.assertEqual(len(os.listdir(f"/proc/{process.pid}/task")), threads)

    def test_version(self) -> None:
        self.assertRegex(self.succeed("--version"), r"\Asparsix-mems \d+\.\d+\.\d+\n\Z")

    def test_the_examples_in_the_help_run(self) -> None:
        text = self.succeed("--help")
        self.assertEqual([self.succeed("-h"), self.succeed("-help")], [text, text])
        (self.folder / "sparsix-mems").symlink_to(PROGRAM)
        for name in set(re.findall(r"\S+\.f[aq]\S*", text)):
            (self.folder / name).write_bytes(REFERENCE)
        examples = text.split("Examples:\n")[1].splitlines()
        self.assertGreater(len(examples), 2)
        for example in examples:
            status, _, errors = self.call("sh", "-c", "./" + example.strip())
            self.assertEqual((status, errors), (0, ""), example)

    def test_bad_arguments(self) -> None:
        for arguments, message in [
            ("", "no reference file was given"),
            ("ref", "no query file was given"),
            ("--save-index i --plot p ref", "no query file was given"),
            ("- -", "standard input can be read only once"),
            ("-large ref query", "unknown option -large"),
            ("--paf=1 ref query", "unknown option --paf=1"),
            ("ref query -l", "-l needs a value"),
            ("-l 0 ref query", "-l needs a whole number from 1 up, not '0'"),
            ("-l2.5 ref query", "-l needs a whole number from 1 up, not '2.5'"),
            ("-t -1 ref query", "-t needs a whole number from 0 up, not '-1'"),
            ("-k ref query", "-k needs a whole number from 0 up, not 'ref'"),
            (f"-l {10**20} ref query", f"-l {10**20} is too large"),
            ("-mum -maxmatch ref query", "-mum and -maxmatch exclude each other"),
            ("-b -r ref query", "-b and -r exclude each other"),
            ("--summary -smem ref query", "--summary and -smem exclude each other"),
            ("--summary --paf ref query", "--summary and --paf exclude each other"),
            ("--summary --save-index i ref", "no query file was given"),
            (
                "--max-places 0 ref query",
                "--max-places needs a whole number from 1 up, not '0'",
            ),
            ("-s --paf ref query", "-s and --paf exclude each other"),
            ("--plot -b ref query", "--plot needs the name of a file, not '-b'"),
            *(
                (
                    f"--plot x.{suffix} ref query",
                    f"--plot writes SVG, not .{suffix}; name a file that ends in .svg, and convert that",
                )
                for suffix in ("png", "PDF", "jpeg", "svgz")
            ),
            (
                "--plot x --save-index x ref query",
                "the index and the plot need different files",
            ),
        ]:
            status, output, errors = self.attempt(arguments)
            self.assertEqual((status, output), (2, ""))
            self.assertTrue(
                errors.startswith(f"sparsix-mems: {message}\nusage: "), errors
            )

    def test_progress_shows_on_a_terminal_and_is_erased(self) -> None:
        screen, terminal = pty.openpty()
        self.addCleanup(os.close, screen)
        self.addCleanup(os.close, terminal)

        def read_until(pattern: bytes) -> None:
            shown = b""
            while not re.search(pattern, shown):
                self.assertTrue(select.select([screen], [], [], PATIENCE)[0], shown)
                shown += os.read(screen, 1000)

        command = [PROGRAM, "-b", "-l6", "-", "query"]
        with subprocess.Popen(
            command,
            cwd=self.folder,
            stdin=subprocess.PIPE,
            stdout=subprocess.PIPE,
            stderr=terminal,
        ) as process:
            read_until(rb"\r\d+ s: reading the reference")
            self.assertEqual(process.communicate(REFERENCE)[0].decode(), EXPECTED)
        read_until(rb"\r +\r\Z")

    @unittest.skipUnless(sys.platform == "linux", "it needs GNU time")
    def test_threads_hold_at_most_two_long_records(self) -> None:
        record = dna(random.Random(2), 10_000) * 1000
        self.write(REFERENCE, fasta([(f"q{k}", record) for k in range(12)]))
        command = [PROGRAM, "-t", "12", "ref", "query"]
        # A child of Python would start with Python's peak.
        status, _, peak = self.call("time", "-f", "%M", *command)
        self.assertEqual(status, 0)
        self.assertLess(1000 * int(peak), 6 * len(record))

    @unittest.skipUnless(Path("/proc/self/status").exists(), "there is no /proc")
    def test_memory_does_not_grow_with_the_number_of_reads(self) -> None:
        read = dna(random.Random(1), 100)
        self.write(fasta([("r", read[:50])]), b"")
        command = [PROGRAM, "-b", "--plot", "plot", "ref", "-"]
        peaks = []
        with subprocess.Popen(
            command, cwd=self.folder, stdin=subprocess.PIPE, stdout=subprocess.DEVNULL
        ) as process:
            assert process.stdin
            for numbers in range(20_000), range(20_000, 200_000):
                process.stdin.write(
                    fasta([(f"read{number}", read) for number in numbers])
                )
                status = Path(f"/proc/{process.pid}/status").read_text()
                peaks.append(int(status.split("VmHWM:")[1].split()[0]))
        self.assertEqual(process.returncode, 0)
        kilobytes_of_slack = 1000
        self.assertLess(peaks[1], peaks[0] + kilobytes_of_slack)
