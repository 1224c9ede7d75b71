# Sample texts, and the naive answers that the tests compare with.

# The same symbols each time: irregular ones, then a run, then a repeat.
function sample(::Type{T}) where {T}
    alphabet = T[0, 1, div(typemax(T), 2), typemax(T)]
    symbols = T[alphabet[1 + ((k * k * k) % 211) % 4] for k in 1:200]
    return vcat(symbols, fill(typemax(T), 50), symbols[21:170])
end

function common_prefix(a::AbstractVector, b::AbstractVector, mismatches::Int=0)::Int
    limit = min(length(a), length(b))
    differing = findall(k -> a[k] != b[k], 1:limit)
    return length(differing) > mismatches ? differing[mismatches + 1] - 1 : limit
end

common_suffix(a::AbstractVector, b::AbstractVector)::Int = common_prefix(reverse(a), reverse(b))

function sorted_suffixes(symbols::Vector, starts::AbstractVector{Int})::Vector{Int}
    return sort(collect(starts); by=at -> symbols[at:end])
end

function starts_with(symbols::Vector, at::Int, pattern::AbstractVector)::Bool
    return common_prefix(symbols[at:end], pattern) == length(pattern)
end

function naive_find(symbols::Vector, starts::AbstractVector{Int}, pattern::AbstractVector)::UnitRange{Int}
    less = count(at -> isless(symbols[at:end], pattern), starts)
    matching = count(at -> starts_with(symbols, at, pattern), starts)
    return (less + 1):(less + matching)
end

function naive_mems(symbols::Vector, query::Vector, min_length::Int)::Vector{S.MEM}
    found = S.MEM[]
    for i in eachindex(symbols), j in eachindex(query)
        len = common_prefix(symbols[i:end], query[j:end])
        if len >= min_length && (i == 1 || j == 1 || symbols[i - 1] != query[j - 1])
            push!(found, S.MEM(i, j, len))
        end
    end
    return found
end

# Whether an index over `sample(T)` gives the naive answers from one position.
function answers_well(index::LCEIndex, ::Type{T})::Bool where {T}
    symbols = sample(T)
    return all(j -> S.lce(index, 21, j) == common_prefix(symbols[21:end], symbols[j:end]), eachindex(symbols))
end

# The status of the SparsixError that `f` throws.
function status_of(f)::Int32
    try
        f()
    catch failure
        failure isa SparsixError || rethrow()
        return failure.status
    end
    return S.OK
end
