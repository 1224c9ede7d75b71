// The C++ side of benches/languages.py, which says what this does and prints.

#include <chrono>
#include <cstdio>
#include <sparsix.hpp>

int main(int argc, char **argv) {
    if (argc != 4) return 2;
    sparsix::Searcher searcher(sparsix::Genome::open(argv[1]), {sparsix::MatchKind::super_maximal});
    sparsix::Reader reader(argv[2]);
    std::vector<sparsix::Batch> batches;
    while (auto batch = reader.next_batch(std::stoul(argv[3]))) batches.push_back(std::move(*batch));

    for (int pass = 0; pass < 2; ++pass) {
        const auto began = std::chrono::steady_clock::now();
        std::size_t sum = 0;
        for (const sparsix::Batch &batch : batches) {
            for (const sparsix::Hit &hit : searcher.find(batch)) {
                sum += hit.query + hit.query_start + hit.length + hit.sequence + hit.start + hit.count;
                sum += hit.strand == sparsix::Strand::reverse;
            }
        }
        const std::chrono::duration<double> took = std::chrono::steady_clock::now() - began;
        std::printf("%f %zu\n", took.count(), sum);
    }
}
