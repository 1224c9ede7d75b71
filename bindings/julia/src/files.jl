const ALPHABETS = (nucleotides=ALPHABET_NUCLEOTIDES, acgt=ALPHABET_ACGT, letters=ALPHABET_LETTERS)

"""
A failure with a sequence file. Its fields are the C `status`, the `path`, the `line` (0 if it has none), the
`cause` in words, and `errno` (0 unless a system call failed).
"""
struct FileError <: Exception
    status::Int32
    path::String
    line::Int
    cause::String
    errno::Int
end

function Base.showerror(io::IO, failure::FileError)
    line = failure.line == 0 ? "" : ":$(failure.line)"
    print(io, "FileError: ", failure.path, line, ": ", failure.cause)
    return nothing
end

# The layout of `sparsix_file_error`.
struct FileDetails
    line::Csize_t
    os_error::Cint
    cause::NTuple{256,UInt8}
    message::NTuple{1280,UInt8}
end

# Throws the failure of `call(details)`, which returns a status. Otherwise it returns `OK`.
function check_file(call, path::AbstractString)::Int32
    room = Ref{FileDetails}()
    status = GC.@preserve room call(Ptr{sparsix_file_error}(pointer_from_objref(room)))
    status == OK && return OK
    details = room[]
    cause = String(collect(UInt8, Iterators.takewhile(!iszero, details.cause)))
    throw(FileError(status, path, details.line, cause, details.os_error))
end

# The strings that `warning(index)` gives for 0, 1 and so on, before its first null.
function collect_warnings(warning)::Vector{String}
    messages = String[]
    while (message = warning(length(messages))) != C_NULL
        push!(messages, unsafe_string(message))
    end
    return messages
end

"""
    Reader(path; alphabet=:nucleotides, batch_bytes=0)
    Reader(descriptor::RawFD, name; alphabet=:nucleotides, batch_bytes=0)

Reads FASTA and FASTQ, compressed or not, in batches of whole records. The `alphabet` is `:nucleotides`,
`:acgt` or `:letters`. A batch ends with the record that brings it to `batch_bytes`, where 0 means 256 KiB. A
descriptor is duplicated, and messages call it `name`. A failure throws a `FileError`.

`for reads in reader` fills one `Batch` again and again. To keep each, use `read!(reader, Batch())`. Calls from
several threads take turns.
"""
struct Reader <: Owner
    handle::Handle{sparsix_reader}
    turn::ReentrantLock
    name::String
    batch_bytes::Csize_t
end

# `make(alphabet, out, details)` returns a status.
function open_reader(make, name::AbstractString; alphabet::Symbol=:nucleotides, batch_bytes::Integer=0)::Reader
    choice, bytes = to_choice(ALPHABETS, alphabet), to_size(batch_bytes)
    handle = create(sparsix_reader, nothing, nothing) do out
        check_file(details -> make(choice, out, details), name)
    end
    return Reader(handle, ReentrantLock(), name, bytes)
end

function Reader(path::AbstractString; settings...)
    return open_reader(path; settings...) do alphabet, out, details
        ccall((:sparsix_reader_open, library()), Int32,
            (Cstring, Int32, Ref{Ptr{sparsix_reader}}, Ptr{sparsix_file_error}), path, alphabet, out, details)
    end
end

function Reader(descriptor::RawFD, name::AbstractString; settings...)
    return open_reader(name; settings...) do alphabet, out, details
        ccall((:sparsix_reader_open_descriptor, library()), Int32,
            (Cint, Cstring, Int32, Ref{Ptr{sparsix_reader}}, Ptr{sparsix_file_error}),
            descriptor, name, alphabet, out, details)
    end
end

free(raw::Ptr{sparsix_reader}) = ccall((:sparsix_reader_free, library()), Cvoid, (Ptr{sparsix_reader},), raw)

"""
    read!(reader, batch)

Replaces the records of `batch` by the next ones, and returns it. It is empty at the end of the file. After a
`FileError` it has the whole records before the failure, and every later call fails alike.
"""
function Base.read!(reader::Reader, batch::Batch)::Batch
    hold_alone(reader) do raw
        changing(batch) do raw_batch
            check_file(reader.name) do details
                ccall((:sparsix_reader_next, library()), Int32,
                    (Ptr{sparsix_reader}, Csize_t, Ptr{sparsix_batch}, Ptr{sparsix_file_error}),
                    raw, reader.batch_bytes, raw_batch, details)
            end
        end
    end
    return batch
end

function Base.iterate(reader::Reader, batch::Batch=Batch())
    return isempty(read!(reader, batch)) ? nothing : (batch, batch)
end

Base.IteratorSize(::Type{Reader}) = Base.SizeUnknown()
Base.eltype(::Type{Reader}) = Batch

"""
    warnings(reader)

All warnings so far, as strings. Those about the whole file come at its end.
"""
function warnings(reader::Reader)::Vector{String}
    return hold_alone(reader) do raw
        collect_warnings() do index
            ccall((:sparsix_reader_warning, library()), Cstring, (Ptr{sparsix_reader}, Csize_t), raw, index)
        end
    end
end
