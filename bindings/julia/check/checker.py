"""Parses the Julia package and its manual, and checks their use of the C library against its header.

Usage: checker.py HEADER PACKAGE MANUAL
"""

import re
import sys
from collections.abc import Iterator
from pathlib import Path

import tree_sitter_julia
from header import Header, Signature
from tree_sitter import Language, Node, Parser

# The file in which every constant and opaque type of the header has its twin.
MIRROR = "header.jl"
ADDRESS_TAKERS = ("pointer", "pointer_from_objref")


def spelled(node: Node) -> str:
    """Returns the node's source, without white space."""
    return "".join((node.text or b"").decode().split())


def parts(node: Node) -> list[Node]:
    return [
        child for child in node.named_children if not child.type.endswith("comment")
    ]


def descendants(node: Node) -> Iterator[Node]:
    yield node
    for child in node.children:
        yield from descendants(child)


def arguments(node: Node, callee: str) -> list[Node] | None:
    """Returns the arguments if the node calls this function or macro."""
    if node.type not in ("call_expression", "macrocall_expression"):
        return None
    named = parts(node)
    return parts(named[1]) if len(named) > 1 and spelled(named[0]) == callee else None


def is_preserved(node: Node) -> bool:
    """Tells whether the node lies within a GC.@preserve."""
    outer = node.parent
    return outer is not None and (
        (
            outer.type == "macrocall_expression"
            and spelled(outer).startswith("GC.@preserve")
        )
        or is_preserved(outer)
    )


def annotation(node: Node) -> str:
    return spelled(parts(node)[-1]) if node.type == "typed_expression" else "Any"


def integer(node: Node) -> int | None:
    """Evaluates the forms that mirrored constants have."""
    if spelled(node) == "typemax(Csize_t)":
        return 2**64 - 1
    match = re.fullmatch(r"(\d+)|Int32\((\d+)\)", spelled(node))
    return int(match[1] or match[2]) if match else None


