// Genomes and searchers.

#include <array>
#include <fstream>

#include "check.hpp"

using namespace sparsix;

namespace {

using Found = std::vector<std::array<size_t, 7>>;

Found numbers(const std::vector<Hit> &hits) {
    Found found;
    for (const Hit &hit : hits) {
        const size_t is_reverse = hit.strand == Strand::reverse;
        found.push_back({hit.query, hit.query_start, hit.length, hit.sequence, hit.start, hit.count, is_reverse});
    }
    return found;
}

/// The second sequence holds the reverse complement of the first, and of four more bases.
Genome sample_genome() { return Genome::build(Batch().push("one", "GATTACAGGCTC").push("two", "NNCGTTGAGCCTGTAATC"), 8); }

const std::vector<std::string> queries{"GATTACAGGCTC", "", "ttGATTACAGGCTCAACG"};
const Found smems{{0, 0, 12, 0, 0, 2, 0}, {0, 0, 12, 1, 6, 2, 1}, {2, 2, 16, 1, 2, 1, 1}};

Found find(const SearchSettings &settings) { return numbers(Searcher(sample_genome(), settings).find(queries)); }

void check_genome(const Genome &genome, size_t min_length) {
    CHECK(genome.min_length() == min_length && genome.sequence_count() == 2);
    CHECK(genome.name(1) == "two" && genome.sequence_length(1) == 18 && genome.letters(1, 1, 4) == "ncgt");
    CHECK(numbers(Searcher(genome, {MatchKind::super_maximal}).find(queries)) == smems);
}

void write_scratch(const char *content) { CHECK(std::ofstream(scratch_path()) << content); }

}  // namespace

TEST(a_genome_comes_from_a_file_a_reader_a_batch_or_an_index) {
    write_scratch(">one\nGATTACAGGCTC\n>two x\nnnCGTTGAGCCTGTAAUC\n");
    check_genome(Genome::open(scratch_path(), 9), 9);
    CHECK(Genome::open(scratch_path()).min_length() == SPARSIX_DEFAULT_MIN_LENGTH);
    Reader reader(scratch_path());
    check_genome(Genome::read(reader, 10), 10);
    check_genome(sample_genome().with_min_length(5), 5);
    sample_genome().save(scratch_path());
    check_genome(Genome::open(scratch_path()), 8);
    CHECK_FAILS(BELOW_INDEX, Genome::open(scratch_path(), 7));
    CHECK_FAILS(OTHER_ALPHABET, Genome::open(scratch_path(), 0, Alphabet::letters));

    const Genome proteins = Genome::build(Batch().push("p", "MKVLEEQWH"), 4, Alphabet::letters);
    CHECK(numbers(Searcher(proteins).find({"ffleeqf"})) == Found{{0, 2, 4, 0, 3, 1, 0}});
}

TEST(a_genome_tells_the_faults_of_its_file) {
    write_scratch(">a\nACGT\n>a\nAC\n");
    CHECK(Genome::open(scratch_path()).warnings() == std::vector{scratch_path() + ":3: the name 'a' is repeated"});
    Options options;
    options.progress = [](Stage stage, double) { return stage != Stage::read; };
    CHECK_FAILS(CANCELLED, Genome::open(scratch_path(), 0, Alphabet::acgt, options));
    options.progress = [](Stage, double) -> bool { throw Error(SPARSIX_ERROR_NODE); };
    CHECK_FAILS(NODE, Genome::open(scratch_path(), 0, Alphabet::acgt, options));

    write_scratch(">a\nACGT\nA?\n");
    size_t line = 0;
    try {
        Genome::open(scratch_path());
    } catch (const FileError &error) {
        line = error.line();
    }
    CHECK(line == 3);
    CHECK_FAILS(NOT_FOUND, sample_genome().save(scratch_path() + "/index"));
    CHECK_FAILS(RANGE, sample_genome().name(2));
    CHECK_FAILS(POSITION, sample_genome().letters(0, 0, SIZE_MAX));
    CHECK_FAILS(POSITION, sample_genome().letters(0, 12, 1));
}

TEST(each_setting_of_a_searcher_has_its_effect) {
    const MatchKind kind = MatchKind::super_maximal;
    CHECK(find({}).size() == 4 && find({MatchKind::unique}) == Found{smems[2]});
    CHECK(find({kind, Strands::each}).size() == 4 && find({kind, Strands::forward}).back()[6] == 0);
    CHECK(find({kind, Strands::reverse}).front()[6] == 1);
    CHECK(find({kind, Strands::both, 13}) == Found{smems[2]});
    CHECK(find({kind, Strands::both, 0, 1, 2}) == Found{smems[0], smems[2]});
#if __cplusplus >= 202002L
    CHECK(find({.kind = kind, .max_places = 500, .threads = 8}) == smems);
#endif
    CHECK_FAILS(BELOW_INDEX, find({kind, Strands::both, 7}));
    CHECK_FAILS(CHOICE, find({kind, Strands{9}}));
}

TEST(a_searcher_takes_batches_and_containers_of_letters) {
    Searcher searcher(sample_genome(), {MatchKind::super_maximal});
    Batch batch;
    for (const std::string &query : queries) batch.push("", query);
    CHECK(numbers(searcher.find(batch)) == smems);
    CHECK(numbers(searcher.find({queries[0], "", queries[2]}, Options{2})) == smems);
    CHECK(numbers(searcher.find(std::array{"GATTACAGGCTC"})).size() == 2);
    CHECK(searcher.find(Batch()).empty() && searcher.find(std::vector<std::string_view>()).empty());
    CHECK_FAILS(LETTER, searcher.find({"GATT ACA"}));
}

TEST(a_searcher_streams_stops_rethrows_and_cancels) {
    Searcher searcher(sample_genome());
    const std::vector<std::string_view> many(30000, "GATTACAGGCTC");
    size_t calls = 0, hits = 0;
    searcher.find(many, [&](Hits some) {
        CHECK(some[0].query == hits / 2);
        ++calls;
        hits += some.size();
    });
    CHECK(calls > 1 && hits == 2 * many.size());
    calls = 0;
    searcher.find(many, [&](Hits) { return ++calls < 2; });
    CHECK(calls == 2);
    CHECK_FAILS(RANGE, searcher.find(many, [](Hits) { throw Error(SPARSIX_ERROR_RANGE); }));
    Options options;
    options.progress = [](Stage stage, double) { return stage != Stage::search; };
    CHECK_FAILS(CANCELLED, searcher.find(many, options));
    CHECK(searcher.find(many).size() == hits);
}
