"""
    save(path, structure)

Writes a set, an index, a tree or a matcher, without the text, to a file. An earlier file at `path` is
replaced in one step, or else stays whole.
"""
function save(path::AbstractString, structure::Structure)::Nothing
    return check(hold(raw -> raw_save(raw, path), structure))
end

"""
    to_bytes(structure)

The bytes that `save` would write.
"""
function to_bytes(structure::Structure)::Vector{UInt8}
    buffer = Vector{UInt8}(undef, Int(hold(raw_saved_size, structure)))
    written = ask_int(structure) do raw, out
        with_symbols((address, len) -> raw_save(raw, address, len, out), UInt8, buffer)
    end
    return resize!(buffer, written)
end

"""
    load(kind, text, path; options...)
    load(kind, text, data; options...)

Loads a `Partition`, an `LCEIndex`, a `SuffixTree` or a `Matcher`, as `kind` says. `text` must equal the one
that it was built over. See `Partition` for the options.

A file is mapped, and must not be rewritten or shortened in place while the structure is open. A vector of
bytes is borrowed as a text's symbols are, unless it is not aligned to 8 bytes; then it is copied.
"""
function load(kind::Type{<:Structure}, text::SparsixText, path::AbstractString; options...)::Structure
    handle = derive(c_type(kind), text, nothing; options...) do raw, settings, out
        raw_load(raw, path, settings, out)
    end
    return wrap(handle, text)
end

function load(kind::Type{<:Structure}, text::SparsixText, data::AbstractVector{UInt8}; options...)::Structure
    block = contiguous(UInt8, data)
    aligned = with_symbols((address, len) -> UInt(address) % 8 == 0, UInt8, block)
    buffer = aligned ? block : copied(block)
    handle = derive(c_type(kind), text, buffer; options...) do raw, settings, out
        with_symbols((address, len) -> raw_load(raw, address, len, settings, out), UInt8, buffer)
    end
    return wrap(handle, text)
end

c_type(::Type{Partition}) = sparsix_partition
c_type(::Type{LCEIndex}) = sparsix_lce
c_type(::Type{<:SuffixTree}) = sparsix_sst
c_type(::Type{<:Matcher}) = sparsix_matcher

wrap(handle::Handle{sparsix_partition}, text::SparsixText) = Partition(handle, length(text))
wrap(handle::Handle{sparsix_lce}, ::SparsixText) = LCEIndex(handle)
wrap(handle::Handle{sparsix_sst}, ::SparsixText{T}) where {T} = SuffixTree{T}(handle)
wrap(handle::Handle{sparsix_matcher}, ::SparsixText{T}) where {T} = Matcher{T}(handle)

# `ccall` needs a literal name, so each kind of structure has its own method for each C function.

raw_saved_size(raw::Ptr{sparsix_partition}) =
    ccall((:sparsix_partition_saved_size, library()), Csize_t, (Ptr{sparsix_partition},), raw)
raw_saved_size(raw::Ptr{sparsix_lce}) =
    ccall((:sparsix_lce_saved_size, library()), Csize_t, (Ptr{sparsix_lce},), raw)
raw_saved_size(raw::Ptr{sparsix_sst}) =
    ccall((:sparsix_sst_saved_size, library()), Csize_t, (Ptr{sparsix_sst},), raw)
raw_saved_size(raw::Ptr{sparsix_matcher}) =
    ccall((:sparsix_matcher_saved_size, library()), Csize_t, (Ptr{sparsix_matcher},), raw)

raw_save(raw::Ptr{sparsix_partition}, path::AbstractString) =
    ccall((:sparsix_partition_save, library()), Int32, (Ptr{sparsix_partition}, Cstring), raw, path)
raw_save(raw::Ptr{sparsix_lce}, path::AbstractString) =
    ccall((:sparsix_lce_save, library()), Int32, (Ptr{sparsix_lce}, Cstring), raw, path)
raw_save(raw::Ptr{sparsix_sst}, path::AbstractString) =
    ccall((:sparsix_sst_save, library()), Int32, (Ptr{sparsix_sst}, Cstring), raw, path)
raw_save(raw::Ptr{sparsix_matcher}, path::AbstractString) =
    ccall((:sparsix_matcher_save, library()), Int32, (Ptr{sparsix_matcher}, Cstring), raw, path)

