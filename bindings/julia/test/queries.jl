# Checks the subtree of the node whose string is `label`, and returns the positions of its leaves.
function walk(tree::SuffixTree, symbols::Vector, node::S.Node, label::Vector)::Vector{Int}
    ranks = S.leaves(tree, node)
    @test S.depth(tree, node) == length(label)
    @test S.lca(tree, S.leaf(tree, first(ranks)), S.leaf(tree, last(ranks))) == node
    if S.is_leaf(tree, node)
        at = S.leaf_position(tree, node)
        @test label == symbols[at:end]
        @test S.position_leaf(tree, at) == node
        return [at]
    end
    found = Int[]
    below = S.first_child(tree, node)
    while below !== nothing
        spelled = symbols[S.edge(tree, below)]
        @test S.parent_node(tree, below) == node
        @test isempty(spelled) || S.child(tree, node, spelled[1]) == below
        append!(found, walk(tree, symbols, below, vcat(label, spelled)))
        below = S.next_sibling(tree, below)
    end
    @test found == S.suffixes(tree, ranks)
    return found
end

@testset "queries over $(T)" for T in (UInt8, UInt16, UInt32, UInt64)
    symbols = sample(T)
    n = length(symbols)
    text = SparsixText(sample(T))

    @testset "text" begin
        @test length(text) == n
        @test text[2:n] == symbols[2:n]
        @test text[end] == symbols[n]
        other = view(symbols, 30:60)
        for at in 1:(n + 1)
            @test S.match_right(text, at, other) == common_prefix(symbols[at:end], other)
            @test S.match_left(text, at, other) == common_suffix(symbols[1:(at - 1)], other)
        end
        @test status_of(() -> text[n + 1]) == S.ERROR_POSITION
        @test_throws ArgumentError S.match_right(text, 1, [1.0])
    end

    @testset "set" begin
        set = Partition(text; tau=16)
        chosen = S.positions(set)
        @test (first(chosen), last(chosen), S.tau(set)) == (1, n, 16)
        @test S.positions(set, 2:3) == chosen[2:3]
        @test S.length_after(set, :recompress) == length(set)
        @test all(at -> S.successor(set, at) == chosen[searchsortedfirst(chosen, at)], 1:n)
        @test S.successor(set, n + 1) === nothing
        @test status_of(() -> S.positions(set, 0:1)) == S.ERROR_RANGE
        @test answers_well(LCEIndex(set), T)
    end

    @testset "index" begin
        index = LCEIndex(text; tau=16, threads=2, simd=:portable)
        for i in (1, 21, 210, n + 1), j in 1:(n + 1)
            a = symbols[i:end]
            b = symbols[j:end]
            @test S.lce(index, i, j) == common_prefix(a, b)
            @test S.lce_capped(index, i, j, 5) == min(5, common_prefix(a, b))
            @test S.lce_with_mismatches(index, i, j, 2) == common_prefix(a, b, 2)
            @test S.lce_left(index, i, j) == common_suffix(symbols[1:(i - 1)], symbols[1:(j - 1)])
            @test S.compare(index, i:n, j:n) == cmp(a, b)
        end
        @test S.lce(index, fill(21, n), 1:n) == [S.lce(index, 21, j) for j in 1:n]
        @test status_of(() -> S.lce(index, 0, 1)) == S.ERROR_POSITION
        @test status_of(() -> S.lce(index, 1, n + 2)) == S.ERROR_POSITION
        @test_throws DimensionMismatch S.lce(index, [1], [1, 2])
        @test_throws ArgumentError S.lce_capped(index, 1, 1, -1)
    end

    @testset "tree" begin
        starts = 2:3:n
        order = sorted_suffixes(symbols, starts)
        tree = SuffixTree(text, vcat(starts, [2]))
        @test S.suffixes(tree) == order
        shared = [common_prefix(symbols[order[k - 1]:end], symbols[order[k]:end]) for k in 2:length(order)]
        @test S.lcps(tree) == vcat([0], shared)
        patterns = [symbols[at:(at + at % 9)] for at in 1:7:300]
        @test S.find_batch(tree, patterns) == [naive_find(symbols, starts, pattern) for pattern in patterns]
        @test S.find(tree, T[]) == 1:length(tree)
        @test first(S.find(tree, T[2])) == first(naive_find(symbols, starts, T[2]))
        prefix = symbols[5:9]
        @test S.longest_prefix(tree, vcat(prefix, T[2])) == (5, naive_find(symbols, starts, prefix))
        @test S.parent_node(tree, S.root(tree)) === nothing
        @test walk(tree, symbols, S.root(tree), T[]) == order
        @test status_of(() -> S.position_leaf(tree, 1)) == S.ERROR_NOT_INDEXED
        @test status_of(() -> S.occurrences(tree, prefix)) == S.ERROR_NOT_STRIDED
    end

    @testset "matches" begin
        tree = SuffixTree(text; step=3)
        @test step(tree) == 3
        pattern = symbols[30:33]
        @test sort(S.occurrences(tree, pattern)) == filter(at -> starts_with(symbols, at, pattern), 1:n)
        query = vcat(symbols[100:130], T[2], symbols[190:215])
        found = sort(S.mems(tree, query, 7); by=mem -> (mem.text, mem.query))
        @test found == naive_mems(symbols, query, 7)
    end
end

@testset "strings" begin
    tree = SuffixTree(SparsixText("banana"); step=1)
    @test S.suffixes(tree, S.find(tree, SubString("banana", 4))) == [4, 2]
    @test length(SparsixText("é")) == 2
    @test length(SparsixText("")) == 0
end

@testset "estimates" begin
    for kind in (Partition, LCEIndex), bound in (:worst_case, :typical)
        least = S.tau_for_budget(kind, 2^30, 2^26; bound=bound)
        @test S.peak_bytes(kind, 2^30, least; bound=bound) <= 2^26
        @test S.peak_bytes(kind, 2^30, least - 1; bound=bound) > 2^26
    end
    tree = SuffixTree(SparsixText(sample(UInt8)); step=2)
    @test 0 < S.bytes(tree) <= S.peak_bytes(SuffixTree, 400, 200)
    @test_throws ArgumentError S.peak_bytes(LCEIndex, 400, 0; bound=:hopeful)
end
