function pack(symbols::Vector{UInt8}, bits::Int, order::Symbol, first::Int)::Vector{UInt8}
    per_byte = div(8, bits)
    bytes = zeros(UInt8, cld(first - 1 + length(symbols), per_byte))
    for (k, symbol) in enumerate(symbols)
        byte, slot = divrem(first + k - 2, per_byte)
        bytes[byte + 1] |= symbol << (bits * (order == :low_first ? slot : per_byte - 1 - slot))
    end
    return bytes
end

@testset "$(bits) bits, $(order), from $(first)" for bits in (2, 4), order in keys(S.BIT_ORDERS), first in (1, 8)
    symbols = sample(UInt8) .& UInt8(2^bits - 1)
    n = length(symbols)
    bytes = pack(symbols, bits, order, first)
    layout = (bits=bits, order=order, first=first)
    text = S.packed_text(bytes, n; layout...)
    @test S.symbol_bits(text) == bits
    @test text[7:end] == symbols[7:end]
    @test S.suffixes(SuffixTree(text; step=3)) == sorted_suffixes(symbols, 1:3:n)
    @test status_of(() -> S.packed_text(bytes[2:end], n; layout...)) == S.ERROR_TRUNCATED

    stored = S.packed(text)
    @test stored.bytes == bytes[(div((first - 1) * bits, 8) + 1):end]
    @test S.packed_text(stored.bytes, n; bits=stored.bits, order=stored.order, first=stored.first)[1:n] == symbols
    mktempdir() do folder
        path = joinpath(folder, "text")
        write(path, "head", bytes)
        @test S.map_packed(path, n; offset=4, layout...)[1:n] == symbols
        @test status_of(() -> S.map_packed(path, n; offset=5, layout...)) == S.ERROR_TRUNCATED
    end
end

@testset "packed texts are checked" begin
    words = UInt64[0x1b]
    @test S.packed_text(words, 32; bits=2)[1:5] == [3, 2, 1, 0, 0]
    @test status_of(() -> S.packed_text(words, 32; bits=2, first=2)) == S.ERROR_TRUNCATED
    @test status_of(() -> S.packed_text(words, 1; bits=2, first=typemax(UInt64))) == S.ERROR_TRUNCATED
    @test status_of(() -> S.packed_text(words, 1; bits=0)) == S.ERROR_SYMBOL_BITS
    @test_throws ArgumentError S.packed_text(words, -1; bits=2)
    @test_throws ArgumentError S.packed_text(words, 1; bits=2, order=:middle)
    @test isempty(S.packed(S.packed_text(words, 0; bits=2, first=2)).bytes)
    @test S.packed(SparsixText(words)) === nothing
end

@testset "records" begin
    letters = Vector{UInt8}("#abab##abab#a")
    whole = SparsixText(letters)
    cut = S.split_text(whole, '#')
    ranged = S.with_records(whole, [2:3, 4:3, 4:13])
    @test map(S.record_count, (whole, cut, ranged)) == (1, 3, 3)
    @test map(text -> S.lce(LCEIndex(text), 2, 8), (whole, cut, ranged)) == (5, 4, 2)
    @test status_of(() -> S.with_records(whole, [1:2, 2:3])) == S.ERROR_RECORD_OVERLAP
    @test_throws ArgumentError S.split_text(whole, 'é')
    close(whole)
    @test cut.handle.symbols === letters
    @test (S.record(cut, 2), S.record(ranged, 2)) === (8:11, 4:3)
    @test S.locate(cut, 10) == (record=2, position=3)
    @test S.locate(cut, 6) === nothing
    @test S.text_position(cut, 2, 3) == 10
    @test status_of(() -> S.record(cut, 0)) == status_of(() -> S.record(cut, 4)) == S.ERROR_RANGE
    @test status_of(() -> S.locate(cut, 14)) == S.ERROR_POSITION
end

@testset "DNA" begin
    builder = S.DNABuilder()
    append!(append!(builder, "ACg"), codeunits("Nu"))
    append!(S.begin_sequence!(S.begin_sequence!(builder)), "GGA")
    @test status_of(() -> append!(builder, "AC\0")) == S.ERROR_LETTER
    @test SparsixText(S.DNA(builder))[1:end] == SparsixText(S.DNA(["ACGNT", "", "GGA"]))[1:8]
    dna = S.DNA(builder; both_strands=true)
    close(builder)
    @test_throws InvalidStateException S.begin_sequence!(builder)

    @test [S.sequence(dna, k) for k in 1:S.sequence_count(dna)] == [1:5, 6:5, 6:8]
    @test S.locate(dna, 5) == (sequence=1, position=5, strand=:forward)
    @test S.locate(dna, 9, 2) == (sequence=3, position=2, strand=:reverse)
    @test status_of(() -> S.locate(dna, 5, 2)) == S.ERROR_RANGE
    text = SparsixText(dna)
    close(dna)
    @test S.record_count(text) == 6
    @test text[6:12] == S.encode_dna("GGATCCA")

    @test S.encode_dna("AcgNU") == [0, 1, 2, S.DNA_NO_BASE, 3]
    @test S.reverse_complement!(S.encode_dna("AcgNU")) == S.encode_dna("ANCGT")
    @test status_of(() -> S.encode_dna("A C")) == S.ERROR_LETTER
end