raw_save(raw::Ptr{sparsix_partition}, address::Ptr{Cvoid}, len::Int, out::Ref{Csize_t}) =
    ccall((:sparsix_partition_save_to_buffer, library()), Int32,
        (Ptr{sparsix_partition}, Ptr{Cvoid}, Csize_t, Ref{Csize_t}), raw, address, len, out)
raw_save(raw::Ptr{sparsix_lce}, address::Ptr{Cvoid}, len::Int, out::Ref{Csize_t}) =
    ccall((:sparsix_lce_save_to_buffer, library()), Int32,
        (Ptr{sparsix_lce}, Ptr{Cvoid}, Csize_t, Ref{Csize_t}), raw, address, len, out)
raw_save(raw::Ptr{sparsix_sst}, address::Ptr{Cvoid}, len::Int, out::Ref{Csize_t}) =
    ccall((:sparsix_sst_save_to_buffer, library()), Int32,
        (Ptr{sparsix_sst}, Ptr{Cvoid}, Csize_t, Ref{Csize_t}), raw, address, len, out)
raw_save(raw::Ptr{sparsix_matcher}, address::Ptr{Cvoid}, len::Int, out::Ref{Csize_t}) =
    ccall((:sparsix_matcher_save_to_buffer, library()), Int32,
        (Ptr{sparsix_matcher}, Ptr{Cvoid}, Csize_t, Ref{Csize_t}), raw, address, len, out)

raw_load(raw::Ptr, path::AbstractString, settings::Ptr, out::Ref{Ptr{sparsix_partition}}) =
    ccall((:sparsix_partition_load, library()), Int32,
        (Ptr{sparsix_text}, Cstring, Ptr{sparsix_options}, Ref{Ptr{sparsix_partition}}),
        raw, path, settings, out)
raw_load(raw::Ptr, path::AbstractString, settings::Ptr, out::Ref{Ptr{sparsix_lce}}) =
    ccall((:sparsix_lce_load, library()), Int32,
        (Ptr{sparsix_text}, Cstring, Ptr{sparsix_options}, Ref{Ptr{sparsix_lce}}),
        raw, path, settings, out)
raw_load(raw::Ptr, path::AbstractString, settings::Ptr, out::Ref{Ptr{sparsix_sst}}) =
    ccall((:sparsix_sst_load, library()), Int32,
        (Ptr{sparsix_text}, Cstring, Ptr{sparsix_options}, Ref{Ptr{sparsix_sst}}),
        raw, path, settings, out)
raw_load(raw::Ptr, path::AbstractString, settings::Ptr, out::Ref{Ptr{sparsix_matcher}}) =
    ccall((:sparsix_matcher_load, library()), Int32,
        (Ptr{sparsix_text}, Cstring, Ptr{sparsix_options}, Ref{Ptr{sparsix_matcher}}),
        raw, path, settings, out)

raw_load(raw::Ptr, address::Ptr{Cvoid}, len::Int, settings::Ptr, out::Ref{Ptr{sparsix_partition}}) =
    ccall((:sparsix_partition_load_from_buffer, library()), Int32,
        (Ptr{sparsix_text}, Ptr{Cvoid}, Csize_t, Ptr{sparsix_options}, Ref{Ptr{sparsix_partition}}),
        raw, address, len, settings, out)
raw_load(raw::Ptr, address::Ptr{Cvoid}, len::Int, settings::Ptr, out::Ref{Ptr{sparsix_lce}}) =
    ccall((:sparsix_lce_load_from_buffer, library()), Int32,
        (Ptr{sparsix_text}, Ptr{Cvoid}, Csize_t, Ptr{sparsix_options}, Ref{Ptr{sparsix_lce}}),
        raw, address, len, settings, out)
raw_load(raw::Ptr, address::Ptr{Cvoid}, len::Int, settings::Ptr, out::Ref{Ptr{sparsix_sst}}) =
    ccall((:sparsix_sst_load_from_buffer, library()), Int32,
        (Ptr{sparsix_text}, Ptr{Cvoid}, Csize_t, Ptr{sparsix_options}, Ref{Ptr{sparsix_sst}}),
        raw, address, len, settings, out)
raw_load(raw::Ptr, address::Ptr{Cvoid}, len::Int, settings::Ptr, out::Ref{Ptr{sparsix_matcher}}) =
    ccall((:sparsix_matcher_load_from_buffer, library()), Int32,
        (Ptr{sparsix_text}, Ptr{Cvoid}, Csize_t, Ptr{sparsix_options}, Ref{Ptr{sparsix_matcher}}),
        raw, address, len, settings, out)
