# An index whose text and buffer nothing else refers to.
function lone_index()::LCEIndex
    text = SparsixText(sample(UInt8))
    index = S.load(LCEIndex, text, S.to_bytes(LCEIndex(text; tau=16)))
    close(text)
    return index
end

@testset "lifetimes" begin
    index = lone_index()
    GC.gc()
    litter = [fill(0xa5, 400) for _ in 1:1000]
    @test answers_well(index, UInt8)
    empty!(litter)
    close(index)
    close(index)
    finalize(index.handle)
    @test !isopen(index)
    @test_throws InvalidStateException S.lce(index, 1, 1)

    symbols = sample(UInt8)
    text = SparsixText(symbols; copy=true)
    fill!(symbols, 0)
    survivor = LCEIndex(text)
    finalize(text.handle)
    @test S.tau(survivor) == S.DEFAULT_TAU
    @test answers_well(survivor, UInt8)
end

@testset "callbacks" begin
    text = SparsixText(repeat(sample(UInt8), 20))
    tree = SuffixTree(text; step=1)
    stages = Symbol[]
    LCEIndex(text; tau=64, progress=(stage, fraction) -> push!(stages, stage))
    @test (first(stages), last(stages)) == (:refine, :rank)
    @test status_of(() -> LCEIndex(text; tau=64, progress=(stage, fraction) -> false)) == S.ERROR_CANCELLED
    @test_throws DomainError LCEIndex(text; tau=64, progress=(stage, fraction) -> sqrt(-1.0))
    @test_throws DomainError S.mems(mem -> sqrt(-1.0), tree, sample(UInt8), 20)

    seen = Int[]
    S.occurrences(at -> length(push!(seen, at)) < 3, tree, UInt8[0])
    @test length(seen) == 3

    expected = length(S.find(tree, UInt8[0]))
    empty!(seen)
    S.occurrences(tree, UInt8[0]) do at
        close(tree)
        push!(seen, at)
    end
    @test length(seen) == expected
    @test !isopen(tree)
end

@testset "messages" begin
    @test occursin("outside the text", sprint(showerror, SparsixError(S.ERROR_POSITION)))
    @test S.version() >= v"0.1.0"
end
