const BOUNDS = (worst_case=BOUND_WORST_CASE, typical=BOUND_TYPICAL)

"""
    peak_bytes(Partition, n, tau; bound=:worst_case, options...)
    peak_bytes(LCEIndex, n, tau; bound=:worst_case, options...)
    peak_bytes(SuffixTree, n, suffix_count; bound=:worst_case, options...)
    peak_bytes(Matcher, n, min_length; bound=:worst_case, options...)

The most heap memory that a build holds at once for a text of `n` symbols, the result included. The bound
`:worst_case` is a guarantee, and `:typical` a forecast for texts like DNA, prose and source code.
"""
function peak_bytes(kind::Type{<:Structure}, n::Integer, parameter::Integer; options...)::Int
    return estimate(raw_peak_bytes, kind, n, parameter; options...)
end

"""
    tau_for_budget(kind, n, budget; bound=:worst_case, options...)

The least `tau` for which `peak_bytes` is at most `budget`. `kind` is `Partition` or `LCEIndex`.
"""
function tau_for_budget(kind::Type{<:Union{Partition,LCEIndex}}, n::Integer, budget::Integer; options...)::Int
    return estimate(raw_tau_for_budget, kind, n, budget; options...)
end

function estimate(call, kind::Type, n::Integer, value::Integer; bound::Symbol=:worst_case, options...)::Int
    out = Ref{Csize_t}(0)
    status = with_options(; options...) do settings
        call(kind, to_size(n), to_size(value), to_choice(BOUNDS, bound), settings, out)
    end
    check(status)
    return Int(min(out[], Csize_t(typemax(Int))))
end

raw_peak_bytes(::Type{Partition}, n::Csize_t, tau::Csize_t, bound::Int32, settings::Ptr, out::Ref) =
    ccall((:sparsix_partition_peak_bytes, library()), Int32,
        (Csize_t, Csize_t, Int32, Ptr{sparsix_options}, Ref{Csize_t}), n, tau, bound, settings, out)
raw_peak_bytes(::Type{LCEIndex}, n::Csize_t, tau::Csize_t, bound::Int32, settings::Ptr, out::Ref) =
    ccall((:sparsix_lce_peak_bytes, library()), Int32,
        (Csize_t, Csize_t, Int32, Ptr{sparsix_options}, Ref{Csize_t}), n, tau, bound, settings, out)
raw_peak_bytes(::Type{<:SuffixTree}, n::Csize_t, len::Csize_t, bound::Int32, settings::Ptr, out::Ref) =
    ccall((:sparsix_sst_peak_bytes, library()), Int32,
        (Csize_t, Csize_t, Int32, Ptr{sparsix_options}, Ref{Csize_t}), n, len, bound, settings, out)
raw_peak_bytes(::Type{<:Matcher}, n::Csize_t, least::Csize_t, bound::Int32, settings::Ptr, out::Ref) =
    ccall((:sparsix_matcher_peak_bytes, library()), Int32,
        (Csize_t, Csize_t, Int32, Ptr{sparsix_options}, Ref{Csize_t}), n, least, bound, settings, out)

raw_tau_for_budget(::Type{Partition}, n::Csize_t, budget::Csize_t, bound::Int32, settings::Ptr, out::Ref) =
    ccall((:sparsix_partition_tau_for_budget, library()), Int32,
        (Csize_t, Csize_t, Int32, Ptr{sparsix_options}, Ref{Csize_t}), n, budget, bound, settings, out)
raw_tau_for_budget(::Type{LCEIndex}, n::Csize_t, budget::Csize_t, bound::Int32, settings::Ptr, out::Ref) =
    ccall((:sparsix_lce_tau_for_budget, library()), Int32,
        (Csize_t, Csize_t, Int32, Ptr{sparsix_options}, Ref{Csize_t}), n, budget, bound, settings, out)
