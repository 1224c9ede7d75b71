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

# Builds with a callback that yields, and cancels at the last stage. Returns what came of it.
function yielding_build(text::SparsixText)::NamedTuple
    threads = Int[]
    function progress(stage, fraction)
        sleep(0.002)
        push!(threads, Threads.threadid())
        return stage != :rank
    end
    status = status_of(() -> LCEIndex(text; tau=64, progress=progress))
    return (status=status, threads=length(unique(threads)), stays_pinned=current_task().sticky)
end

@testset "a callback that yields stays on its thread" begin
    text = SparsixText(repeat(sample(UInt8), 20))
    tasks = [Threads.@spawn yielding_build(text) for _ in 1:32]
    @test unique(map(fetch, tasks)) == [(status=S.ERROR_CANCELLED, threads=1, stays_pinned=false)]
end

# Queries until the index is closed, and returns whether each answer was `expected`.
function query_until_closed(index::LCEIndex, expected::Int, answered::Threads.Atomic{Int})::Bool
    try
        while S.lce(index, 21, 251) == expected
            Threads.atomic_add!(answered, 1)
            yield()
        end
    catch failure
        failure isa InvalidStateException || rethrow()
        return true
    end
    return false
end

@testset "closing beside queries" begin
    symbols = sample(UInt8)
    expected = common_prefix(symbols[21:end], symbols[251:end])
    for _ in 1:50
        index = LCEIndex(SparsixText(symbols); tau=16)
        answered = Threads.Atomic{Int}(0)
        tasks = [Threads.@spawn query_until_closed(index, expected, answered) for _ in 1:3]
        while answered[] < 100 && !any(istaskdone, tasks)
            yield()
        end
        close(index)
        @test all(fetch, tasks)
        @test index.handle.users[] == 0
    end
end

# The heap bytes that a compiled `f(arguments...)` takes.
function garbage(f::F, arguments::Vararg{Any,N})::Int where {F,N}
    f(arguments...)
    return @allocated f(arguments...)
end

@testset "single queries leave no garbage" begin
    text = SparsixText(sample(UInt8))
    tree = SuffixTree(text; step=3)
    @test garbage(S.lce, LCEIndex(text; tau=16), 21, 251) == 0
    @test garbage(S.depth, tree, S.root(tree)) == 0
    @test garbage(S.leaves, tree, S.root(tree)) == 0
    @test garbage(S.find, tree, UInt8[0, 1]) == 0
end

@testset "messages" begin
    @test occursin("outside the text", sprint(showerror, SparsixError(S.ERROR_POSITION)))
    @test S.version() >= v"0.2.0"

    attempt = "using Sparsix; try SparsixText(UInt8[1]) catch failure showerror(stdout, failure) end"
    julia = `$(Base.julia_cmd()) --startup-file=no --project=$(Base.active_project()) -e $attempt`
    complaint = read(addenv(julia, "SPARSIX_LIBRARY" => "no-such-library"), String)
    @test occursin("SPARSIX_LIBRARY", complaint) && occursin("no-such-library", complaint)
end
