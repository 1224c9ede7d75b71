"""
    Matcher(text, min_length; options...)

An index that finds the exact matches of at least `min_length` symbols between the text and any query, through
`matches`. See `Partition` for the options.
"""
struct Matcher{T<:SymbolType} <: Structure
    handle::Handle{sparsix_matcher}
end

function Matcher(text::SparsixText{T}, least::Integer; options...) where {T}
    handle = derive(sparsix_matcher, text, nothing; options...) do raw, settings, out
        ccall((:sparsix_matcher_build, library()), Int32,
            (Ptr{sparsix_text}, Csize_t, Ptr{sparsix_options}, Ref{Ptr{sparsix_matcher}}),
            raw, to_size(least), settings, out)
    end
    return Matcher{T}(handle)
end

free(raw::Ptr{sparsix_matcher}) =
    ccall((:sparsix_matcher_free, library()), Cvoid, (Ptr{sparsix_matcher},), raw)

raw_bytes(raw::Ptr{sparsix_matcher}) =
    ccall((:sparsix_matcher_bytes, library()), Csize_t, (Ptr{sparsix_matcher},), raw)

"""
    min_length(matcher_or_genome)

The least length of the matches that it serves.
"""
function min_length(matcher::Matcher)::Int
    return hold(matcher) do raw
        ccall((:sparsix_matcher_min_length, library()), Csize_t, (Ptr{sparsix_matcher},), raw)
    end
end

const MATCH_KINDS = (
    maximal=MATCH_MAXIMAL,
    super_maximal=MATCH_SUPER_MAXIMAL,
    unique_in_text=MATCH_UNIQUE_IN_TEXT,
    unique=MATCH_UNIQUE,
)

"""
    matches(matcher, query; kind=:maximal, options...)
    matches(f, matcher, query; kind=:maximal, options...)

Each `MEM` of this kind between the text and `query`, by query position and then by text position. The second
form calls `f` with each, until it returns `false`. The options `threads` and `progress` apply to this call.

Each kind is a part of the one before: `:maximal` matches extend at neither end, `:super_maximal` ones lie
inside no longer one in the query, `:unique_in_text` ones occur once in the text, and `:unique` ones occur once
in the query too.

Letters find nothing in a DNA text, which needs `encode_dna`. A `Searcher` takes letters, and both strands.
"""
function matches(f, matcher::Matcher{T}, query::Symbols; kind::Symbol=:maximal, options...)::Nothing where {T}
    receiver = (i, j, matched) -> f(MEM(Int(i) + 1, Int(j) + 1, Int(matched)))
    choice = to_choice(MATCH_KINDS, kind)
    status = hold(matcher) do raw
        with_symbols(T, query) do address, len
            with_options(; options...) do settings
                with_relay(receiver) do context
                    ccall((:sparsix_matcher_find, library()), Int32,
                        (Ptr{sparsix_matcher}, Ptr{Cvoid}, Csize_t, Int32, Ptr{sparsix_options}, Ptr{Cvoid},
                            Ptr{Cvoid}),
                        raw, address, len, choice, settings,
                        @cfunction(on_mem, Cint, (Ptr{Cvoid}, Csize_t, Csize_t, Csize_t)), context)
                end
            end
        end
    end
    return check(status)
end

function matches(matcher::Matcher, query::Symbols; options...)::Vector{MEM}
    found = MEM[]
    matches(mem -> push!(found, mem), matcher, query; options...)
    return found
end
