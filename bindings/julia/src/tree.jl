"""
    SuffixTree(text, starts; options...)
    SuffixTree(text; step, options...)

A sparse suffix tree: of the suffixes at the positions `starts`, which may repeat and come in any order, or
of those at 1, 1 + `step` and so on. Only the second form, a strided tree, serves `occurrences` and `mems`.
See `Partition` for the options.

A suffix's rank is its place in sorted order. `length` gives the number of suffixes, and `step` that of a
strided tree, or else 0.
"""
struct SuffixTree{T<:SymbolType} <: Structure
    handle::Handle{sparsix_sst}
end

function SuffixTree(text::SparsixText{T}, starts::AbstractVector{<:Integer}; options...) where {T}
    handle = derive(sparsix_sst, text, nothing; options...) do raw, settings, out
        ccall((:sparsix_sst_build, library()), Int32,
            (Ptr{sparsix_text}, Ptr{Csize_t}, Csize_t, Ptr{sparsix_options}, Ref{Ptr{sparsix_sst}}),
            raw, to_offsets(starts), length(starts), settings, out)
    end
    return SuffixTree{T}(handle)
end

function SuffixTree(text::SparsixText{T}; step::Integer, options...) where {T}
    handle = derive(sparsix_sst, text, nothing; options...) do raw, settings, out
        ccall((:sparsix_sst_build_strided, library()), Int32,
            (Ptr{sparsix_text}, Csize_t, Ptr{sparsix_options}, Ref{Ptr{sparsix_sst}}),
            raw, to_size(step), settings, out)
    end
    return SuffixTree{T}(handle)
end

free(raw::Ptr{sparsix_sst}) = ccall((:sparsix_sst_free, library()), Cvoid, (Ptr{sparsix_sst},), raw)

raw_bytes(raw::Ptr{sparsix_sst}) = ccall((:sparsix_sst_bytes, library()), Csize_t, (Ptr{sparsix_sst},), raw)

function Base.length(tree::SuffixTree)::Int
    return hold(raw -> ccall((:sparsix_sst_len, library()), Csize_t, (Ptr{sparsix_sst},), raw), tree)
end

function Base.step(tree::SuffixTree)::Int
    return hold(raw -> ccall((:sparsix_sst_step, library()), Csize_t, (Ptr{sparsix_sst},), raw), tree)
end

"""
    suffixes(tree, ranks=1:length(tree))

The positions of the suffixes with these ranks.
"""
function suffixes(tree::SuffixTree, ranks::Indices=1:length(tree))::Vector{Int}
    offsets = entries(tree, ranks) do raw, offset, len, out
        ccall((:sparsix_sst_suffixes, library()), Int32,
            (Ptr{sparsix_sst}, Csize_t, Csize_t, Ptr{Csize_t}), raw, offset, len, out)
    end
    return offsets .+ 1
end

"""
    lcps(tree, ranks=1:length(tree))

The length that each of these suffixes shares with the one before it. For rank 1, that is 0.
"""
function lcps(tree::SuffixTree, ranks::Indices=1:length(tree))::Vector{Int}
    return entries(tree, ranks) do raw, offset, len, out
        ccall((:sparsix_sst_lcps, library()), Int32,
            (Ptr{sparsix_sst}, Csize_t, Csize_t, Ptr{Csize_t}), raw, offset, len, out)
    end
end

"""
    find(tree, pattern)

The ranks of the suffixes that start with `pattern`. As with `searchsorted`, an empty range starts where the
pattern would sort.
"""
function find(tree::SuffixTree{T}, pattern::Symbols)::UnitRange{Int} where {T}
    return ask_range(tree) do raw, offset, out
        with_symbols(T, pattern) do address, len
            ccall((:sparsix_sst_find, library()), Int32,
                (Ptr{sparsix_sst}, Ptr{Cvoid}, Csize_t, Ref{Csize_t}, Ref{Csize_t}),
                raw, address, len, offset, out)
        end
    end
end

"""
    find_batch(tree, patterns)

Answers `find` for each pattern, with their cache misses overlapped.
"""
function find_batch(tree::SuffixTree{T}, patterns::AbstractVector)::Vector{UnitRange{Int}} where {T}
    blocks = Any[contiguous(T, pattern) for pattern in patterns]
    lengths = Csize_t[symbol_count(block) for block in blocks]
    offsets = Vector{Csize_t}(undef, length(blocks))
    counts = Vector{Csize_t}(undef, length(blocks))
    hold(tree) do raw
        GC.@preserve blocks begin
            addresses = Ptr{Cvoid}[convert(Ptr{Cvoid}, pointer(block)) for block in blocks]
            check(ccall((:sparsix_sst_find_batch, library()), Int32,
                (Ptr{sparsix_sst}, Ptr{Ptr{Cvoid}}, Ptr{Csize_t}, Csize_t, Ptr{Csize_t}, Ptr{Csize_t}),
                raw, addresses, lengths, length(blocks), offsets, counts))
        end
    end
    return UnitRange{Int}[to_range(offsets[k], counts[k]) for k in eachindex(offsets)]
end

"""
    longest_prefix(tree, pattern) -> (length, ranks)

The length of the longest prefix of `pattern` that occurs at an indexed position, and the ranks of the
suffixes that start with it.
"""
function longest_prefix(tree::SuffixTree{T}, pattern::Symbols)::Tuple{Int,UnitRange{Int}} where {T}
    matched = Ref{Csize_t}(0)
    ranks = ask_range(tree) do raw, offset, out
        with_symbols(T, pattern) do address, len
            ccall((:sparsix_sst_longest_prefix, library()), Int32,
                (Ptr{sparsix_sst}, Ptr{Cvoid}, Csize_t, Ref{Csize_t}, Ref{Csize_t}, Ref{Csize_t}),
                raw, address, len, matched, offset, out)
        end
    end
    return (Int(matched[]), ranks)
end
