using Sparsix
using Test

const S = Sparsix

include("naive.jl")

@testset "Sparsix" begin
    @test isempty(detect_ambiguities(Sparsix))
    @test isempty(detect_unbound_args(Sparsix))
    include("queries.jl")
    include("texts.jl")
    include("matcher.jl")
    include("sort.jl")
    include("bwt.jl")
    include("repeats.jl")
    include("store.jl")
    include("files.jl")
    include("genome.jl")
    include("handles.jl")
end
