# Takes events from the library to a Julia function, and brings back what that throws.
mutable struct Relay
    receiver::Any
    failed::Bool
    failure::Any
end

# Calls `body(context)`, whose callback sends its events to `receiver`, and returns its status. An
# exception of `receiver` is thrown here, after the library has returned.
function with_relay(body, receiver)::Int32
    relay = Relay(receiver, false, nothing)
    status = GC.@preserve relay begin
        context = pointer_from_objref(relay)
        # Ctrl-C waits for the `try` in `deliver`, or for the end of the call.
        on_this_thread(() -> disable_sigint(() -> body(context)))
    end
    relay.failed && throw(relay.failure)
    return status
end

# Calls `body()` with the task pinned to its thread. A task that yields in a callback could otherwise resume on
# another, and the library reports progress only on the thread that called it.
function on_this_thread(body::F) where {F}
    task = current_task()
    was_sticky = task.sticky
    task.sticky = true
    try
        return body()
    finally
        task.sticky = was_sticky
    end
end

# Returns 0 for the library to go on. No exception leaves it, since the library's frames lie below.
function deliver(context::Ptr{Cvoid}, event...)::Cint
    relay = unsafe_pointer_to_objref(context)::Relay
    try
        answer = reenable_sigint(() -> relay.receiver(event...))
        return answer === false ? Cint(1) : Cint(0)
    catch failure
        relay.failed = true
        relay.failure = failure
        return Cint(1)
    end
end

function on_progress(context::Ptr{Cvoid}, stage::Int32, fraction::Cdouble)::Cint
    return deliver(context, stage, fraction)
end

function on_occurrence(context::Ptr{Cvoid}, offset::Csize_t)::Cint
    return deliver(context, offset)
end

function on_mem(context::Ptr{Cvoid}, text_offset::Csize_t, query_offset::Csize_t, len::Csize_t)::Cint
    return deliver(context, text_offset, query_offset, len)
end

function on_sorted(context::Ptr{Cvoid}, offsets::Ptr{Csize_t}, lcps::Ptr{Csize_t}, len::Csize_t)::Cint
    return deliver(context, offsets, lcps, len)
end

function on_bwt(
    context::Ptr{Cvoid}, row::Csize_t, symbols::Ptr{UInt8}, len::Csize_t, offsets::Ptr{Csize_t}, sampled::Csize_t
)::Cint
    return deliver(context, row, symbols, len, offsets, sampled)
end

function on_hits(context::Ptr{Cvoid}, address::Ptr{sparsix_hit}, len::Csize_t)::Cint
    return deliver(context, address, len)
end

function on_ranges(context::Ptr{Cvoid}, bounds::Ptr{Csize_t}, len::Csize_t)::Cint
    return deliver(context, bounds, len)
end
