"""
Partitioning sets (`Partition`), indexes for longest common extensions (`LCEIndex`) and sparse suffix trees
(`SuffixTree`) in small space, over a read-only `SparsixText`.

Positions and ranks count from 1. Only the main types are exported: call the functions as `Sparsix.lce`, or
import them by name. The library is the file that `ENV["SPARSIX_LIBRARY"]` names, or else `libsparsix` on
the loader's path.
"""
module Sparsix

export SparsixText, Partition, LCEIndex, SuffixTree, Matcher, SparsixError

# Not a constant, because precompilation would then fix its value.
libsparsix = "libsparsix"

function __init__()
    global libsparsix = get(ENV, "SPARSIX_LIBRARY", "libsparsix")
    return nothing
end

"The version of the loaded library."
function version()::VersionNumber
    return VersionNumber(unsafe_string(ccall((:sparsix_version, libsparsix), Cstring, ())))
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
