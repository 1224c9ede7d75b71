"""
A maximal exact match: the `length` symbols at position `text` of the text and at position `query` of the
query are equal, and the match can be extended at neither end.
"""
struct MEM
    text::Int
    query::Int
    length::Int
end

# Calls `call(raw, address, len, context)` with the tree, the symbols, and a context for `receiver`.
function search(call, receiver, tree::SuffixTree{T}, symbols::Symbols)::Nothing where {T}
    status = hold(tree) do raw
        with_symbols(T, symbols) do address, len
            with_relay(context -> call(raw, address, len, context), receiver)
        end
    end
    return check(status)
end

"""
    occurrences(tree, pattern)
    occurrences(f, tree, pattern)

Each position at which `pattern` occurs, indexed or not, in no particular order. The second form calls `f`
with each, until it returns `false`. The tree must be strided, with a step of at most the pattern's length.
"""
function occurrences(f, tree::SuffixTree, pattern::Symbols)::Nothing
    return search(offset -> f(Int(offset) + 1), tree, pattern) do raw, address, len, context
        ccall((:sparsix_sst_occurrences, library()), Int32,
            (Ptr{sparsix_sst}, Ptr{Cvoid}, Csize_t, Ptr{Cvoid}, Ptr{Cvoid}),
            raw, address, len, @cfunction(on_occurrence, Cint, (Ptr{Cvoid}, Csize_t)), context)
    end
end

function occurrences(tree::SuffixTree, pattern::Symbols)::Vector{Int}
    found = Int[]
    occurrences(at -> push!(found, at), tree, pattern)
    return found
end

"""
    mems(tree, query, min_length)
    mems(f, tree, query, min_length)

Each `MEM` of at least `min_length` symbols between the text and `query`, in no particular order. The second
form calls `f` with each, until it returns `false`. The tree must be strided, with a step of at most
`min_length`. A `Matcher` is faster, and has more kinds of matches.
"""
function mems(f, tree::SuffixTree, query::Symbols, min_length::Integer)::Nothing
    receiver = (i, j, matched) -> f(MEM(Int(i) + 1, Int(j) + 1, Int(matched)))
    return search(receiver, tree, query) do raw, address, len, context
        ccall((:sparsix_sst_mems, library()), Int32,
            (Ptr{sparsix_sst}, Ptr{Cvoid}, Csize_t, Csize_t, Ptr{Cvoid}, Ptr{Cvoid}),
            raw, address, len, to_size(min_length),
            @cfunction(on_mem, Cint, (Ptr{Cvoid}, Csize_t, Csize_t, Csize_t)), context)
    end
end

function mems(tree::SuffixTree, query::Symbols, min_length::Integer)::Vector{MEM}
    found = MEM[]
    mems(mem -> push!(found, mem), tree, query, min_length)
    return found
end
