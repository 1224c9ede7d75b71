const Word = Union{UInt32,UInt64,Int64}

"""
    Selection(text; step=1, first=1, keep=nothing)
    Selection(text, starts; keep=nothing)
    Selection(set; keep=nothing)

Says which suffixes are meant: those at `first`, `first + step` and so on, at a copy of the positions `starts`,
or at those of a `Partition`. Repeated positions count once, and those outside the text's records are skipped.
With a range of symbols as `keep`, only the suffixes that start with one of them stay.

`length` counts the suffixes, and `sort_suffixes`, `sort_suffixes!` and `sort_stream` sort them.
"""
struct Selection <: Owner
    handle::Handle{sparsix_selection}
end

# The selection that `make(raw, out)` writes, which keeps alive the symbols of `source`, and `list`. The filter is
# set here, so that a selection never changes once other threads can see it.
function new_selection(make, source::Owner, list, keep::Union{Indices,Nothing})::Selection
    handle = hold(raw -> create(out -> make(raw, out), sparsix_selection, source.handle.symbols, list), source)
    selection = Selection(handle)
    keep === nothing && return selection
    least, greatest = isempty(keep) ? (1, 0) : (first(keep), last(keep))
    status = hold(selection) do raw
        ccall((:sparsix_selection_keep_symbols, library()), Int32,
            (Ptr{sparsix_selection}, UInt64, UInt64), raw, to_size(least), to_size(greatest))
    end
    check(status)
    return selection
end

function Selection(text::SparsixText; step::Integer=1, first::Integer=1, keep=nothing)
    return new_selection(text, nothing, keep) do raw, out
        ccall((:sparsix_selection_strided, library()), Int32,
            (Ptr{sparsix_text}, Csize_t, Csize_t, Ref{Ptr{sparsix_selection}}),
            raw, to_offset(first), to_size(step), out)
    end
end

function Selection(text::SparsixText, starts::AbstractVector{<:Integer}; keep=nothing)
    return select_offsets(text, to_offsets(starts), keep)
end

function Selection(set::Partition; keep=nothing)
    return new_selection(set, nothing, keep) do raw, out
        ccall((:sparsix_selection_partition, library()), Int32,
            (Ptr{sparsix_partition}, Ref{Ptr{sparsix_selection}}), raw, out)
    end
end

# Borrows positions that count from 0.
function select_offsets(text::SparsixText, offsets::Vector{W}, keep)::Selection where {W<:Word}
    return new_selection(text, offsets, keep) do raw, out
        ccall((:sparsix_selection_list, library()), Int32,
            (Ptr{sparsix_text}, Ptr{Cvoid}, Csize_t, Csize_t, Ref{Ptr{sparsix_selection}}),
            raw, offsets, sizeof(W), length(offsets), out)
    end
end

free(raw::Ptr{sparsix_selection}) =
    ccall((:sparsix_selection_free, library()), Cvoid, (Ptr{sparsix_selection},), raw)

function Base.length(selection::Selection)::Int
    return ask_int(selection) do raw, out
        ccall((:sparsix_selection_count, library()), Int32, (Ptr{sparsix_selection}, Ref{Csize_t}), raw, out)
    end
end

sort_flags(lcps::Bool, end_last::Bool)::UInt32 = (lcps ? SORT_LCPS : 0) | (end_last ? SORT_END_LAST : 0)

# Calls `call(raw, settings)` with the selection and the C form of the options. `call` returns a status.
function with_selection(call, selection::Selection; options...)::Nothing
    return check(hold(raw -> with_options(settings -> call(raw, settings); options...), selection))
end

# Writes the suffixes as positions that count from 0, and returns their number.
function sort_offsets!(
    out::Vector{W}, selection::Selection; lcps::Union{Vector{W},Nothing}=nothing, end_last::Bool=false, options...
)::Int where {W<:Word}
    capacity = lcps === nothing ? length(out) : min(length(out), length(lcps))
    written = Ref{Csize_t}(0)
    with_selection(selection; options...) do raw, settings
        ccall((:sparsix_sort, library()), Int32,
            (Ptr{sparsix_selection}, UInt32, Ptr{sparsix_options}, Csize_t, Csize_t, Ptr{Cvoid}, Ptr{Cvoid},
                Ref{Csize_t}),
            raw, sort_flags(false, end_last), settings, sizeof(W), capacity, out, something(lcps, C_NULL), written)
    end
    return written[]
end

