"""Plants one fault at a time in a small package, and expects the checker to name it."""

import unittest

from checker import Checker, julia_blocks
from header import Header

HEADER = """
#define SPARSIX_VERSION_MAJOR 0
#define SPARSIX_OK 0
typedef struct sparsix_text sparsix_text;
typedef int32_t sparsix_status;
typedef struct sparsix_hit {
  size_t start;
  sparsix_status status;
} sparsix_hit;
typedef int (*sparsix_callback)(void *context, size_t position);
/** Not sparsix_comment(void); */
sparsix_status sparsix_scan(const struct sparsix_text *text,
                            const char *path,
                            sparsix_callback callback,
                            size_t *out);
"""

PACKAGE = """
struct sparsix_text end
struct sparsix_hit
    start::Csize_t
    status::Int32
end
const OK = Int32(0)
function on_hit(context::Ptr{Cvoid}, at::Csize_t)::Cint
    return 0
end
scan(raw, path, out) = GC.@preserve path ccall((:sparsix_scan, library()), Int32,
    (Ptr{sparsix_text}, Cstring, Ptr{Cvoid}, Ref{Csize_t}),
    raw, pointer(path), @cfunction(on_hit, Cint, (Ptr{Cvoid}, Csize_t)), out)
"""

# What to replace, with what, and a part of the message that must follow.
FAULTS = [
    (":sparsix_scan", ":sparsix_scam", "no function sparsix_scam"),
    ("library()", "libc", "expected ccall"),
    ("library()), Int32", "library()), Int64", "-> Int64, but declared"),
    ("Ref{Csize_t}", "Ref{Cint}", "is called as"),
    ("Ptr{sparsix_text}", "Ptr{sparsix_lce}", "is called as"),
    ("Cstring, ", "", "is called as"),
    ("raw, pointer", "pointer", "takes 4 values, not 3"),
    ("Cint, (Ptr{Cvoid}, Csize_t)", "Cint, (Ptr{Cvoid}, Cint)", "on_hit is passed as"),
    ("on_hit, Cint", "on_hit, Cvoid", "on_hit is passed as"),
    ("at::Csize_t", "at::Int", "on_hit has no method"),
    ("@cfunction(on_hit, Cint, (Ptr{Cvoid}, Csize_t))", "hook", "expected @cfunction"),
    ("return 0", "@cfunction(on_hit, Cint, ())", "must be written as the callback"),
    ("return 0", "@ccall libsparsix.sparsix_scan()::Cint", "@ccall is not checked"),
    ("GC.@preserve path ", "", "outside GC.@preserve"),
    ("Int32(0)", "Int32(1)", "OK is 1, but 0"),
    ("const OK = Int32(0)", "", "OK is None, but 0"),
    ("const OK", "const FINE", "FINE is 0, but None"),
    ("struct sparsix_text", "struct sparsix_test", "type sparsix_text"),
    ("start::Csize_t", "start::Cint", "fields of sparsix_hit"),
    ("    status::Int32\n", "", "fields of sparsix_hit"),
    ("return 0\nend", "return 0", "syntax error"),
    ("return 0", "return (0", "syntax error"),
]


def problems(sources: dict[str, str]) -> str:
    return "\n".join(Checker(Header(HEADER), sources).problems)


class CheckerTest(unittest.TestCase):
    def test_accepts_a_sound_package(self) -> None:
        self.assertEqual(problems({"header.jl": PACKAGE}), "")

    def test_names_each_fault(self) -> None:
        for old, new, message in FAULTS:
            with self.subTest(old=old, new=new):
                self.assertIn(
                    message, problems({"header.jl": PACKAGE.replace(old, new)})
                )

    def test_refuses_an_empty_package(self) -> None:
        self.assertEqual(problems({}), "there is no header.jl")

    def test_reads_only_the_julia_blocks_of_a_page(self) -> None:
        page = julia_blocks("Prose (\n```sh\nls )\n```\n```julia\nx = )\n```\n")
        self.assertEqual(
            problems({"header.jl": PACKAGE, "page": page}), "page:6: syntax error"
        )
