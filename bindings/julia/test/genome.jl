# The second sequence holds the reverse complement of the first, and of four more bases.
const GENOME_FASTA = ">one x\nGATTACAGGCTC\n>two\nnnCGTTGAGCCTGTAAUC\n>one\n"
const QUERIES = ["GATTACAGGCTC", "", "ttGATTACAGGCTCAACG"]
const SMEMS = [
    (query=1, query_start=1, length=12, sequence=1, start=1, count=2, strand=:forward),
    (query=1, query_start=1, length=12, sequence=2, start=7, count=2, strand=:reverse),
    (query=3, query_start=3, length=16, sequence=2, start=3, count=1, strand=:reverse),
]

function sample_genome()
    return S.Genome(push!(S.Batch(), "one" => "GATTACAGGCTC", "two" => "NNCGTTGAGCCTGTAATC"); min_length=8)
end

function hits_in(genome, queries=QUERIES; settings...)
    return NamedTuple.(S.hits(S.Searcher(genome; kind=:super_maximal, settings...), queries))
end

function file_error_of(f)
    try
        f()
    catch failure
        return failure::S.FileError
    end
end

@testset "a genome from a file, a reader, a batch or an index" begin
    mktempdir() do folder
        path, index = joinpath(folder, "genome.fa"), joinpath(folder, "index")
        write(path, GENOME_FASTA)
        opened = S.Genome(path; min_length=8)
        @test S.warnings(opened) == ["$path:5: the name 'one' is repeated"]
        @test S.min_length(S.Genome(path)) == S.DEFAULT_MIN_LENGTH
        S.save(index, opened)
        genomes = (
            5 => S.Genome(opened; min_length=5),
            8 => S.Genome(index),
            9 => S.Genome(S.Reader(path); min_length=9),
            10 => S.Genome(first(S.Reader(path)); min_length=10, threads=2),
            12 => S.Genome(index; min_length=12, verify=false),
        )
        close(opened)
        for (least, genome) in genomes
            @test (S.min_length(genome), S.sequence_count(genome), S.sequence_length(genome, 2)) == (least, 3, 18)
            @test (S.name(genome, 2), S.letters(genome, 2, 2:5), S.letters(genome, 3)) == ("two", "ncgt", "")
            @test S.letters(genome, 1) == "gattacaggctc"
            @test hits_in(genome) == SMEMS
        end

        @test file_error_of(() -> S.Genome(index; min_length=7)).status == S.ERROR_BELOW_INDEX
        @test file_error_of(() -> S.Genome(index; alphabet=:letters)).status == S.ERROR_OTHER_ALPHABET
        @test file_error_of(() -> S.Genome(path; progress=(stage, _) -> stage !== :read)).status == S.ERROR_CANCELLED
        @test_throws DomainError S.Genome(path; progress=(stage, _) -> throw(DomainError(stage)))
        @test file_error_of(() -> S.save(joinpath(folder, "gone", "index"), sample_genome())).errno == Libc.ENOENT
        write(path, ">a\nAC\nG?\n")
        @test file_error_of(() -> S.Genome(path)).line == 3
    end
    genome = sample_genome()
    @test status_of(() -> S.name(genome, 0)) == status_of(() -> S.sequence_length(genome, 3)) == S.ERROR_RANGE
    @test status_of(() -> S.letters(genome, 1, 2:13)) == S.ERROR_POSITION
end

@testset "the settings and the queries of a searcher" begin
    genome = sample_genome()
    @test length(hits_in(genome; kind=:maximal)) == length(hits_in(genome; strands=:each)) == 4
    @test hits_in(genome; kind=:unique) == hits_in(genome; min_length=13) == SMEMS[3:3]
    @test hits_in(genome; max_places=1) == SMEMS[[1, 3]]
    for strands in (:forward, :reverse)
        @test [hit.strand for hit in hits_in(genome; strands)] == [strands, strands]
    end
    @test status_of(() -> S.Searcher(genome; min_length=7)) == S.ERROR_BELOW_INDEX
    @test_throws ArgumentError S.Searcher(genome; strands=:either)

    @test hits_in(genome, push!(S.Batch(), ("" .=> QUERIES)...)) == SMEMS
    @test hits_in(genome, Vector{UInt8}.(QUERIES)) == SMEMS
    @test isempty(hits_in(genome, S.Batch())) && isempty(hits_in(genome, String[]))
    @test status_of(() -> hits_in(genome, [S.encode_dna(QUERIES[1])])) == S.ERROR_LETTER
    @test startswith(repr(S.hits(S.Searcher(genome), QUERIES)[1]), "Hit(query = 1, query_start = 1, length = 12,")
end

@testset "a searcher streams, stops, and outlives its genome" begin
    genome, many = sample_genome(), repeat(QUERIES, 5000)
    searcher = S.Searcher(genome; kind=:super_maximal)
    close(genome)
    GC.gc()
    expected = S.hits(searcher, many)
    pieces = Vector{S.Hit}[]
    S.hits(some -> push!(pieces, copy(some)), searcher, many; threads=2)
    @test length(pieces) > 1 && length(expected) == 15000 && reduce(vcat, pieces) == expected
    empty!(pieces)
    S.hits(some -> length(push!(pieces, some)) < 2, searcher, many)
    @test length(pieces) == 2

    @test_throws DomainError S.hits(some -> throw(DomainError(some[1])), searcher, many)
    @test_throws InvalidStateException S.hits(_ -> S.hits(searcher, QUERIES), searcher, many)
    @test status_of(() -> S.hits(searcher, many; progress=(stage, _) -> stage !== :search)) == S.ERROR_CANCELLED
    @test all(==(expected), fetch.([Threads.@spawn S.hits(searcher, many) for _ in 1:4]))

    counted = Ref(0)
    S.hits(some -> (close(searcher); counted[] += length(some)), searcher, many)
    @test counted[] == length(expected)
    @test_throws InvalidStateException S.hits(searcher, QUERIES)
end
