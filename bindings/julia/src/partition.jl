"""
    Partition(text; tau=0, options...)

A tau-partitioning set: positions that are chosen alike wherever the text is alike for `tau` symbols on both
sides. `tau` is 0 for `Sparsix.DEFAULT_TAU`, or at least 4. `length` gives the number of positions.

Every build, load and estimate takes these options:

- `threads=1`: the most threads to use, or 0 for all cores.
- `simd=:best`: a limit on vector instructions; or `:avx2`, or `:portable`.
- `verify=true`: whether a load checks the checksums of the stored arrays and of the text.
- `progress=nothing`: a function that a build calls with its stage, as a `Symbol`, and the fraction of that
  stage that is done. Returning `false` ends the build with `Sparsix.ERROR_CANCELLED`.
"""
struct Partition <: Structure
    handle::Handle{sparsix_partition}
    text_length::Int
end

function Partition(text::SparsixText; tau::Integer=0, options...)
    text_length = length(text)
    handle = derive(sparsix_partition, text, nothing; options...) do raw, settings, out
        ccall((:sparsix_partition_build, library()), Int32,
            (Ptr{sparsix_text}, Csize_t, Ptr{sparsix_options}, Ref{Ptr{sparsix_partition}}),
            raw, to_size(tau), settings, out)
    end
    return Partition(handle, text_length)
end

function free(raw::Ptr{sparsix_partition})::Nothing
    return ccall((:sparsix_partition_free, library()), Cvoid, (Ptr{sparsix_partition},), raw)
end

function raw_bytes(raw::Ptr{sparsix_partition})::Csize_t
    return ccall((:sparsix_partition_bytes, library()), Csize_t, (Ptr{sparsix_partition},), raw)
end

function Base.length(set::Partition)::Int
    return hold(set) do raw
        ccall((:sparsix_partition_len, library()), Csize_t, (Ptr{sparsix_partition},), raw)
    end
end

function tau(set::Partition)::Int
    return hold(set) do raw
        ccall((:sparsix_partition_tau, library()), Csize_t, (Ptr{sparsix_partition},), raw)
    end
end

const THINNING_STAGES = (refine=STAGE_REFINE, filter=STAGE_FILTER, recompress=STAGE_RECOMPRESS)

"""
    length_after(set, stage)

The number of positions that the stage `:refine`, `:filter` or `:recompress` left.
"""
function length_after(set::Partition, stage::Symbol)::Int
    return ask_int(set) do raw, out
        ccall((:sparsix_partition_len_after, library()), Int32,
            (Ptr{sparsix_partition}, Int32, Ref{Csize_t}), raw, to_choice(THINNING_STAGES, stage), out)
    end
end

"""
    positions(set, indices=1:length(set))

The positions of the set, in ascending order.
"""
function positions(set::Partition, indices::Indices=1:length(set))::Vector{Int}
    offsets = entries(set, indices) do raw, offset, len, out
        ccall((:sparsix_partition_positions, library()), Int32,
            (Ptr{sparsix_partition}, Csize_t, Csize_t, Ptr{Csize_t}), raw, offset, len, out)
    end
    return offsets .+ 1
end

"""
    successor(set, at)

The first position of the set at or after `at`, or `nothing` if `at` is one past the end of the text.
"""
function successor(set::Partition, at::Integer)::Union{Int,Nothing}
    offset = ask_int(set) do raw, out
        ccall((:sparsix_partition_successor, library()), Int32,
            (Ptr{sparsix_partition}, Csize_t, Ref{Csize_t}), raw, to_offset(at), out)
    end
    return offset == set.text_length ? nothing : offset + 1
end
