"""Reads the functions, callbacks and constants of sparsix.h, with their types as Julia spells them."""

import re
from dataclasses import dataclass

SCALARS = {
    "void": "Cvoid",
    "char": "Cchar",
    "int": "Cint",
    "double": "Cdouble",
    "size_t": "Csize_t",
    "int32_t": "Int32",
    "uint8_t": "UInt8",
    "uint32_t": "UInt32",
    "uint64_t": "UInt64",
}


@dataclass(frozen=True)
class Signature:
    """The types of a function. A parameter that is a callback has the name of its C type."""

    result: str
    parameters: tuple[str, ...]

    def __str__(self) -> str:
        return f"({', '.join(self.parameters)}) -> {self.result}"


class Header:
    """The declarations of a header in cbindgen's layout."""

    def __init__(self, source: str) -> None:
        code = re.sub(r"/\*.*?\*/|//[^\n]*", "", source, flags=re.DOTALL)
        defines = re.findall(
            r"^#define SPARSIX_(?!VERSION)(\w+) (\d+)", code, re.MULTILINE
        )
        self.constants = {name: int(value) for name, value in defines}
        self.opaque_types: set[str] = set(re.findall(r"typedef struct (\w+)", code))
        self._aliases = {
            new: old for old, new in re.findall(r"typedef (\w+) (\w+);", code)
        }
        self.fields = {
            name: [self._field(field) for field in body.split(";")[:-1]]
            for name, body in re.findall(r"typedef struct (\w+) \{([^}]*)\}", code)
        }
        self.callbacks = self._signatures(
            r"^typedef (\w+) \(\*(\w+)\)\(([^)]*)\);", code
        )
        self.functions = self._signatures(
            r"^([\w ]+[ *])(sparsix_\w+)\(([^)]*)\);", code
        )

    def _signatures(self, pattern: str, code: str) -> dict[str, Signature]:
        found = {}
        for result, name, parameters in re.findall(pattern, code, re.MULTILINE):
            declarations = [] if parameters == "void" else parameters.split(",")
            found[name] = Signature(
                self._type(result), tuple(map(self._type, declarations))
            )
        return found

    def _field(self, declaration: str) -> str:
        return f"{declaration.split()[-1]}::{self._type(declaration)}"

    def _type(self, declaration: str) -> str:
        words: list[str] = re.findall(r"\w+", declaration)
        name = next(word for word in words if word not in ("const", "struct"))
        name = self._aliases.get(name, name)
        depth = declaration.count("*")
        spelled = "Ptr{" * depth + SCALARS.get(name, name) + "}" * depth
        return spelled.replace("Ptr{Cchar}", "Cstring")
