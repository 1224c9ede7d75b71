function streamed(selection::S.Selection; keywords...)
    starts = Int[]
    lengths = Int[]
    S.sort_stream(selection, S.least_budget(selection; keywords...); keywords...) do more_starts, more_lengths
        append!(starts, more_starts)
        append!(lengths, more_lengths)
    end
    return starts, lengths
end

function check_selection(selection::S.Selection, symbols::Vector, starts::AbstractVector{Int})
    expected = sorted_suffixes(symbols, starts)
    shared = [0; [common_prefix(symbols[i:end], symbols[j:end]) for (i, j) in zip(expected, expected[2:end])]]
    @test length(selection) == length(expected)
    @test S.sort_suffixes(selection) == expected
    @test streamed(selection; lcps=true) == (expected, shared)
    for W in (UInt32, UInt64, Int)
        out = zeros(W, length(expected) + 1)
        lengths = zeros(W, length(expected))
        @test S.sort_suffixes!(out, selection; lcps=lengths) == length(expected)
        @test (out, lengths) == ([expected; 0], shared)
    end
end

@testset "selections" begin
    symbols = sample(UInt16)
    n = length(symbols)
    text = SparsixText(symbols)
    set = Partition(text; tau=16)
    check_selection(S.Selection(text; first=2, step=3), symbols, 2:3:n)
    check_selection(S.Selection(text; keep=0:1), symbols, findall(<=(1), symbols))
    check_selection(S.Selection(text, [n, 1, 7, 1]), symbols, [1, 7, n])
    check_selection(S.Selection(set), symbols, S.positions(set))
    @test isempty(S.sort_suffixes(S.Selection(text; keep=0:-1)))

    every = S.Selection(S.split_text(SparsixText("aa#a"), '#'))
    @test S.sort_suffixes(every, UInt32) == [2, 4, 1]
    @test S.sort_suffixes(every; end_last=true) == [1, 2, 4]
    @test streamed(every; end_last=true) == ([1, 2, 4], [])
end

@testset "sorting in place" begin
    text = SparsixText("banana")
    starts = UInt32[1, 4, 2, 4, 6]
    @test S.sort_suffixes!(starts, text) == 4
    @test starts == [6, 4, 2, 1, 4]
    @test status_of(() -> S.sort_suffixes!(starts, text; progress=(stage, fraction) -> false)) == S.ERROR_CANCELLED
    @test sort(starts) == [1, 2, 4, 4, 6]
    for wrong in ([1, 0], [1, 7])
        given = copy(wrong)
        @test status_of(() -> S.sort_suffixes!(given, text)) == S.ERROR_POSITION
        @test sort(given) == sort(wrong)
    end
    @test status_of(() -> S.sort_suffixes!(starts, SparsixText(starts))) == S.ERROR_OVERLAP
end

@testset "streams" begin
    every = S.Selection(SparsixText(repeat(sample(UInt8), 30)))
    budget = S.least_budget(every)
    @test first(streamed(every)) == S.sort_suffixes(every)
    calls = Ref(0)
    S.sort_stream((starts, lengths) -> (calls[] += 1) == 0, every, budget)
    @test calls[] == 1
    @test_throws DomainError S.sort_stream((starts, lengths) -> sqrt(-1.0), every, budget)
    @test status_of(() -> S.sort_stream((starts, lengths) -> true, every, budget - 1)) == S.ERROR_BUDGET
    @test status_of(() -> S.sort_suffixes!([0], every)) == S.ERROR_BUFFER_TOO_SMALL
    @test S.peak_bytes(every, UInt32) >= S.peak_bytes(every, UInt32; bound=:typical) > 0
    close(every)
    @test_throws InvalidStateException length(every)
end
