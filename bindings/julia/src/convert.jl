# Between Julia's values and C's.

const SymbolType = Union{UInt8,UInt16,UInt32,UInt64}
const Symbols = Union{AbstractVector,AbstractString}
const Indices = AbstractUnitRange{<:Integer}

function to_size(value::Integer)::Csize_t
    value >= 0 || throw(ArgumentError("expected a number that is not negative, got $(value)"))
    return Csize_t(value)
end

# A position or rank as C counts it. One below 1 fails as one beyond the end does.
function to_offset(index::Integer, status::Int32=ERROR_POSITION)::Csize_t
    index >= 1 || throw(SparsixError(status))
    return Csize_t(index - 1)
end

function to_offsets(indices::AbstractVector{<:Integer})::Vector{Csize_t}
    return Csize_t[to_offset(index) for index in indices]
end

function to_range(offset::Integer, len::Integer)::UnitRange{Int}
    return (Int(offset) + 1):(Int(offset) + Int(len))
end

function to_choice(choices::NamedTuple, name::Symbol)::Int32
    haskey(choices, name) || throw(ArgumentError("expected one of $(keys(choices)), got $(repr(name))"))
    return choices[name]
end

copied(symbols::AbstractVector{T}) where {T} = copyto!(Vector{T}(undef, length(symbols)), symbols)

# The symbols in one block of memory: the argument itself if it is one, or else a copy.
function contiguous(::Type{T}, symbols::Symbols) where {T}
    if T === UInt8 && symbols isa AbstractString
        return symbols isa Union{String,SubString{String}} ? symbols : String(symbols)
    elseif symbols isa Union{Vector{T},SubArray{T,1,Vector{T},Tuple{UnitRange{Int}},true}}
        return symbols
    elseif symbols isa AbstractVector{T}
        return copied(symbols)
    end
    throw(ArgumentError("expected symbols of type $(T), got a $(typeof(symbols))"))
end

symbol_count(symbols::AbstractVector)::Int = length(symbols)
symbol_count(symbols::AbstractString)::Int = ncodeunits(symbols)

# Calls `body(address, count)` while the symbols are safe from the garbage collector.
function with_symbols(body, ::Type{T}, symbols::Symbols) where {T}
    block = contiguous(T, symbols)
    result = GC.@preserve block begin
        body(convert(Ptr{Cvoid}, pointer(block)), symbol_count(block))
    end
    return result
end
