"""The build backend: maturin's, but each wheel also gets the program `sparsix`.

maturin puts a module or a program into a wheel, and not both. A Python script that
called into the module would have the interpreter's signals, allocator and memory.
"""

import json
import os
import shutil
import subprocess
import sys
import tempfile
from collections.abc import Callable, Mapping
from pathlib import Path
from typing import Any, TypeAlias

import maturin

Settings: TypeAlias = Mapping[str, Any] | None
Hook: TypeAlias = Callable[[str, Settings, str | None], str]

os.environ["MATURIN_NO_MISSING_BUILD_BACKEND_WARNING"] = "1"


def build_program() -> str:
    """Builds the program, and returns its path."""
    manifest = maturin.get_config().get("manifest-path", "Cargo.toml")
    # Naming both packages gives the library's dependencies the features that they have
    # in the module, so the library is compiled once.
    packages = ["--package", "sparsix-cli", "--package", "sparsix-python"]
    options = ["--release", "--bin", "sparsix", "--manifest-path", manifest]
    reporting = ["--message-format", "json-render-diagnostics"]
    output = subprocess.check_output(
        ["cargo", "build", *packages, *options, *reporting]
    )
    messages = map(json.loads, output.splitlines())
    return next(str(each["executable"]) for each in messages if each.get("executable"))


def add_program(wheel: Path, program: str) -> None:
    tool = [sys.executable, "-m", "wheel"]
    with tempfile.TemporaryDirectory() as scratch:
        subprocess.check_call([*tool, "unpack", "--dest", scratch, wheel])
        (content,) = Path(scratch).iterdir()
        scripts = content / f"{content.name}.data" / "scripts"
        scripts.mkdir(parents=True)
        shutil.copy(program, scripts)
        subprocess.check_call([*tool, "pack", "--dest-dir", wheel.parent, content])


def require_rust() -> None:
    if shutil.which("cargo") is None:
        sys.exit("Building sparsix needs Rust: see https://rustup.rs. Or use a wheel.")


def prepare_metadata_for_build_wheel(
    metadata_directory: str, config_settings: Settings = None
) -> str:
    require_rust()
    name = maturin.prepare_metadata_for_build_wheel(metadata_directory, config_settings)
    return str(name)


def with_program(build_module: Hook) -> Hook:
    def build(
        wheel_directory: str,
        config_settings: Settings = None,
        metadata_directory: str | None = None,
    ) -> str:
        require_rust()
        name = build_module(wheel_directory, config_settings, metadata_directory)
        add_program(Path(wheel_directory, name), build_program())
        return name

    return build


build_wheel = with_program(maturin.build_wheel)
build_editable = with_program(maturin.build_editable)
build_sdist = maturin.build_sdist
