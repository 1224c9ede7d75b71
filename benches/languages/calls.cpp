// The C and C++ side of benches/python.py, which says what the jobs are and what this prints.

#include <sys/mman.h>

#include <chrono>
#include <cstdio>
#include <cstdlib>
#include <cstring>
#include <fstream>
#include <functional>
#include <sparsix.hpp>

namespace {

constexpr std::size_t repeat_length = 50, match_length = 30, tree_step = 4, queries = 10'000'000;

/// A field of /proc/self/status, in bytes.
std::size_t memory(const std::string &field) {
    std::ifstream status("/proc/self/status");
    for (std::string word; status >> word && word != field;) {}
    std::size_t kibibytes = 0;
    status >> kibibytes;
    return kibibytes << 10;
}

void measure(const std::function<std::size_t()> &job) {
    std::ofstream("/proc/self/clear_refs") << "5";
    const std::size_t before = memory("VmRSS:");
    const auto began = std::chrono::steady_clock::now();
    const std::size_t answer = job();
    const std::chrono::duration<double> took = std::chrono::steady_clock::now() - began;
    std::printf("%f %zu %zu\n", took.count(), memory("VmHWM:") - before, answer);
}

/// An array as NumPy makes it: untouched, and in huge pages. It lives until the program ends.
template <class T> T *array(std::size_t count) {
    void *start = mmap(nullptr, count * sizeof(T), PROT_READ | PROT_WRITE, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);
    if (start == MAP_FAILED) throw std::bad_alloc();
    madvise(start, count * sizeof(T), MADV_HUGEPAGE);
    return static_cast<T *>(start);
}

void place_reads(const char *reference, const char *reads) {
    sparsix::Searcher searcher(sparsix::Genome::open(reference), {sparsix::MatchKind::super_maximal});
    measure([&] {
        std::size_t sum = 0;
        sparsix::Reader reader(reads);
        while (const auto batch = reader.next_batch())
            for (const sparsix::Hit &hit : searcher.find(*batch)) sum += hit.start + hit.length;
        return sum;
    });
}

void query_lce(const sparsix::Text &text, std::size_t n) {
    const auto index = sparsix::Lce::build(text);
    std::size_t *i = array<std::size_t>(queries), *j = array<std::size_t>(queries);
    for (std::size_t at = 0; at < queries; ++at) {
        i[at] = at * 1'000'003 % n;
        j[at] = at * at % n;
    }
    measure([&] {
        auto *lengths = array<std::size_t>(queries);
        sparsix_lce_query_batch(index.handle(), i, j, queries, lengths);
        return lengths[0] + lengths[queries - 1];
    });
}

void find_matches(const std::string_view bytes) {
    const std::string_view first = bytes.substr(0, bytes.size() / 2), second = bytes.substr(first.size());
    const auto matcher = sparsix::Matcher::build(sparsix::Text::borrow(first), match_length);
    measure([&] {
        std::vector<sparsix::Mem> mems;
        matcher.find(second, sparsix::MatchKind::maximal, [&](sparsix::Mem mem) { mems.push_back(mem); });
        return mems.size();
    });
}

std::size_t build(const std::string &job, const sparsix::Text &text, std::size_t n) {
    if (job == "suffix_array") {
        auto *suffixes = array<std::uint32_t>(n), *lcps = array<std::uint32_t>(n);
        sparsix::Selection::strided(text, 0, 1).sort_into(suffixes, lcps, n);
        return suffixes[n / 2] + lcps[n / 2];
    }
    if (job == "bwt") {
        auto *next = array<std::uint8_t>(n);
        std::size_t primary = 0;
        sparsix::bwt_stream(text, 0, sparsix::bwt_least_budget(text) + n / 2, [&](const sparsix::BwtRows &rows) {
            primary = rows.primary.value_or(primary);
            next = std::copy_n(rows.symbols, rows.symbol_count, next);
        });
        return primary;
    }
    if (job == "repeats") return sparsix::repeats(text, repeat_length).size();
    if (job == "Partition") return sparsix::Partition::build(text).size();
    if (job == "LCE") return sparsix::Lce::build(text).bytes();
    if (job == "SuffixTree") return sparsix::Sst::build_strided(text, tree_step).bytes();
    if (job == "Matcher") return sparsix::Matcher::build(text, match_length).bytes();
    throw std::invalid_argument(job);
}

} // namespace

int main(int argc, char **argv) {
    if (argc != 4) return 2;
    const std::string job = argv[1];
    if (job == "reads") {
        place_reads(argv[2], argv[3]);
    } else if (job == "Genome") {
        measure([&] { return sparsix::Genome::open(argv[2]).sequence_count(); });
    } else {
        std::string bytes(std::stoul(argv[3]), '\0');
        std::ifstream(argv[2]).read(bytes.data(), std::streamsize(bytes.size()));
        const auto text = sparsix::Text::borrow(bytes);
        if (job == "LCE.query") {
            query_lce(text, bytes.size());
        } else if (job == "Matcher.find") {
            find_matches(bytes);
        } else {
            measure([&] { return build(job, text, bytes.size()); });
        }
    }
}
