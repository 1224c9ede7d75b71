"""
    SparsixText(symbols; copy=false)

A read-only text: a vector of `UInt8`, `UInt16`, `UInt32` or `UInt64`, or the bytes of a string.

A `Vector`, a view of a range of one, a `String` and a `SubString` are borrowed, unless `copy` is true. They
must then be neither changed nor resized while the text, or a structure over it, is in use. Anything else
is copied.

It has `length`, `eltype`, and indexing by a position or a range.
"""
struct SparsixText{T<:SymbolType} <: Owner
    handle::Handle{sparsix_text}
end

function SparsixText(symbols::AbstractVector{T}; copy::Bool=false) where {T<:SymbolType}
    return new_text(T, symbols, copy)
end

SparsixText(symbols::AbstractString; copy::Bool=false) = new_text(UInt8, symbols, copy)

function new_text(::Type{T}, symbols::Symbols, owned::Bool) where {T}
    block = contiguous(T, symbols)
    handle = create(sparsix_text, owned ? nothing : block, nothing) do out
        with_symbols(T, block) do address, len
            if owned
                ccall((:sparsix_text_copy, library()), Int32,
                    (Ptr{Cvoid}, Csize_t, Csize_t, Ref{Ptr{sparsix_text}}), address, len, sizeof(T), out)
            else
                ccall((:sparsix_text_borrow, library()), Int32,
                    (Ptr{Cvoid}, Csize_t, Csize_t, Ref{Ptr{sparsix_text}}), address, len, sizeof(T), out)
            end
        end
    end
    return SparsixText{T}(handle)
end

"""
    map_text(path, T=UInt8)

Maps a whole file of symbols of type `T`. The file must not be rewritten or shortened in place while the
text, or a structure over it, is open.
"""
function map_text(path::AbstractString, symbol_type::Type{<:SymbolType}=UInt8)::SparsixText
    handle = create(sparsix_text, nothing, nothing) do out
        ccall((:sparsix_text_map, library()), Int32,
            (Cstring, Csize_t, Ref{Ptr{sparsix_text}}), path, sizeof(symbol_type), out)
    end
    return SparsixText{symbol_type}(handle)
end

free(raw::Ptr{sparsix_text}) = ccall((:sparsix_text_free, library()), Cvoid, (Ptr{sparsix_text},), raw)

Base.eltype(::Type{SparsixText{T}}) where {T} = T

function Base.length(text::SparsixText)::Int
    return hold(raw -> ccall((:sparsix_text_len, library()), Csize_t, (Ptr{sparsix_text},), raw), text)
end

function Base.getindex(text::SparsixText{T}, indices::Indices) where {T}
    check_within(indices, length(text), ERROR_POSITION)
    isempty(indices) && return T[]
    out = Vector{T}(undef, length(indices))
    status = hold(text) do raw
        ccall((:sparsix_text_read, library()), Int32, (Ptr{sparsix_text}, Csize_t, Csize_t, Ptr{Cvoid}),
            raw, to_offset(first(indices)), length(out), out)
    end
    check(status)
    return out
end

Base.getindex(text::SparsixText, at::Integer) = text[at:at][1]

Base.lastindex(text::SparsixText) = length(text)

"""
    match_right(text, at, symbols)

How many symbols of the text, from position `at` on, agree with the start of `symbols`.
"""
function match_right(text::SparsixText, at::Integer, symbols::Symbols)::Int
    return ask_int(text) do raw, out
        with_symbols(eltype(text), symbols) do address, len
            ccall((:sparsix_text_match_right, library()), Int32,
                (Ptr{sparsix_text}, Csize_t, Ptr{Cvoid}, Csize_t, Ref{Csize_t}),
                raw, to_offset(at), address, len, out)
        end
    end
end

"""
    match_left(text, at, symbols)

How many symbols of the text before position `at` agree with the end of `symbols`.
"""
function match_left(text::SparsixText, at::Integer, symbols::Symbols)::Int
    return ask_int(text) do raw, out
        with_symbols(eltype(text), symbols) do address, len
            ccall((:sparsix_text_match_left, library()), Int32,
                (Ptr{sparsix_text}, Csize_t, Ptr{Cvoid}, Csize_t, Ref{Csize_t}),
                raw, to_offset(at), address, len, out)
        end
    end
end
