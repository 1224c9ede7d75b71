const SAMPLE_READS = joinpath(@__DIR__, "..", "..", "..", "tests", "samples", "reads.fq")

function with_file(body, text::String)
    return mktemp() do path, io
        write(io, text)
        flush(io)
        body(path)
    end
end

function thrown_by(body)
    try
        body()
    catch failure
        return failure
    end
    return nothing
end

@testset "batches" begin
    batch = push!(S.Batch(), "one" => "ACgt", "" => UInt8[])
    @test (length(batch), S.name(batch, 1), S.letters(batch, 1), S.name(batch, 2)) == (2, "one", "ACgt", "")
    @test_throws SparsixError(S.ERROR_RANGE) S.name(batch, 0)
    @test_throws SparsixError(S.ERROR_RANGE) S.letters(batch, 3)
    @test_throws InvalidStateException S.reading(_ -> empty!(batch), batch)
    @test_throws InvalidStateException S.changing(_ -> length(batch), batch)
    @test isempty(empty!(batch))
    close(batch)
    @test_throws InvalidStateException length(batch)
end

@testset "a reader of $(ending)" for ending in ("", ".gz", ".bz2", ".xz", ".zst")
    reader = S.Reader(SAMPLE_READS * ending; batch_bytes=300)
    @test [S.name(reads, 1) for reads in reader] == ["read0", "read5", "read10"]
    @test isempty(read!(reader, S.Batch())) && isempty(S.warnings(reader))
end

@testset "a reader of a descriptor" begin
    with_file(">p\nMKVL\n>p\nE\n") do path
        reader = open(io -> S.Reader(RawFD(fd(io)), "proteins"; alphabet=:letters), path)
        @test S.letters(read!(reader, S.Batch()), 1) == "MKVL"
        @test S.warnings(reader) == ["proteins:3: the name 'p' is repeated"]
    end
end

@testset "failures with a file" begin
    with_file(">a\nAC\n>b\n?") do path
        batch = S.Batch()
        bad = thrown_by(() -> read!(S.Reader(path), batch))
        @test (bad.status, bad.path, bad.line, bad.errno, length(batch)) == (S.ERROR_LETTER, path, 4, 0, 1)
        @test sprint(showerror, bad) == "FileError: $(path):4: '?' cannot be part of a sequence"
    end
    gone = thrown_by(() -> S.Reader("/no/such/file"))
    @test (gone.status, gone.line, gone.errno) == (S.ERROR_NOT_FOUND, 0, Libc.ENOENT)
    @test gone.cause == "cannot open: No such file or directory"
    @test_throws ArgumentError S.Reader(SAMPLE_READS; alphabet=:protein)
end
