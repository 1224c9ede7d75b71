@testset "a matcher over $T" for T in (UInt8, UInt16, UInt32, UInt64)
    symbols = sample(T)
    text = SparsixText(symbols)
    built = Matcher(text, 9)
    query = vcat(symbols[30:90], T[2], symbols[190:230])
    expected = sort(naive_mems(symbols, query, 9); by=mem -> (mem.query, mem.text))
    mktempdir() do folder
        path = joinpath(folder, "matcher")
        S.save(path, built)
        for matcher in (built, S.load(Matcher, text, path), S.load(Matcher, text, S.to_bytes(built)))
            @test S.min_length(matcher) == 9
            @test S.bytes(matcher) > 0
            @test S.matches(matcher, query; threads=2) == expected
        end
        @test status_of(() -> S.load(Matcher, SparsixText(reverse(symbols)), path)) == S.ERROR_TEXT_MISMATCH
    end
    @test status_of(() -> Matcher(text, 0)) == S.ERROR_MIN_LENGTH
    @test S.bytes(built) <= S.peak_bytes(Matcher, length(symbols), 9)
    @test S.peak_bytes(Matcher, 10^9, 20; bound=:typical) < S.peak_bytes(Matcher, 10^9, 20)
    @test status_of(() -> S.peak_bytes(Matcher, 400, 0)) == S.ERROR_MIN_LENGTH
end

@testset "the kinds of matches" begin
    matcher = Matcher(SparsixText("abcde.abc.xyz.xyz.uvw"), 3)
    query = "abcde-xyz-uvw-uvw"
    places = kind -> [mem.text for mem in S.matches(matcher, query; kind)]
    @test places(:maximal) == [1, 7, 11, 15, 19, 19]
    @test places(:super_maximal) == [1, 11, 15, 19, 19]
    @test places(:unique_in_text) == [1, 19, 19]
    @test places(:unique) == [1]

    found = S.MEM[]
    S.matches(mem -> length(push!(found, mem)) < 2, matcher, query)
    @test found == [S.MEM(1, 1, 5), S.MEM(7, 1, 3)]
    @test_throws DomainError S.matches(mem -> throw(DomainError(mem)), matcher, query)
    cancel = (stage, fraction) -> stage !== :search
    @test status_of(() -> S.matches(matcher, query; progress=cancel)) == S.ERROR_CANCELLED
end
