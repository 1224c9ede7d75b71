# Owns one C handle, and keeps alive what that borrows.
#
# It counts its users: the owner until it closes, and each call under way. So `close` never blocks, and is
# safe in a finalizer, in a callback, and beside a query on another thread. The library frees handles in any
# order and without reading what they borrow, so the order of finalizers does not matter.
mutable struct Handle{C}
    raw::Ptr{C}
    # The text's symbols, and any other array that the C handle borrows. Either can be `nothing`.
    symbols::Any
    buffer::Any
    users::Threads.Atomic{Int}
    closed::Threads.Atomic{Bool}
end

# A text, a structure, or anything else that the library allocates. Each has a field `handle`.
abstract type Owner end

# Wraps the C handle that `make(out)` writes. `make` returns a status.
function create(make, ::Type{C}, symbols, buffer)::Handle{C} where {C}
    out = Ref{Ptr{C}}(C_NULL)
    check(make(out))
    handle = Handle{C}(out[], symbols, buffer, Threads.Atomic{Int}(1), Threads.Atomic{Bool}(false))
    finalizer(disown, handle)
    return handle
end

# Adds a user, unless the last one has left.
function retain(handle::Handle)::Bool
    users = handle.users[]
    while users > 0
        seen = Threads.atomic_cas!(handle.users, users, users + 1)
        seen == users && return true
        users = seen
    end
    return false
end

function release(handle::Handle)::Nothing
    if Threads.atomic_sub!(handle.users, 1) == 1
        free(handle.raw)
        handle.symbols = nothing
        handle.buffer = nothing
    end
    return nothing
end

# The owner stops being a user. Only the first call counts.
function disown(handle::Handle)::Nothing
    Threads.atomic_xchg!(handle.closed, true) || release(handle)
    return nothing
end

# Calls `body(raw)` while the C handle, and what it borrows, stay alive.
function hold(body, owner::Owner)
    handle = owner.handle
    if handle.closed[] || !retain(handle)
        throw(InvalidStateException("the handle is closed", :closed))
    end
    try
        result = GC.@preserve handle body(handle.raw)
        return result
    finally
        release(handle)
    end
end

# Like `hold`, for a `body` that must be the only one to use an owner, which has a lock `turn`.
hold_alone(body, owner::Owner) = lock(() -> hold(body, owner), owner.turn)

# The value that `call(raw, out)` writes. `call` returns a status, and gets an address, because a `Ref` that
# is passed to a function goes on the heap.
function ask(call::F, ::Type{T}, owner::Owner)::T where {F,T}
    out = Ref{T}()
    GC.@preserve out begin
        address = Ptr{T}(pointer_from_objref(out))
        check(hold(raw -> call(raw, address), owner))
    end
    return out[]
end

function ask_int(call::F, owner::Owner)::Int where {F}
    return ask(call, Csize_t, owner)
end

# The two values that `call(raw, one, other)` writes.
function ask_pair(call::F, owner::Owner)::NTuple{2,Csize_t} where {F}
    return ask(NTuple{2,Csize_t}, owner) do raw, out
        call(raw, Ptr{Csize_t}(out), Ptr{Csize_t}(out) + sizeof(Csize_t))
    end
end

# The range whose offset and length `call(raw, offset, len)` writes.
function ask_range(call::F, owner::Owner)::UnitRange{Int} where {F}
    offset, len = ask_pair(call, owner)
    return to_range(offset, len)
end

# The range whose bounds `call(raw, start, stop)` writes, where C counts `stop` as outside.
function ask_interval(call::F, owner::Owner)::UnitRange{Int} where {F}
    start, stop = ask_pair(call, owner)
    return to_range(start, stop - start)
end

"""
    close(text_or_structure)

Gives up the handle without waiting for its finalizer. Calls under way finish, later ones throw an
`InvalidStateException`, and structures built from it go on working. Closing again does nothing.
"""
Base.close(owner::Owner) = disown(owner.handle)

Base.isopen(owner::Owner) = !owner.handle.closed[]

# The default would print the whole text.
Base.show(io::IO, owner::Owner) = print(io, typeof(owner), isopen(owner) ? "(open)" : "(closed)")
