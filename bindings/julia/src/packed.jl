const BIT_ORDERS = (low_first=LOW_BITS_FIRST, high_first=HIGH_BITS_FIRST)

"""
    packed_text(words, len; bits, order=:low_first, first=1)

A text of `len` symbols of 2 or 4 `bits` each, which are packed into the bytes of `words`. It starts at symbol
number `first` of them. `order` says whether a byte's symbols come `:low_first` or `:high_first`. The words
are borrowed as by `SparsixText`, and too few of them give `ERROR_TRUNCATED`.

The text gives exactly the results of the same symbols held as `UInt8`, which is the type of its patterns.
"""
function packed_text(
    words::AbstractVector{W}, len::Integer; bits::Integer, order::Symbol=:low_first, first::Integer=1
)::SparsixText{UInt8} where {W<:SymbolType}
    block = contiguous(W, words)
    skipped = to_offset(first)
    bits in (2, 4) || throw(SparsixError(ERROR_SYMBOL_BITS))
    room = length(block) * sizeof(W) * div(8, Int(bits))
    len <= max(room - Int128(skipped), 0) || throw(SparsixError(ERROR_TRUNCATED))
    handle = create(sparsix_text, block, nothing) do out
        with_symbols(W, block) do address, _
            ccall((:sparsix_text_borrow_packed, library()), Int32,
                (Ptr{Cvoid}, Csize_t, Csize_t, Csize_t, Int32, Ref{Ptr{sparsix_text}}),
                address, skipped, to_size(len), bits, to_choice(BIT_ORDERS, order), out)
        end
    end
    return SparsixText{UInt8}(handle)
end

"""
    map_packed(path, len; bits, order=:low_first, first=1, offset=0)

Like `packed_text`, for the bytes of a file after the first `offset`. The file is mapped as by `map_text`.
"""
function map_packed(
    path::AbstractString, len::Integer;
    bits::Integer, order::Symbol=:low_first, first::Integer=1, offset::Integer=0,
)::SparsixText{UInt8}
    handle = create(sparsix_text, nothing, nothing) do out
        ccall((:sparsix_text_map_packed, library()), Int32,
            (Cstring, Csize_t, Csize_t, Csize_t, Csize_t, Int32, Ref{Ptr{sparsix_text}}),
            path, to_size(offset), to_offset(first), to_size(len), to_size(bits), to_choice(BIT_ORDERS, order), out)
    end
    return SparsixText{UInt8}(handle)
end

"""
    symbol_bits(text)

The bits in one symbol as it is stored: 2, 4, 8, 16, 32 or 64.
"""
function symbol_bits(text::SparsixText)::Int
    return hold(raw -> ccall((:sparsix_text_symbol_bits, library()), Csize_t, (Ptr{sparsix_text},), raw), text)
end

"""
    packed(text)

`(bytes=..., bits=..., order=..., first=...)`: a copy of the bytes that hold a packed text, and the keywords
with which `packed_text` reads them. It is `nothing` for any other text.
"""
function packed(text::SparsixText)
    bits = symbol_bits(text)
    bits < 8 || return nothing
    len = length(text)
    address = Ref{Ptr{Cvoid}}(C_NULL)
    skipped = Ref{Csize_t}(0)
    order = Ref{Int32}(0)
    copy_of_bytes = hold(text) do raw
        check(ccall((:sparsix_text_packed, library()), Int32,
            (Ptr{sparsix_text}, Ref{Ptr{Cvoid}}, Ref{Csize_t}, Ref{Int32}), raw, address, skipped, order))
        len == 0 && return UInt8[]
        copy(unsafe_wrap(Array, Ptr{UInt8}(address[]), cld((Int(skipped[]) + len) * bits, 8)))
    end
    return (bytes=copy_of_bytes, bits=bits, order=findfirst(==(order[]), BIT_ORDERS), first=Int(skipped[]) + 1)
end
