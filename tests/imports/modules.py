"""Reads the modules of a Rust crate, and finds the files that each imports from.

An import is a `use`, or a path in the code that starts at `crate`, `super` or an imported module.
It counts against the file that defines the item, however many re-exports lie between. A re-export
is no import, unless its file uses the item too. Unit tests are left out. So are calls of methods,
which only the compiler can resolve.
"""

import re
from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path

Name = tuple[str, ...]

NOT_CODE = re.compile(
    r"""//[^\n]* | /\*.*?\*/ | \b[bc]?r(\#*)".*?"\1 | "(?:\\.|[^"\\])*" | '(?:\\.[^']*|[^'\\])'""",
    re.DOTALL | re.VERBOSE,
)
UNIT_TESTS = re.compile(
    r"^#\[cfg\(test\)\]\n(?:#.*\n)*mod \w+ \{\n(?s:.*?)^\}", re.MULTILINE
)
INLINE_MODULE = re.compile(r"^(?:pub\S* )?mod \w+ \{\n(?s:.*?)^\}", re.MULTILINE)
USE = re.compile(r"(\bpub(?:\([^)]*\))? )?\buse\s+([\w{][^;]*);")
PATH = re.compile(r"(?<![\w:])\w+(?:::\w+)+")
DEFINITION = re.compile(
    r"\b(?:struct|enum|trait|type|fn|const|static|macro_rules!) (\w+)"
)


def leaves(tree: str) -> Iterator[tuple[str, Name]]:
    """The name that each leaf of a `use` tree binds, and its path."""
    prefixes: list[Name] = [()]
    path: Name = ()
    alias = ""
    for token in re.findall(r"\bas \w+|\w+|[{},*]", tree + ","):
        if token == "{":
            prefixes.append(prefixes[-1] + path)
            path = ()
        elif token in (",", "}"):
            if path:
                whole = prefixes[-1] + (() if path == ("self",) else path)
                yield alias or whole[-1], whole
            path, alias = (), ""
            if token == "}":
                prefixes.pop()
        elif token.startswith("as "):
            alias = token.removeprefix("as ")
        else:
            path += (token,)


@dataclass
class Module:
    file: Path
    defined: set[str]
    # The path that each `use` gives a name to, and the paths before `::*`.
    bound: dict[str, Name]
    globs: list[Name]
    imported: list[Name]

    @staticmethod
    def read(file: Path) -> "Module":
        source = UNIT_TESTS.sub("", NOT_CODE.sub("", file.read_text()))
        # A module inside the file counts as a part of it, so its parent is the file itself.
        source = INLINE_MODULE.sub(
            lambda it: re.sub(r"(?<!:)\bsuper::", "self::", it[0]), source
        )
        code = USE.sub("", source)
        words = set(re.findall(r"\w+", re.sub(r"\bmod \w+;", "", code)))
        paths = [tuple(path.split("::")) for path in PATH.findall(code)]
        module = Module(file, set(DEFINITION.findall(code)), {}, [], paths)
        for is_public, tree in USE.findall(source):
            for name, path in leaves(tree):
                if name == "*":
                    module.globs.append(path[:-1])
                elif path not in ((name,), ("self", name)):
                    module.bound[name] = path
                if not is_public or name in words:
                    module.imported.append(path)
        return module


class Crate:
    def __init__(self, source: Path) -> None:
        self.modules: dict[Name, Module] = {}
        for file in sorted(source.rglob("*.rs")):
            name = file.relative_to(source).with_suffix("").parts
            if name[0] not in ("bin", "tests"):
                is_folder = name[-1] == "mod" or name == ("lib",)
                self.modules[name[:-1] if is_folder else name] = Module.read(file)

    def imports(self, name: Name) -> set[Name]:
        """The other modules of the crate that one imports from."""
        homes = (self.home(name, path) for path in self.modules[name].imported)
        return {home for home in homes if home is not None and home != name}

    def home(self, scope: Name, path: Name) -> Name | None:
        """The module that defines what `path` names in `scope`; None for another crate's item."""
        if not path:
            return scope
        first, rest = path[0], path[1:]
        inner = {"crate": (), "self": scope, "super": scope[:-1]}.get(
            first, (*scope, first)
        )
        if inner in self.modules:
            home = self.home(inner, rest)
            # An item that is neither defined nor imported there is one that a macro defines.
            return (
                inner
                if home is None and rest[0] not in self.modules[inner].bound
                else home
            )
        module = self.modules[scope]
        if first in module.defined:
            return scope
        if first in module.bound and module.bound[first][0] != first:
            return self.home(scope, module.bound[first] + rest)
        globbed = (self.home(scope, glob) for glob in module.globs if glob[0] != first)
        known = (home for home in globbed if home is not None)
        return next(
            (home for home in known if first in self.modules[home].defined), None
        )
