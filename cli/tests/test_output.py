"""An index or a plot that goes to a stream, or whose run is ended by a signal."""

import fcntl
import os
import signal
import subprocess
import sys
import unittest

from samples import EXPECTED, REFERENCE
from support import PROGRAM, Case


class Streams(Case):
    def written_by(self, option: str) -> bytes:
        self.mems(f"-b -l 6 {option} alone")
        return (self.folder / "alone").read_bytes()

    def log_after(self, arguments: str) -> bytes:
        """The file `log` starts with a line, and must stay the same file."""
        log = self.folder / "log"
        log.write_bytes(b"earlier\n")
        number = log.stat().st_ino
        result = self.call("sh", "-c", f'"$0" -b -l 6 ref query {arguments}', PROGRAM)
        self.assertEqual((result.status, result.errors), (0, ""))
        self.assertEqual(log.stat().st_ino, number)
        return log.read_bytes()

    def test_standard_output_keeps_the_matches(self) -> None:
        (self.folder / "link").symlink_to("/dev/stdout")
        matches = EXPECTED.encode()
        for option, expected in (
            ("--plot", matches + self.written_by("--plot")),
            ("--save-index", self.written_by("--save-index") + matches),
        ):
            for path in "/dev/stdout", "/dev/fd/1", "link", "log":
                with self.subTest(option, path=path):
                    self.assertEqual(self.log_after(f"{option} {path} >log"), expected)
                    self.assertEqual(
                        self.log_after(f"{option} {path} >>log"),
                        b"earlier\n" + expected,
                    )

    def test_other_descriptors_keep_their_content(self) -> None:
        (self.folder / "link").symlink_to("/dev/fd/7")
        for option in "--plot", "--save-index":
            expected = b"earlier\n" + self.written_by(option)
            for target in "/dev/stderr 2>>log", "/dev/fd/3 3>>log", "link 7>>log":
                with self.subTest(option, target=target):
                    self.assertEqual(self.log_after(f"{option} {target}"), expected)

    def test_a_descriptor_for_reading_is_refused(self) -> None:
        (self.folder / "log").write_text("earlier")
        self.assertEqual(
            self.call("sh", "-c", '"$0" --plot /dev/stdin ref query <log', PROGRAM),
            (1, "", "sparsix-mems: /dev/stdin: cannot write: Bad file descriptor\n"),
        )
        self.assertEqual((self.folder / "log").read_text(), "earlier")

    def test_a_device_and_a_named_pipe(self) -> None:
        os.mkfifo(self.folder / "pipe")
        for option in "--plot", "--save-index":
            self.assertEqual(self.mems(f"-b -l 6 {option} /dev/null"), EXPECTED)
            self.assertEqual(
                self.log_after(f"{option} pipe & cat pipe >log; wait $!"),
                self.written_by(option),
            )

    def test_a_reader_that_leaves_ends_the_run_quietly(self) -> None:
        reading, writing = os.pipe()
        os.close(reading)
        self.addCleanup(os.close, writing)
        done = subprocess.run(
            [PROGRAM, "ref", "query"],
            cwd=self.folder,
            stdout=writing,
            stderr=subprocess.PIPE,
            check=False,
        )
        self.assertEqual((done.returncode, done.stderr), (-signal.SIGPIPE, b""))


@unittest.skipUnless(sys.platform == "linux", "it needs Linux's F_NOTIFY")
class Signals(Case):
    def run_until(self, event: int, number: int, option: str, setup: str = "") -> int:
        """Has the system send the run a signal as soon as `event` happens in its folder."""
        (self.folder / "out").write_text("earlier")
        script = f'ulimit -c 0; {setup} echo; exec "$0" {option} out - query'
        with subprocess.Popen(
            ["sh", "-c", script, PROGRAM],
            cwd=self.folder,
            stdin=subprocess.PIPE,
            stdout=subprocess.PIPE,
        ) as process:
            assert process.stdout
            process.stdout.readline()
            folder = os.open(self.folder, os.O_RDONLY)
            fcntl.fcntl(folder, fcntl.F_SETOWN, process.pid)
            fcntl.fcntl(folder, fcntl.F_SETSIG, number)
            fcntl.fcntl(folder, fcntl.F_NOTIFY, event)
            process.communicate(REFERENCE)
            os.close(folder)
        self.assertEqual(self.files(), {"ref", "query", "out"})
        return process.returncode

    def test_no_fatal_signal_leaves_a_temporary_file(self) -> None:
        names = "HUP INT QUIT ILL TRAP ABRT BUS FPE USR1 SEGV USR2 PIPE ALRM TERM XCPU VTALRM PROF IO PWR SYS RTMIN RTMAX"
        for name in names.split():
            number = signal.Signals["SIG" + name]
            if signal.getsignal(number) == signal.SIG_IGN and name != "PIPE":
                continue  # The run would inherit that.
            for option in "--save-index", "--plot", "-t 2 --save-index":
                with self.subTest(name, option=option):
                    status = self.run_until(fcntl.DN_MODIFY, number, option)
                    self.assertEqual(status, -number)
                    self.assertEqual((self.folder / "out").read_text(), "earlier")

    def test_a_signal_as_the_file_is_made(self) -> None:
        for option in "--save-index", "--plot", "-t 2 --save-index":
            status = self.run_until(fcntl.DN_CREATE, signal.SIGUSR2, option)
            self.assertEqual(status, -signal.SIGUSR2)

    def test_harmless_and_ignored_signals_stay_so(self) -> None:
        for number, setup in (signal.SIGWINCH, ""), (signal.SIGHUP, "trap '' HUP;"):
            self.assertEqual(
                self.run_until(fcntl.DN_MODIFY, number, "--plot", setup), 0
            )
            self.assertIn("<svg ", (self.folder / "out").read_text())
