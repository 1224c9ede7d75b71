"""
    Batch()

Named sequences in the library's memory, so they go from a `Reader` to a search without a copy. It has
`length`, `name`, `letters`, `push!` and `empty!`.

Any number of calls can read it at once. A call that would overlap with a change throws an
`InvalidStateException`: waiting would never end if the change came from a search's own callback.
"""
struct Batch <: Owner
    handle::Handle{sparsix_batch}
    # The calls that read it, or `BEING_CHANGED`.
    readers::Threads.Atomic{Int}
end

const BEING_CHANGED = -1

function Batch()
    handle = create(sparsix_batch, nothing, nothing) do out
        ccall((:sparsix_batch_new, library()), Int32, (Ref{Ptr{sparsix_batch}},), out)
    end
    return Batch(handle, Threads.Atomic{Int}(0))
end

free(raw::Ptr{sparsix_batch}) = ccall((:sparsix_batch_free, library()), Cvoid, (Ptr{sparsix_batch},), raw)

busy() = InvalidStateException("the batch is in use by another call", :busy)

# Like `hold`, for a `body` that needs the batch to stay as it is.
function reading(body::F, batch::Batch) where {F}
    while true
        readers = batch.readers[]
        readers == BEING_CHANGED && throw(busy())
        Threads.atomic_cas!(batch.readers, readers, readers + 1) == readers && break
    end
    try
        return hold(body, batch)
    finally
        Threads.atomic_sub!(batch.readers, 1)
    end
end

# Like `hold`, for a `body` that must be the only one to use the batch.
function changing(body::F, batch::Batch) where {F}
    Threads.atomic_cas!(batch.readers, 0, BEING_CHANGED) == 0 || throw(busy())
    try
        return hold(body, batch)
    finally
        batch.readers[] = 0
    end
end

"""
    push!(batch, name => letters)

Adds a copy of a record. Its letters are checked by the call that uses them.
"""
function Base.push!(batch::Batch, record::Pair{<:Symbols,<:Symbols})::Batch
    status = changing(batch) do raw
        with_symbols(UInt8, record.first) do name_address, name_length
            with_symbols(UInt8, record.second) do address, len
                ccall((:sparsix_batch_push, library()), Int32,
                    (Ptr{sparsix_batch}, Cstring, Csize_t, Cstring, Csize_t),
                    raw, Ptr{UInt8}(name_address), name_length, Ptr{UInt8}(address), len)
            end
        end
    end
    check(status)
    return batch
end

function Base.empty!(batch::Batch)::Batch
    check(changing(raw -> ccall((:sparsix_batch_clear, library()), Int32, (Ptr{sparsix_batch},), raw), batch))
    return batch
end

function Base.length(batch::Batch)::Int
    return reading(raw -> ccall((:sparsix_batch_count, library()), Csize_t, (Ptr{sparsix_batch},), raw), batch)
end

Base.isempty(batch::Batch) = length(batch) == 0

# A copy of the bytes whose address and length `call(address, len)` writes. `call` returns a status.
function copy_span(call::F)::String where {F}
    address, len = Ref{Cstring}(C_NULL), Ref{Csize_t}(0)
    check(call(address, len))
    return unsafe_string(convert(Ptr{UInt8}, address[]), len[])
end

"""
    name(batch, record)

The name of a record.
"""
function name(batch::Batch, record::Integer)::String
    return reading(batch) do raw
        copy_span() do address, len
            ccall((:sparsix_batch_name, library()), Int32, (Ptr{sparsix_batch}, Csize_t, Ref{Cstring}, Ref{Csize_t}),
                raw, to_offset(record, ERROR_RANGE), address, len)
        end
    end
end

"""
    letters(batch, record)

A copy of the letters of a record.
"""
function letters(batch::Batch, record::Integer)::String
    return reading(batch) do raw
        copy_span() do address, len
            ccall((:sparsix_batch_letters, library()), Int32,
                (Ptr{sparsix_batch}, Csize_t, Ref{Cstring}, Ref{Csize_t}),
                raw, to_offset(record, ERROR_RANGE), address, len)
        end
    end
end
