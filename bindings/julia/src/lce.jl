"""
    LCEIndex(text; tau=0, options...)
    LCEIndex(set::Partition; options...)

An index for longest common extensions, of O(n / tau) words, whose queries take O(tau) time. Its positions
run from 1 to one past the end of the text. See `Partition` for `tau` and the options.
"""
struct LCEIndex <: Structure
    handle::Handle{sparsix_lce}
end

function LCEIndex(text::SparsixText; tau::Integer=0, options...)
    handle = derive(sparsix_lce, text, nothing; options...) do raw, settings, out
        ccall((:sparsix_lce_build, library()), Int32,
            (Ptr{sparsix_text}, Csize_t, Ptr{sparsix_options}, Ref{Ptr{sparsix_lce}}),
            raw, to_size(tau), settings, out)
    end
    return LCEIndex(handle)
end

function LCEIndex(set::Partition; options...)
    handle = derive(sparsix_lce, set, nothing; options...) do raw, settings, out
        ccall((:sparsix_lce_build_from_partition, library()), Int32,
            (Ptr{sparsix_partition}, Ptr{sparsix_options}, Ref{Ptr{sparsix_lce}}), raw, settings, out)
    end
    return LCEIndex(handle)
end

free(raw::Ptr{sparsix_lce}) = ccall((:sparsix_lce_free, library()), Cvoid, (Ptr{sparsix_lce},), raw)

raw_bytes(raw::Ptr{sparsix_lce}) = ccall((:sparsix_lce_bytes, library()), Csize_t, (Ptr{sparsix_lce},), raw)

function tau(index::LCEIndex)::Int
    return hold(raw -> ccall((:sparsix_lce_tau, library()), Csize_t, (Ptr{sparsix_lce},), raw), index)
end

"""
    lce(index, i, j)

The length of the longest common prefix of the suffixes at `i` and `j`. Given two vectors of positions, it
answers for each pair, with their cache misses overlapped.
"""
function lce(index::LCEIndex, i::Integer, j::Integer)::Int
    return ask_int(index) do raw, out
        ccall((:sparsix_lce_query, library()), Int32,
            (Ptr{sparsix_lce}, Csize_t, Csize_t, Ref{Csize_t}), raw, to_offset(i), to_offset(j), out)
    end
end

function lce(index::LCEIndex, i::AbstractVector{<:Integer}, j::AbstractVector{<:Integer})::Vector{Int}
    length(i) == length(j) || throw(DimensionMismatch("the vectors of a batch differ in length"))
    out = Vector{Csize_t}(undef, length(i))
    hold(index) do raw
        check(ccall((:sparsix_lce_query_batch, library()), Int32,
            (Ptr{sparsix_lce}, Ptr{Csize_t}, Ptr{Csize_t}, Csize_t, Ptr{Csize_t}),
            raw, to_offsets(i), to_offsets(j), length(out), out))
    end
    return Vector{Int}(out)
end

"""
    lce_capped(index, i, j, cap)

Like `lce`, but at most `cap`, in O(min(cap, tau)) time.
"""
function lce_capped(index::LCEIndex, i::Integer, j::Integer, cap::Integer)::Int
    return ask_int(index) do raw, out
        ccall((:sparsix_lce_query_capped, library()), Int32,
            (Ptr{sparsix_lce}, Csize_t, Csize_t, Csize_t, Ref{Csize_t}),
            raw, to_offset(i), to_offset(j), to_size(cap), out)
    end
end

"""
    lce_left(index, i, j)

How many symbols before `i` agree with those before `j`. The symbols at `i` and `j` do not count.
"""
function lce_left(index::LCEIndex, i::Integer, j::Integer)::Int
    return ask_int(index) do raw, out
        ccall((:sparsix_lce_query_left, library()), Int32,
            (Ptr{sparsix_lce}, Csize_t, Csize_t, Ref{Csize_t}), raw, to_offset(i), to_offset(j), out)
    end
end

"""
    lce_with_mismatches(index, i, j, mismatches)

The greatest length for which the text from `i` and from `j` differs in at most `mismatches` places.
"""
function lce_with_mismatches(index::LCEIndex, i::Integer, j::Integer, mismatches::Integer)::Int
    return ask_int(index) do raw, out
        ccall((:sparsix_lce_query_with_mismatches, library()), Int32,
            (Ptr{sparsix_lce}, Csize_t, Csize_t, Csize_t, Ref{Csize_t}),
            raw, to_offset(i), to_offset(j), to_size(mismatches), out)
    end
end

"""
    compare(index, a, b)

Orders the symbols in two ranges of the text, as `cmp` would: -1, 0 or 1.
"""
function compare(index::LCEIndex, a::Indices, b::Indices)::Int
    return ask(Cint, index) do raw, out
        ccall((:sparsix_lce_compare, library()), Int32,
            (Ptr{sparsix_lce}, Csize_t, Csize_t, Csize_t, Csize_t, Ref{Cint}),
            raw, to_offset(first(a)), length(a), to_offset(first(b)), length(b), out)
    end
end
