@testset "the Burrows-Wheeler transform" begin
    text = SparsixText("banana")
    budget = S.bwt_least_budget(text)
    symbols, samples, primaries = UInt8[], Int[], Int[]
    S.bwt_stream(text, budget; step=2) do primary, more_symbols, more_samples
        primary === nothing || push!(primaries, primary)
        append!(symbols, more_symbols)
        append!(samples, more_samples)
    end
    @test (String(symbols), samples, primaries) == ("annbaa", [7, 4, 1, 3], [5])

    calls = 0
    S.bwt_stream((_...) -> (calls += 1) < 2, text, budget)
    @test calls == 2
    @test status_of(() -> S.bwt_stream((_...) -> true, text, budget - 1)) == S.ERROR_BUDGET
    @test status_of(() -> S.bwt_least_budget(S.split_text(text, 'n'))) == S.ERROR_UNSUPPORTED_TEXT
end
