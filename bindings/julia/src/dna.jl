"""
    DNABuilder()

Collects sequences of letters, in a quarter of a byte each. `begin_sequence!` starts the next one, `append!`
adds to it, and `DNA(builder)` makes the text. Calls from several threads take turns.
"""
struct DNABuilder <: Owner
    handle::Handle{sparsix_dna_builder}
    turn::ReentrantLock
end

function DNABuilder()
    handle = create(sparsix_dna_builder, nothing, nothing) do out
        ccall((:sparsix_dna_builder_new, library()), Int32, (Ref{Ptr{sparsix_dna_builder}},), out)
    end
    return DNABuilder(handle, ReentrantLock())
end

free(raw::Ptr{sparsix_dna_builder}) =
    ccall((:sparsix_dna_builder_free, library()), Cvoid, (Ptr{sparsix_dna_builder},), raw)

"""
    begin_sequence!(builder)

Starts the next sequence, which may stay empty.
"""
function begin_sequence!(builder::DNABuilder)::DNABuilder
    status = hold_alone(builder) do raw
        ccall((:sparsix_dna_builder_begin, library()), Int32, (Ptr{sparsix_dna_builder},), raw)
    end
    check(status)
    return builder
end

"""
    append!(builder, letters)

Adds a string or a vector of bytes to the current sequence, or to a first one if none was begun. A, C, G and
T or U are bases, in either case. Other letters, `-`, `.` and `*` take a position and match nothing. Any other
byte gives `ERROR_LETTER`, and nothing is added then.
"""
function Base.append!(builder::DNABuilder, letters::Symbols)::DNABuilder
    status = hold_alone(builder) do raw
        with_symbols(UInt8, letters) do address, len
            ccall((:sparsix_dna_builder_append, library()), Int32,
                (Ptr{sparsix_dna_builder}, Cstring, Csize_t), raw, Ptr{UInt8}(address), len)
        end
    end
    check(status)
    return builder
end

"""
    DNA(builder; both_strands=false)
    DNA(sequences; both_strands=false)

Sequences at 2 bits a base, followed by their reverse complement if `both_strands` is true. They are a copy of
those of a `DNABuilder`, or of a vector of strings. `SparsixText(dna)` is the text, whose records are the
stretches of bases, and `locate` leads back from its positions.
"""
struct DNA <: Owner
    handle::Handle{sparsix_dna}
end

function DNA(builder::DNABuilder; both_strands::Bool=false)
    handle = hold_alone(builder) do raw
        create(sparsix_dna, nothing, nothing) do out
            ccall((:sparsix_dna_builder_finish, library()), Int32,
                (Ptr{sparsix_dna_builder}, Cint, Ref{Ptr{sparsix_dna}}), raw, Cint(both_strands), out)
        end
    end
    return DNA(handle)
end

function DNA(sequences::AbstractVector; both_strands::Bool=false)
    builder = DNABuilder()
    try
        foreach(letters -> append!(begin_sequence!(builder), letters), sequences)
        return DNA(builder; both_strands=both_strands)
    finally
        close(builder)
    end
end

free(raw::Ptr{sparsix_dna}) = ccall((:sparsix_dna_free, library()), Cvoid, (Ptr{sparsix_dna},), raw)

function SparsixText(dna::DNA)
    handle = hold(dna) do raw
        create(sparsix_text, nothing, nothing) do out
            ccall((:sparsix_dna_text, library()), Int32, (Ptr{sparsix_dna}, Ref{Ptr{sparsix_text}}), raw, out)
        end
    end
    return SparsixText{UInt8}(handle)
end

"""
    sequence_count(dna_or_genome)

The number of sequences.
"""
function sequence_count(dna::DNA)::Int
    return hold(raw -> ccall((:sparsix_dna_sequence_count, library()), Csize_t, (Ptr{sparsix_dna},), raw), dna)
end

"""
    sequence(dna, number)

The positions of a sequence's forward strand in the text.
"""
function sequence(dna::DNA, number::Integer)::UnitRange{Int}
    return ask_interval(dna) do raw, start, stop
        ccall((:sparsix_dna_sequence, library()), Int32, (Ptr{sparsix_dna}, Csize_t, Ref{Csize_t}, Ref{Csize_t}),
            raw, to_offset(number, ERROR_RANGE), start, stop)
    end
end

"""
    locate(dna, at, len=1)

`(sequence=..., position=..., strand=...)`: where the `len` symbols from position `at` on come from. They lie in
one strand of one sequence, as those of a match do. `strand` is `:forward` or `:reverse`, and on either one
`position` is where they start in the sequence as it was appended.
"""
function locate(dna::DNA, at::Integer, len::Integer=1)
    strand = Ref{Int32}(0)
    number, offset = ask_pair(dna) do raw, number_out, offset_out
        ccall((:sparsix_dna_locate, library()), Int32,
            (Ptr{sparsix_dna}, Csize_t, Csize_t, Ref{Csize_t}, Ref{Csize_t}, Ref{Int32}),
            raw, to_offset(at), to_size(len), number_out, offset_out, strand)
    end
    name = strand[] == STRAND_FORWARD ? :forward : :reverse
    return (sequence=Int(number) + 1, position=Int(offset) + 1, strand=name)
end

"""
    encode_dna(letters)

The code of each letter, for use as a pattern or a query: 0 to 3 for A, C, G and T, or else `DNA_NO_BASE`. It
takes the letters that a `DNABuilder` does.
"""
function encode_dna(letters::Symbols)::Vector{UInt8}
    return with_symbols(UInt8, letters) do address, len
        codes = Vector{UInt8}(undef, len)
        check(ccall((:sparsix_dna_encode, library()), Int32,
            (Cstring, Csize_t, Ptr{UInt8}), Ptr{UInt8}(address), len, codes))
        codes
    end
end

"""
    reverse_complement!(codes)

Replaces codes by their reverse complement. Those of no base keep their values.
"""
function reverse_complement!(codes::Vector{UInt8})::Vector{UInt8}
    check(ccall((:sparsix_dna_reverse_complement, library()), Int32, (Ptr{UInt8}, Csize_t), codes, length(codes)))
    return codes
end
