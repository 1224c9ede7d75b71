# The Julia side of benches/languages.py, which says what this does and prints.

using Sparsix: Batch, Genome, Reader, Searcher, hits

function add_up(searcher::Searcher, batches::Vector{Batch})::Int
    total = 0
    for batch in batches, hit in hits(searcher, batch)
        # These four count from 1.
        total += hit.query + hit.query_start + hit.sequence + hit.start - 4
        total += hit.length + hit.count + (hit.strand === :reverse)
    end
    return total
end

function main(reference::String, reads::String, batch_bytes::String)
    searcher = Searcher(Genome(reference); kind=:super_maximal)
    reader = Reader(reads; batch_bytes=parse(Int, batch_bytes))
    batches = Batch[]
    while (batch = read!(reader, Batch()); !isempty(batch))
        push!(batches, batch)
    end
    for _ in 1:2
        seconds = @elapsed total = add_up(searcher, batches)
        println(seconds, ' ', total)
    end
end

main(ARGS...)
