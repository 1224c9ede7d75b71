"""
    bwt_stream(f, text, budget; step=0, options...)

Calls `f(primary, symbols, samples)` with the rows of the text's Burrows-Wheeler transform in order, at most 4096 at
a time, until it returns `false`. Row 1 is the empty suffix, at position `length(text) + 1`. `symbols` has the symbol
before the suffix of each row, except for the primary row, that of the whole text. That row always comes first in its
call, where `primary` is its number; elsewhere `primary` is `nothing`. `samples` has the positions of the suffixes in
the rows 1, `step + 1` and so on, or none if `step` is 0. The next call overwrites both vectors.

The library allocates at most `budget` bytes. The text has no records, and its symbols fit in a byte.
"""
function bwt_stream(f, text::SparsixText, budget::Integer; step::Integer=0, options...)::Nothing
    symbols = UInt8[]
    samples = Int[]
    function receiver(row::Csize_t, bytes::Ptr{UInt8}, len::Csize_t, offsets::Ptr{Csize_t}, sampled::Csize_t)::Bool
        map!(index -> unsafe_load(bytes, index), resize!(symbols, Int(len)), 1:Int(len))
        map!(index -> unsafe_load(offsets, index) + 1, resize!(samples, Int(sampled)), 1:Int(sampled))
        primary = row == typemax(Csize_t) ? nothing : Int(row) + 1
        return f(primary, symbols, samples) !== false
    end
    return with_text(text; options...) do raw, settings
        with_relay(receiver) do context
            ccall((:sparsix_bwt_stream, library()), Int32,
                (Ptr{sparsix_text}, Csize_t, Csize_t, Ptr{sparsix_options}, Ptr{Cvoid}, Ptr{Cvoid}),
                raw, to_size(step), to_size(budget), settings,
                @cfunction(on_bwt, Cint, (Ptr{Cvoid}, Csize_t, Ptr{UInt8}, Csize_t, Ptr{Csize_t}, Csize_t)), context)
        end
    end
end

"""
    bwt_least_budget(text; options...)

The least budget that `bwt_stream` accepts.
"""
function bwt_least_budget(text::SparsixText; options...)::Int
    out = Ref{Csize_t}(0)
    with_text(text; options...) do raw, settings
        ccall((:sparsix_bwt_least_budget, library()), Int32,
            (Ptr{sparsix_text}, Ptr{sparsix_options}, Ref{Csize_t}), raw, settings, out)
    end
    return out[]
end

# Calls `call(raw, settings)` with the text and the C form of the options. `call` returns a status.
function with_text(call, text::SparsixText; options...)::Nothing
    return check(hold(raw -> with_options(settings -> call(raw, settings); options...), text))
end
