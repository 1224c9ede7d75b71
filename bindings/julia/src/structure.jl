# A set, an index, a tree or a matcher.
abstract type Structure <: Owner end

# Wraps the C handle that `make(raw, settings, out)` writes, where `raw` is that of `source`. The new handle
# keeps alive the symbols that `source` borrows, and `buffer`.
function derive(make, ::Type{C}, source::Owner, buffer; options...) where {C}
    return hold(source) do raw
        create(C, source.handle.symbols, buffer) do out
            with_options(; options...) do settings
                make(raw, settings, out)
            end
        end
    end
end

# The entries at `indices`, as `fill_out(raw, offset, len, out)` writes them.
function entries(fill_out, structure::Structure, indices::Indices)::Vector{Int}
    check_within(indices, length(structure), ERROR_RANGE)
    isempty(indices) && return Int[]
    out = Vector{Csize_t}(undef, length(indices))
    check(hold(raw -> fill_out(raw, to_offset(first(indices)), length(out), out), structure))
    return Vector{Int}(out)
end

"""
    bytes(structure)

The memory that a set, an index, a tree or a matcher takes, without the text.
"""
function bytes(structure::Structure)::Int
    return hold(raw_bytes, structure)
end

"""
    tau(set_or_index)

The `tau` of a `Partition` or an `LCEIndex`.
"""
function tau end
