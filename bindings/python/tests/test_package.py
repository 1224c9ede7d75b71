"""The package as it is installed: its program, its dependencies and its documentation."""

import doctest
import importlib.metadata
import inspect
import os
import re
import signal
import subprocess
import sys
from pathlib import Path

import pytest
import sparsix

PROGRAM = Path(sys.executable).with_name("sparsix")
MANUAL = Path(__file__).parents[3] / "docs" / "python.md"


def test_the_program_has_the_version_of_the_package():
    assert sparsix.__version__ == importlib.metadata.version("sparsix")
    output = subprocess.check_output([PROGRAM, "--version"], text=True, env={})
    assert output == f"sparsix {sparsix.__version__}\n"


def test_the_program_is_no_script():
    assert not PROGRAM.read_bytes().startswith(b"#!")
    assert subprocess.run([PROGRAM, "nothing"], check=False).returncode == 2


def test_a_signal_ends_the_program(tmp_path):
    os.mkfifo(tmp_path / "pipe")
    command = [PROGRAM, "repeats", "-l", "20", tmp_path / "pipe"]
    with subprocess.Popen(command) as process, open(tmp_path / "pipe", "w"):
        process.terminate()
        assert process.wait() == -signal.SIGTERM


def test_numpy_is_the_only_dependency():
    required = [
        each for each in importlib.metadata.requires("sparsix") if ";" not in each
    ]
    assert [re.match(r"\w+", each)[0] for each in required] == ["numpy"]
    script = """
import sys
sys.modules.update(pyarrow=None, pandas=None, tqdm=None, ray=None)
import sparsix
print(sparsix.dedup(["abc", "abcd"], 3))
"""
    output = subprocess.check_output([sys.executable, "-c", script], text=True)
    assert output == "['abc', 'd']\n"


DOCUMENTED = [
    name
    for name in sparsix.__all__
    if inspect.isclass(value := getattr(sparsix, name)) or inspect.isfunction(value)
]


@pytest.mark.parametrize("name", DOCUMENTED)
def test_docstrings(name):
    value = getattr(sparsix, name)
    members = [member for key, member in inspect.getmembers(value) if key[0] != "_"]
    for each in [value, *filter(inspect.isroutine, members)]:
        assert each.__doc__, each
    parser, runner = doctest.DocTestParser(), doctest.DocTestRunner()
    test = parser.get_doctest(value.__doc__, vars(sparsix), name, None, None)
    assert runner.run(test).failed == 0


def test_the_samples_of_the_manual(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    monkeypatch.setenv("PATH", f"{PROGRAM.parent}{os.pathsep}{os.environ['PATH']}")
    blocks = re.findall(
        r"^```(\w+)\n(.*?)^```", MANUAL.read_text(), re.DOTALL | re.MULTILINE
    )
    names, samples = {"__name__": "manual"}, 0
    for language, code in blocks:
        if language == "sh" and "printf" in code:
            subprocess.check_call(["sh", "-ec", code])
        elif language == "python":
            exec(code, names)  # noqa: S102 - The samples are ours.
            samples += 1
    assert samples >= 8
