"""Fails for a circle of imports between files, and for an import from a higher floor.

The floors are those of the table in docs/contributing.md, the highest first.
"""

import re
import sys
from collections.abc import Iterator
from graphlib import CycleError, TopologicalSorter
from pathlib import Path

from modules import Crate


def floors_in(page: str) -> list[str]:
    section = page.partition("\n## The floors\n")[2].partition("\n## ")[0]
    return re.findall(r"^\| `(\w+)` \|", section, re.MULTILINE)


def floor_faults(crate: Crate, floors: list[str]) -> Iterator[str]:
    tops = {name[0] for name in crate.modules if name}
    for top in sorted(tops.symmetric_difference(floors)):
        yield f"`{top}` must be both a module and a row in the table of floors"
    for name, module in crate.modules.items():
        if name and name[0] in floors:
            higher = floors[: floors.index(name[0])]
            for other in sorted(crate.imports(name)):
                if not other or other[0] in higher:
                    yield f"{module.file} imports from a higher floor: {crate.modules[other].file}"


def circles(crate: Crate) -> Iterator[str]:
    graph = {name: sorted(crate.imports(name)) for name in crate.modules}
    while True:
        try:
            TopologicalSorter(graph).prepare()
            return
        except CycleError as error:
            # In the error, each module is imported by the next.
            circle = error.args[1][::-1]
            files = (str(crate.modules[name].file) for name in circle)
            yield "a circle of imports: " + " -> ".join(files)
            graph[circle[0]].remove(circle[1])


def main() -> None:
    library, program = Crate(Path("src")), Crate(Path("cli/src"))
    floors = floors_in(Path("docs/contributing.md").read_text())
    faults = [*floor_faults(library, floors), *circles(library), *circles(program)]
    if faults:
        sys.exit("\n".join(faults))


if __name__ == "__main__":
    main()
