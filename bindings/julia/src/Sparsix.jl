"""
String indexes in small space. A `Searcher` finds the exact matches of reads in a `Genome`. Over a read-only
`SparsixText`, `repeats` finds repeated ranges, `sort_suffixes` and `bwt_stream` sort suffixes, and an `LCEIndex`
compares them. `Partition`, `SuffixTree` and `Matcher` are the structures that these build on.

Positions and ranks count from 1. Only the main types are exported: call the functions as `Sparsix.lce`, or
import them by name. The library is the file that `ENV["SPARSIX_LIBRARY"]` names, or else `libsparsix` on
the loader's path.
"""
module Sparsix

export SparsixText, Partition, LCEIndex, SuffixTree, Matcher, SparsixError

# Set when the package is loaded, and not when it is precompiled.
const LIBRARY_NAME = Ref("")

function __init__()
    LIBRARY_NAME[] = get(ENV, "SPARSIX_LIBRARY", "libsparsix")
    return nothing
end

# Loads the library, and returns its name. Each `ccall` asks once, when it first runs. So a package that depends on this
# one can be precompiled where the library is missing.
function library()::String
    name = LIBRARY_NAME[]
    try
        Libc.Libdl.dlopen(name)
    catch failure
        failure isa ErrorException || rethrow()
        error("Sparsix cannot load its C library. Set SPARSIX_LIBRARY to the path of libsparsix.$(Libc.Libdl.dlext) " *
              "before `using Sparsix`. The loader says: $(failure.msg)")
    end
    return name
end

"The version of the loaded library."
function version()::VersionNumber
    return VersionNumber(unsafe_string(ccall((:sparsix_version, library()), Cstring, ())))
end

include("header.jl")
include("errors.jl")
include("convert.jl")
include("handle.jl")
include("callback.jl")
include("options.jl")
include("text.jl")
include("packed.jl")
include("records.jl")
include("dna.jl")
include("structure.jl")
include("partition.jl")
include("lce.jl")
include("tree.jl")
include("nodes.jl")
include("matches.jl")
include("matcher.jl")
include("repeats.jl")
include("store.jl")
include("estimate.jl")
include("sort.jl")
include("bwt.jl")
include("batch.jl")
include("files.jl")
include("genome.jl")
include("searcher.jl")

end
