"""
    Genome(path; min_length=0, alphabet=:nucleotides, options...)
    Genome(reader; min_length=0, options...)
    Genome(batch; min_length=0, alphabet=:nucleotides, options...)
    Genome(genome; min_length, options...)

Named sequences with their matcher, in which a `Searcher` finds the matches of at least `min_length` letters. 0
stands for the length of a saved index, or else for `DEFAULT_MIN_LENGTH`. See `Partition` for the options.

A path leads to a sequence file, or to an index that `save` wrote. That is mapped, and must not be rewritten or
shortened in place while the genome or a searcher of it is open. A failure with a file throws a `FileError`. The
last form shares the sequences of another genome, and builds a new matcher.
"""
struct Genome <: Owner
    handle::Handle{sparsix_genome}
end

# `make(out)` returns a status.
new_genome(make)::Genome = Genome(create(make, sparsix_genome, nothing, nothing))

function Genome(path::AbstractString; min_length::Integer=0, alphabet::Symbol=:nucleotides, options...)
    return new_genome() do out
        check_file(path) do details
            with_options(; options...) do settings
                ccall((:sparsix_genome_open, library()), Int32,
                    (Cstring, Int32, Csize_t, Ptr{sparsix_options}, Ref{Ptr{sparsix_genome}}, Ptr{sparsix_file_error}),
                    path, to_choice(ALPHABETS, alphabet), to_size(min_length), settings, out, details)
            end
        end
    end
end

function Genome(reader::Reader; min_length::Integer=0, options...)
    return hold_alone(reader) do raw
        new_genome() do out
            check_file(reader.name) do details
                with_options(; options...) do settings
                    ccall((:sparsix_genome_read, library()), Int32,
                        (Ptr{sparsix_reader}, Csize_t, Ptr{sparsix_options}, Ref{Ptr{sparsix_genome}},
                            Ptr{sparsix_file_error}),
                        raw, to_size(min_length), settings, out, details)
                end
            end
        end
    end
end

function Genome(batch::Batch; min_length::Integer=0, alphabet::Symbol=:nucleotides, options...)
    return reading(batch) do raw
        new_genome() do out
            with_options(; options...) do settings
                ccall((:sparsix_genome_build, library()), Int32,
                    (Ptr{sparsix_batch}, Int32, Csize_t, Ptr{sparsix_options}, Ref{Ptr{sparsix_genome}}),
                    raw, to_choice(ALPHABETS, alphabet), to_size(min_length), settings, out)
            end
        end
    end
end

function Genome(genome::Genome; min_length::Integer, options...)
    return hold(genome) do raw
        new_genome() do out
            with_options(; options...) do settings
                ccall((:sparsix_genome_with_min_length, library()), Int32,
                    (Ptr{sparsix_genome}, Csize_t, Ptr{sparsix_options}, Ref{Ptr{sparsix_genome}}),
                    raw, to_size(min_length), settings, out)
            end
        end
    end
end

free(raw::Ptr{sparsix_genome}) = ccall((:sparsix_genome_free, library()), Cvoid, (Ptr{sparsix_genome},), raw)

"""
    save(path, genome)

Writes the names, the letters and the matcher to one file, which `Genome(path)` maps.
"""
function save(path::AbstractString, genome::Genome)::Nothing
    hold(genome) do raw
        check_file(path) do details
            ccall((:sparsix_genome_save, library()), Int32,
                (Ptr{sparsix_genome}, Cstring, Ptr{sparsix_file_error}), raw, path, details)
        end
    end
    return nothing
end

function min_length(genome::Genome)::Int
    return hold(raw -> ccall((:sparsix_genome_min_length, library()), Csize_t, (Ptr{sparsix_genome},), raw), genome)
end

"""
    warnings(genome)

What seemed wrong in the sequence file that `Genome(path)` read.
"""
function warnings(genome::Genome)::Vector{String}
    return hold(genome) do raw
        collect_warnings() do index
            ccall((:sparsix_genome_warning, library()), Cstring, (Ptr{sparsix_genome}, Csize_t), raw, index)
        end
    end
end

function sequence_count(genome::Genome)::Int
    return hold(genome) do raw
        ccall((:sparsix_genome_sequence_count, library()), Csize_t, (Ptr{sparsix_genome},), raw)
    end
end

"""
    name(genome, number)

The name of a sequence.
"""
function name(genome::Genome, number::Integer)::String
    return hold(genome) do raw
        copy_span() do address, len
            ccall((:sparsix_genome_name, library()), Int32, (Ptr{sparsix_genome}, Csize_t, Ref{Cstring}, Ref{Csize_t}),
                raw, to_offset(number, ERROR_RANGE), address, len)
        end
    end
end

"""
    sequence_length(genome, number)

The number of letters in a sequence.
"""
function sequence_length(genome::Genome, number::Integer)::Int
    return ask_int(genome) do raw, out
        ccall((:sparsix_genome_sequence_length, library()), Int32, (Ptr{sparsix_genome}, Csize_t, Ref{Csize_t}),
            raw, to_offset(number, ERROR_RANGE), out)
    end
end

"""
    letters(genome, number, range=all)

The letters of a sequence as they match: in lower case, and with `n` for any that matches nothing.
"""
function letters(genome::Genome, number::Integer, range::Indices=1:sequence_length(genome, number))::String
    check_within(range, sequence_length(genome, number), ERROR_POSITION)
    isempty(range) && return ""
    found = Vector{UInt8}(undef, length(range))
    status = hold(genome) do raw
        with_symbols(UInt8, found) do address, len
            ccall((:sparsix_genome_letters, library()), Int32,
                (Ptr{sparsix_genome}, Csize_t, Csize_t, Csize_t, Cstring),
                raw, to_offset(number, ERROR_RANGE), to_offset(first(range)), len, Ptr{UInt8}(address))
        end
    end
    check(status)
    return String(found)
end
