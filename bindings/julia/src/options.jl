const SIMD_LIMITS = (best=SIMD_BEST, portable=SIMD_PORTABLE, avx2=SIMD_AVX2)

# Calls `body(settings)` with the C form of the keyword options, and returns its status.
function with_options(
    body; threads::Integer=1, simd::Symbol=:best, verify::Bool=true, progress=nothing
)::Int32
    out = Ref{Ptr{sparsix_options}}(C_NULL)
    check(ccall((:sparsix_options_new, library()), Int32, (Ref{Ptr{sparsix_options}},), out))
    settings = out[]
    try
        check(ccall((:sparsix_options_set_threads, library()), Int32,
            (Ptr{sparsix_options}, Csize_t), settings, to_size(threads)))
        check(ccall((:sparsix_options_set_simd, library()), Int32,
            (Ptr{sparsix_options}, Int32), settings, to_choice(SIMD_LIMITS, simd)))
        check(ccall((:sparsix_options_set_verify, library()), Int32,
            (Ptr{sparsix_options}, Cint), settings, Cint(verify)))
        return progress === nothing ? body(settings) : with_progress(body, settings, progress)
    finally
        ccall((:sparsix_options_free, library()), Cvoid, (Ptr{sparsix_options},), settings)
    end
end

function with_progress(body, settings::Ptr{sparsix_options}, progress)::Int32
    receiver = (stage, fraction) -> progress(stage_name(stage), fraction)
    return with_relay(receiver) do context
        check(ccall((:sparsix_options_set_progress, library()), Int32,
            (Ptr{sparsix_options}, Ptr{Cvoid}, Ptr{Cvoid}),
            settings, @cfunction(on_progress, Cint, (Ptr{Cvoid}, Int32, Cdouble)), context))
        body(settings)
    end
end

function stage_name(stage::Int32)::Symbol
    return Symbol(unsafe_string(ccall((:sparsix_stage_name, library()), Cstring, (Int32,), stage)))
end
