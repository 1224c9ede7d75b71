# The text that `make(raw, out)` writes, which keeps alive the symbols that `text` borrows.
function recut(make, text::SparsixText{T}) where {T}
    handle = hold(raw -> create(out -> make(raw, out), sparsix_text, text.handle.symbols, nothing), text)
    return SparsixText{T}(handle)
end

"""
    split_text(text, separator)

A text of the same symbols, whose records are the longest stretches without `separator`, which is a number or
an ASCII character. A suffix ends where its record does, so no LCE, LCP, occurrence or match crosses a record's
start or end. Positions stay those of the whole text.
"""
function split_text(text::SparsixText, separator::Integer)::SparsixText
    return recut(text) do raw, out
        ccall((:sparsix_text_split, library()), Int32,
            (Ptr{sparsix_text}, UInt64, Ref{Ptr{sparsix_text}}), raw, to_size(separator), out)
    end
end

function split_text(text::SparsixText, separator::AbstractChar)::SparsixText
    isascii(separator) || throw(ArgumentError("expected an ASCII character, got $(repr(separator))"))
    return split_text(text, codepoint(separator))
end

"""
    with_records(text, ranges)

Like `split_text`, but the records are these ranges of positions. They ascend, do not overlap, and may touch
or be empty.
"""
function with_records(text::SparsixText, ranges::AbstractVector{<:Indices})::SparsixText
    starts = Csize_t[to_offset(first(range)) for range in ranges]
    stops = Csize_t[to_size(last(range)) for range in ranges]
    return recut(text) do raw, out
        ccall((:sparsix_text_records, library()), Int32,
            (Ptr{sparsix_text}, Ptr{Csize_t}, Ptr{Csize_t}, Csize_t, Ref{Ptr{sparsix_text}}),
            raw, starts, stops, length(starts), out)
    end
end

"""
    record_count(text)

The number of records. A text that was never cut is one record.
"""
function record_count(text::SparsixText)::Int
    return hold(raw -> ccall((:sparsix_text_record_count, library()), Csize_t, (Ptr{sparsix_text},), raw), text)
end

"""
    record(text, number)

The positions of a record. So `record(text, number)[k]` is the inverse of `locate`.
"""
function record(text::SparsixText, number::Integer)::UnitRange{Int}
    return ask_interval(text) do raw, start, stop
        ccall((:sparsix_text_record, library()), Int32, (Ptr{sparsix_text}, Csize_t, Ref{Csize_t}, Ref{Csize_t}),
            raw, to_offset(number, ERROR_RANGE), start, stop)
    end
end

"""
    locate(text, at)

`(record=..., position=...)`: the number of the record that holds position `at`, and the position within that
record. It is `nothing` between records.
"""
function locate(text::SparsixText, at::Integer)
    number = Ref{Csize_t}(0)
    offset = Ref{Csize_t}(0)
    status = hold(text) do raw
        ccall((:sparsix_text_locate, library()), Int32,
            (Ptr{sparsix_text}, Csize_t, Ref{Csize_t}, Ref{Csize_t}), raw, to_offset(at), number, offset)
    end
    status == ERROR_NO_RECORD && return nothing
    check(status)
    return (record=Int(number[]) + 1, position=Int(offset[]) + 1)
end

"""
    text_position(text, number, at)

The position in the text of position `at` of a record. `at` may be one past the record's last.
"""
function text_position(text::SparsixText, number::Integer, at::Integer)::Int
    offset = ask_int(text) do raw, out
        ccall((:sparsix_text_position, library()), Int32, (Ptr{sparsix_text}, Csize_t, Csize_t, Ref{Csize_t}),
            raw, to_offset(number, ERROR_RANGE), to_offset(at), out)
    end
    return offset + 1
end
