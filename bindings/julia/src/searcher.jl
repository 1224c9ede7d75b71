"""
One place of a stretch of a query in the genome. Numbers count from 1, and both ranges lie on the forward strand.

| Property | Meaning |
|---|---|
| `query` | the number of the query in its batch |
| `query_start`, `length` | the stretch of the query |
| `sequence`, `start` | its place in the genome |
| `count` | the number of hits with this stretch, also if fewer are listed |
| `strand` | `:forward` or `:reverse` |

It has the library's layout, so a vector of hits is filled by a plain copy. `NamedTuple(hit)` has the properties.
"""
struct Hit
    raw::sparsix_hit
end

Base.propertynames(::Hit, ::Bool=false) = fieldnames(sparsix_hit)

@inline function Base.getproperty(hit::Hit, property::Symbol)
    value = getfield(getfield(hit, :raw), property)
    property === :strand && return value == STRAND_FORWARD ? :forward : :reverse
    number = value % Int
    # The other properties count from 0 in C.
    return property in (:length, :count) ? number : number + 1
end

function Base.NamedTuple(hit::Hit)
    return NamedTuple{fieldnames(sparsix_hit)}(map(property -> getproperty(hit, property), propertynames(hit)))
end

Base.show(io::IO, hit::Hit) = print(io, "Hit", NamedTuple(hit))

const STRANDS = (both=STRANDS_BOTH, forward=STRANDS_FORWARD, reverse=STRANDS_REVERSE, each=STRANDS_EACH)

"""
    Searcher(genome; kind=:maximal, strands=:both, min_length=0, max_places=0)

Finds the exact matches of batches of queries in a genome, through `hits`. It keeps the genome's memory alive.

`kind` is as in `matches`. With `strands=:both`, SMEMs and uniqueness are those of both strands together, as in
bwa. `:each` takes each on its own, as mummer does, and `:forward` and `:reverse` take one. `min_length` is 0 for
the genome's, or a greater one. `max_places` is the most places to list for one stretch of a query, or 0 for all.

Calls from several threads take turns, so give each its own searcher. A call from the searcher's own callback
throws an `InvalidStateException`.
"""
struct Searcher <: Owner
    handle::Handle{sparsix_searcher}
    turn::ReentrantLock
    # Whether the task that has the turn is inside a search.
    busy::Base.RefValue{Bool}
end

function Searcher(
    genome::Genome; kind::Symbol=:maximal, strands::Symbol=:both, min_length::Integer=0, max_places::Integer=0
)
    handle = hold(genome) do raw
        create(sparsix_searcher, nothing, nothing) do out
            ccall((:sparsix_searcher_new, library()), Int32, (Ptr{sparsix_genome}, Int32, Ref{Ptr{sparsix_searcher}}),
                raw, to_choice(MATCH_KINDS, kind), out)
        end
    end
    searcher = Searcher(handle, ReentrantLock(), Ref(false))
    hold(searcher) do raw
        check(ccall((:sparsix_searcher_set_strands, library()), Int32, (Ptr{sparsix_searcher}, Int32),
            raw, to_choice(STRANDS, strands)))
        check(ccall((:sparsix_searcher_set_min_length, library()), Int32, (Ptr{sparsix_searcher}, Csize_t),
            raw, to_size(min_length)))
        check(ccall((:sparsix_searcher_set_max_places, library()), Int32, (Ptr{sparsix_searcher}, Csize_t),
            raw, to_size(max_places)))
    end
    return searcher
end

free(raw::Ptr{sparsix_searcher}) = ccall((:sparsix_searcher_free, library()), Cvoid, (Ptr{sparsix_searcher},), raw)

const Queries = Union{Batch,AbstractVector{<:Symbols}}

function raw_find(raw::Ptr{sparsix_searcher}, batch::Batch, settings::Ptr, context::Ptr{Cvoid})::Int32
    return reading(batch) do raw_batch
        ccall((:sparsix_searcher_find, library()), Int32,
            (Ptr{sparsix_searcher}, Ptr{sparsix_batch}, Ptr{sparsix_options}, Ptr{Cvoid}, Ptr{Cvoid}),
            raw, raw_batch, settings, @cfunction(on_hits, Cint, (Ptr{Cvoid}, Ptr{sparsix_hit}, Csize_t)), context)
    end
end

function raw_find(raw::Ptr{sparsix_searcher}, queries::AbstractVector, settings::Ptr, context::Ptr{Cvoid})::Int32
    joined, bounds = UInt8[], Csize_t[0]
    for query in queries
        with_symbols((address, len) -> append_from!(joined, Ptr{UInt8}(address), len), UInt8, query)
        push!(bounds, length(joined))
    end
    return with_symbols(UInt8, joined) do address, _
        ccall((:sparsix_searcher_find_letters, library()), Int32,
            (Ptr{sparsix_searcher}, Cstring, Ptr{Csize_t}, Csize_t, Ptr{sparsix_options}, Ptr{Cvoid}, Ptr{Cvoid}),
            raw, Ptr{UInt8}(address), bounds, length(bounds) - 1, settings,
            @cfunction(on_hits, Cint, (Ptr{Cvoid}, Ptr{sparsix_hit}, Csize_t)), context)
    end
end

function append_from!(values::Vector{T}, address::Ptr{T}, len::Integer)::Vector{T} where {T}
    before = length(values)
    resize!(values, before + len)
    GC.@preserve values unsafe_copyto!(pointer(values, before + 1), address, len)
    return values
end

# Calls `receiver(address, count)` with the library's arrays of hits.
function search(receiver, searcher::Searcher, queries::Queries; options...)::Nothing
    status = hold_alone(searcher) do raw
        searcher.busy[] && throw(InvalidStateException("the searcher is in use by the call around this one", :busy))
        searcher.busy[] = true
        try
            with_options(; options...) do settings
                with_relay(context -> raw_find(raw, queries, settings, context), receiver)
            end
        finally
            searcher.busy[] = false
        end
    end
    return check(status)
end

"""
    hits(searcher, queries; options...)
    hits(f, searcher, queries; options...)

Each `Hit` of a `Batch`, or of a vector of strings of letters: by query, then forward strand first, then by start
along that strand, and then by place. The options `threads` and `progress` apply to this call. A byte that is no
letter of the genome's alphabet gives `ERROR_LETTER`.

The second form calls `f` with vectors of bounded size, until it returns `false`. So memory does not grow with the
number of hits. Each vector is overwritten by the next.
"""
function hits(searcher::Searcher, queries::Queries; options...)::Vector{Hit}
    found = Hit[]
    search((address, len) -> append_from!(found, Ptr{Hit}(address), len), searcher, queries; options...)
    return found
end

function hits(f, searcher::Searcher, queries::Queries; options...)::Nothing
    buffer = Hit[]
    return search(searcher, queries; options...) do address, len
        empty!(buffer)
        f(append_from!(buffer, Ptr{Hit}(address), len))
    end
end
