using Sparsix
using Test

const S = Sparsix

include("naive.jl")

@testset "Sparsix" begin
    include("queries.jl")
    include("store.jl")
    include("handles.jl")
end