"""
    sort_suffixes!(out, selection; lcps=nothing, end_last=false, options...)

Writes the positions of the selected suffixes to `out` in order, and returns their number. `out` is a `Vector`
of `Int`, `UInt64` or, for a text of fewer than 2^32 symbols, `UInt32`. A vector `lcps` of the same type gets the
length that each suffix shares with the one before it. A suffix sorts before those that it is a proper prefix of,
or after them with `end_last`. See `Partition` for the options.
"""
function sort_suffixes!(out::Vector{W}, selection::Selection; options...)::Int where {W<:Word}
    written = sort_offsets!(out, selection; options...)
    view(out, 1:written) .+= one(W)
    return written
end

"""
    sort_suffixes!(starts, text; keep=nothing, lcps=nothing, end_last=false, options...)

Sorts the positions `starts` in place, and returns the number of suffixes. The entries that `Selection` would
leave out follow them. After an exception, `starts` holds all its entries in some order.
"""
function sort_suffixes!(starts::Vector{W}, text::SparsixText; keep=nothing, options...)::Int where {W<:Word}
    all(>=(1), starts) || throw(SparsixError(ERROR_POSITION))
    Base.mightalias(starts, text.handle.symbols) && throw(SparsixError(ERROR_OVERLAP))
    selection = select_offsets(text, starts, keep)
    starts .-= one(W)
    try
        return sort_offsets!(starts, selection; options...)
    finally
        starts .+= one(W)
        close(selection)
    end
end

"""
    sort_suffixes(selection, W=Int; end_last=false, options...)

Like `sort_suffixes!`, into a new `Vector{W}`, which it returns.
"""
function sort_suffixes(selection::Selection, word::Type{<:Word}=Int; options...)::Vector
    out = Vector{word}(undef, length(selection))
    sort_suffixes!(out, selection; options...)
    return out
end

# The most ranks that a stream copies for one call of its function.
const MAX_PIECE = 4096

"""
    sort_stream(f, selection, budget; lcps=false, end_last=false, options...)

Calls `f(suffixes, lcp_values)` with all ranks in order, a piece at a time, until it returns `false`. Both are
vectors of `Int` that the next piece overwrites, and the second is empty unless `lcps` is true. The library
allocates at most `budget` bytes, and the vectors take 64 KB more.
"""
function sort_stream(f, selection::Selection, budget::Integer; lcps::Bool=false, end_last::Bool=false, options...)
    starts = Int[]
    lengths = Int[]
    function receiver(offsets::Ptr{Csize_t}, shared::Ptr{Csize_t}, len::Csize_t)::Bool
        for ranks in Iterators.partition(1:Int(len), MAX_PIECE)
            map!(rank -> unsafe_load(offsets, rank) + 1, resize!(starts, length(ranks)), ranks)
            lcps && map!(rank -> unsafe_load(shared, rank), resize!(lengths, length(ranks)), ranks)
            f(starts, lengths) === false && return false
        end
        return true
    end
    return with_selection(selection; options...) do raw, settings
        with_relay(receiver) do context
            ccall((:sparsix_sort_stream, library()), Int32,
                (Ptr{sparsix_selection}, UInt32, Csize_t, Ptr{sparsix_options}, Ptr{Cvoid}, Ptr{Cvoid}),
                raw, sort_flags(lcps, end_last), to_size(budget), settings,
                @cfunction(on_sorted, Cint, (Ptr{Cvoid}, Ptr{Csize_t}, Ptr{Csize_t}, Csize_t)), context)
        end
    end
end

"""
    least_budget(selection; lcps=false, end_last=false, options...)

The least budget that `sort_stream` accepts with these keywords.
"""
function least_budget(selection::Selection; lcps::Bool=false, end_last::Bool=false, options...)::Int
    out = Ref{Csize_t}(0)
    with_selection(selection; options...) do raw, settings
        ccall((:sparsix_sort_stream_least_budget, library()), Int32,
            (Ptr{sparsix_selection}, UInt32, Ptr{sparsix_options}, Ref{Csize_t}),
            raw, sort_flags(lcps, end_last), settings, out)
    end
    return out[]
end

"""
    peak_bytes(selection, W=Int; bound=:worst_case, options...)

The most heap memory that `sort_suffixes!` holds at once, beside its vectors of `W`.
"""
function peak_bytes(selection::Selection, word::Type{<:Word}=Int; bound::Symbol=:worst_case, options...)::Int
    out = Ref{Csize_t}(0)
    with_selection(selection; options...) do raw, settings
        ccall((:sparsix_sort_peak_bytes, library()), Int32,
            (Ptr{sparsix_selection}, Csize_t, Int32, Ptr{sparsix_options}, Ref{Csize_t}),
            raw, sizeof(word), to_choice(BOUNDS, bound), settings, out)
    end
    return min(out[], Csize_t(typemax(Int)))
end