class Checker:
    """Collects the problems of some sources, which are keyed by their paths."""

    def __init__(self, header: Header, sources: dict[str, str]) -> None:
        self.header = header
        self.problems: list[str] = []
        self.ccalls = 0
        parser = Parser(Language(tree_sitter_julia.language()))
        roots = {
            path: parser.parse(source.encode()).root_node
            for path, source in sources.items()
        }
        self._definitions = [
            parts(node)[0]
            for root in roots.values()
            for node in descendants(root)
            if node.type == "signature" and parts(node)
        ]
        for path, root in roots.items():
            found = (
                self._syntax(root)
                if root.has_error
                else self._file(Path(path).name, root)
            )
            self.problems += [
                f"{path}:{node.start_point[0] + 1}: {why}" for node, why in found
            ]
        if MIRROR not in (Path(path).name for path in sources):
            self.problems.append(f"there is no {MIRROR}")

    def _syntax(self, root: Node) -> Iterator[tuple[Node, str]]:
        broken = (
            node for node in descendants(root) if node.is_error or node.is_missing
        )
        yield next(broken, root), "syntax error"

    def _file(self, name: str, root: Node) -> Iterator[tuple[Node, str]]:
        if name == MIRROR:
            yield from ((root, why) for why in self._mirror(root))
        callbacks: set[Node] = set()
        for node in descendants(root):
            if (given := arguments(node, "ccall")) is not None:
                self.ccalls += 1
                yield from ((node, why) for why in self._ccall(given, callbacks))
            elif arguments(node, "@ccall") is not None:
                yield node, "@ccall is not checked; write ccall"
            elif arguments(node, "@cfunction") is not None and node not in callbacks:
                yield (
                    node,
                    "a @cfunction must be written as the callback argument of a ccall",
                )
            elif any(
                arguments(node, taker) for taker in ADDRESS_TAKERS
            ) and not is_preserved(node):
                yield node, "an address is taken outside GC.@preserve"

    def _mirror(self, root: Node) -> Iterator[str]:
        constants, types = {}, set()
        for node in parts(root):
            if node.type == "const_statement":
                name, *_, value = parts(parts(node)[0])
                constants[spelled(name)] = integer(value)
            elif node.type == "struct_definition":
                struct, *fields = map(spelled, parts(node))
                types.add(struct)
                # A struct without fields is only pointed to.
                if fields and fields != self.header.fields.get(struct):
                    yield f"the fields of {struct} are not those of the header"
        for key in sorted(constants.keys() | self.header.constants.keys()):
            mirrored, declared = constants.get(key), self.header.constants.get(key)
            if declared is None or mirrored != declared:
                yield f"constant {key} is {mirrored}, but {declared} in the header"
        for key in sorted(types ^ self.header.opaque_types):
            yield f"type {key} is not both here and in the header"

    def _ccall(self, given: list[Node], callbacks: set[Node]) -> Iterator[str]:
        """Checks a ccall's arguments, and adds those that are callbacks to `callbacks`."""
        target = (
            re.fullmatch(r"\(:(\w+),library\(\)\)", spelled(given[0]))
            if given
            else None
        )
        if not target or len(given) < 3 or given[2].type != "tuple_expression":
            yield "expected ccall((:name, library()), Result, (Types...), values...)"
            return
        name, (_, result, types, *values) = target[1], given
        declared = self.header.functions.get(name)
        if declared is None:
            yield f"the header has no function {name}"
            return
        # C gets the same pointer from a parameter of type Ref{T} as from one of type Ptr{T}.
        parameters = tuple(
            re.sub(r"^Ref\{", "Ptr{", spelled(node)) for node in parts(types)
        )
        actual = Signature(spelled(result), parameters)
        expected = Signature(
            declared.result,
            tuple(
                "Ptr{Cvoid}" if c in self.header.callbacks else c
                for c in declared.parameters
            ),
        )
        if actual != expected:
            yield f"{name} is called as {actual}, but declared as {expected}"
        if len(values) != len(declared.parameters):
            yield f"{name} takes {len(declared.parameters)} values, not {len(values)}"
        for parameter, value in zip(declared.parameters, values, strict=False):
            if parameter in self.header.callbacks:
                callbacks.add(value)
                yield from self._cfunction(value, self.header.callbacks[parameter])

    def _cfunction(self, node: Node, expected: Signature) -> Iterator[str]:
        given = arguments(node, "@cfunction")
        if given is None or len(given) != 3:
            yield "expected @cfunction(name, Result, (Types...)) as the callback"
            return
        name = spelled(given[0])
        actual = Signature(spelled(given[1]), tuple(map(spelled, parts(given[2]))))
        if actual != expected:
            yield f"callback {name} is passed as {actual}, but declared as {expected}"
        if expected not in self._methods(name):
            yield f"callback {name} has no method {expected}"

    def _methods(self, name: str) -> Iterator[Signature]:
        for node in self._definitions:
            call = parts(node)[0] if node.type == "typed_expression" else node
            if (parameters := arguments(call, name)) is not None:
                yield Signature(annotation(node), tuple(map(annotation, parameters)))


def julia_blocks(markdown: str) -> str:
    """Blanks every line outside a julia block, so that the others keep their numbers."""
    lines, inside = [], False
    for line in markdown.splitlines():
        fence = line.startswith("```")
        inside = line == "```julia" if fence else inside
        lines.append(line if inside and not fence else "")
    return "\n".join(lines) + "\n"


def main(header: str, package: str, manual: str) -> int:
    sources = {
        str(path): path.read_text("utf-8")
        for path in sorted(Path(package).rglob("*.jl"))
    }
    sources[manual] = julia_blocks(Path(manual).read_text("utf-8"))
    checker = Checker(Header(Path(header).read_text("utf-8")), sources)
    if not sources[manual].strip():
        checker.problems.append(f"{manual} has no julia block")
    for problem in checker.problems:
        print(problem, file=sys.stderr)
    print(
        f"{len(sources)} files, {checker.ccalls} ccalls, {len(checker.problems)} problems"
    )
    return 1 if checker.problems else 0


if __name__ == "__main__":
    sys.exit(main(*sys.argv[1:]) if len(sys.argv) == 4 else __doc__)
