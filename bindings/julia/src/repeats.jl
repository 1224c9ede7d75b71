const REPEAT_MODES = (all_copies=REPEATS_ALL_COPIES, keep_first=REPEATS_KEEP_FIRST, against=REPEATS_AGAINST)

"""
    repeats(text_or_dna, min_length; mode=:all_copies, other=nothing, budget=0, options...)

The repeated ranges, in ascending order: the union of the windows of `min_length` symbols that have a copy. The
copy lies anywhere else for `:all_copies`, starts earlier for `:keep_first`, and lies in the text `other` for
`:against`. The library allocates at most `budget` bytes, where 0 stands for the default.

For a `DNA` the ranges lie on the forward strand, and if it has both strands a copy can lie on either. With
`:against`, it is `other` that should have both.
"""
function repeats(
    source::Union{SparsixText,DNA}, min_length::Integer;
    mode::Symbol=:all_copies, other::Union{SparsixText,Nothing}=nothing, budget::Integer=0, options...
)::Vector{UnitRange{Int}}
    ranges = UnitRange{Int}[]
    function receiver(bounds::Ptr{Csize_t}, len::Csize_t)::Bool
        for at in 1:Int(len)
            start, stop = unsafe_load(bounds, 2at - 1), unsafe_load(bounds, 2at)
            push!(ranges, to_range(start, stop - start))
        end
        return true
    end
    least, choice, bytes = to_size(min_length), to_choice(REPEAT_MODES, mode), to_size(budget)
    search(raw_other) = hold(source) do raw
        with_options(; options...) do settings
            with_relay(context -> raw_repeats(raw, least, choice, raw_other, bytes, settings, context), receiver)
        end
    end
    check(other === nothing ? search(Ptr{sparsix_text}(C_NULL)) : hold(search, other))
    return ranges
end

raw_repeats(raw::Ptr{sparsix_text}, least::Csize_t, mode::Int32, other::Ptr, budget::Csize_t, settings::Ptr,
    context::Ptr) =
    ccall((:sparsix_text_repeats, library()), Int32,
        (Ptr{sparsix_text}, Csize_t, Int32, Ptr{sparsix_text}, Csize_t, Ptr{sparsix_options}, Ptr{Cvoid}, Ptr{Cvoid}),
        raw, least, mode, other, budget, settings,
        @cfunction(on_ranges, Cint, (Ptr{Cvoid}, Ptr{Csize_t}, Csize_t)), context)
raw_repeats(raw::Ptr{sparsix_dna}, least::Csize_t, mode::Int32, other::Ptr, budget::Csize_t, settings::Ptr,
    context::Ptr) =
    ccall((:sparsix_dna_repeats, library()), Int32,
        (Ptr{sparsix_dna}, Csize_t, Int32, Ptr{sparsix_text}, Csize_t, Ptr{sparsix_options}, Ptr{Cvoid}, Ptr{Cvoid}),
        raw, least, mode, other, budget, settings,
        @cfunction(on_ranges, Cint, (Ptr{Cvoid}, Ptr{Csize_t}, Csize_t)), context)

"""
    repeats_memory(n, min_length; options...)

The memory of `repeats` for texts of `n` symbols in all, as `(; least_budget, default_budget, typical_peak)`. The
last is a forecast for texts like prose and source code, under the default budget.
"""
function repeats_memory(n::Integer, min_length::Integer; options...)::NamedTuple
    least, usual, peak = Ref{Csize_t}(0), Ref{Csize_t}(0), Ref{Csize_t}(0)
    status = with_options(; options...) do settings
        ccall((:sparsix_repeats_memory, library()), Int32,
            (Csize_t, Csize_t, Ptr{sparsix_options}, Ref{Csize_t}, Ref{Csize_t}, Ref{Csize_t}),
            to_size(n), to_size(min_length), settings, least, usual, peak)
    end
    check(status)
    return (least_budget=Int(least[]), default_budget=Int(usual[]), typical_peak=Int(peak[]))
end
