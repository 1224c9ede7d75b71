@testset "repeats" begin
    text = SparsixText("abracadabra")
    @test S.repeats(text, 3) == [1:4, 8:11]
    @test S.repeats(text, 3; mode=:keep_first, threads=2) == [8:11]
    @test S.repeats(text, 3; mode=:against, other=SparsixText("cadence")) == [5:7]
    @test S.repeats(S.DNA(["AACC", "GGTT"]; both_strands=true), 4) == [1:4, 5:8]
    least = S.repeats_memory(length(text), 3).least_budget
    @test length(S.repeats(text, 3; budget=least)) == 2
    @test_throws SparsixError(S.ERROR_BUDGET) S.repeats(text, 3; budget=least - 1)
    @test_throws SparsixError(S.ERROR_NULL_HANDLE) S.repeats(text, 3; mode=:against)
end
