"""
A failure that the library reports. Its field `status` is the C status, such as `Sparsix.ERROR_POSITION`.
"""
struct SparsixError <: Exception
    status::Int32
end

function Base.showerror(io::IO, failure::SparsixError)
    message = ccall((:sparsix_status_message, library()), Cstring, (Int32,), failure.status)
    print(io, "SparsixError: ", unsafe_string(message))
    return nothing
end

function check(status::Int32)::Nothing
    status == OK || throw(SparsixError(status))
    return nothing
end

function check_within(indices::AbstractUnitRange, len::Int, status::Int32)::Nothing
    inside = isempty(indices) || (first(indices) >= 1 && last(indices) <= len)
    inside || throw(SparsixError(status))
    return nothing
end
