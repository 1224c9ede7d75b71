// Trees against naive answers.

#include <array>

#include "check.hpp"

using namespace sparsix;

namespace {

constexpr size_t step = 3;

template <class T>
struct Fixture {
    std::vector<T> symbols = repetitive<T>(500, 3), query = repetitive<T>(120, 4);
    Sst tree = Sst::build_strided(Text::borrow(symbols), step);
    Numbers sorted;

    Fixture() {
        for (size_t position = 0; position < symbols.size(); position += step) sorted.push_back(position);
        std::sort(sorted.begin(), sorted.end(), [&](size_t a, size_t b) { return suffix(a) < suffix(b); });
    }

    std::vector<T> suffix(size_t position) const { return part(symbols, position, SIZE_MAX); }

    bool are_ranks_of(Ranks ranks, const std::vector<T> &pattern) const {
        size_t less = 0, equal = 0;
        for (const size_t position : sorted) {
            const auto start = part(symbols, position, pattern.size());
            less += start < pattern;
            equal += start == pattern;
        }
        return ranks.first == less && ranks.count == equal;
    }

    void check_arrays() const {
        CHECK(tree.size() == sorted.size() && tree.step() == step && collect(tree.suffixes()) == sorted);
        size_t rank = 0;
        for (const size_t lcp : tree.lcps()) {
            CHECK(lcp == (rank == 0 ? 0 : naive_lce(symbols, sorted[rank - 1], symbols, sorted[rank])));
            ++rank;
        }
        CHECK(rank == sorted.size());
    }

    void check_searches() const {
        std::vector<std::vector<T>> patterns;
        for (size_t at = 0; at < 100; ++at) patterns.push_back(part(query, at, step + at % 7));
        const std::vector<Ranks> batch = tree.find_batch(patterns);
        CHECK(batch.size() == patterns.size());
        for (size_t k = 0; k < patterns.size(); ++k) {
            const auto &pattern = patterns[k];
            CHECK(are_ranks_of(tree.find(pattern), pattern) && are_ranks_of(batch[k], pattern));
            size_t longest = 0;
            Numbers expected, found;
            for (size_t at = 0; at < symbols.size(); ++at) {
                const size_t length = naive_lce(symbols, at, pattern, 0);
                if (at % step == 0) longest = std::max(longest, length);
                if (length == pattern.size()) expected.push_back(at);
            }
            const Prefix prefix = tree.longest_prefix(pattern);
            CHECK(prefix.length == longest && are_ranks_of(prefix.ranks, part(pattern, 0, longest)));
            tree.occurrences(pattern, [&](size_t position) { found.push_back(position); });
            std::sort(found.begin(), found.end());
            CHECK(found == expected);
        }
    }

    void check_mems() const {
        std::vector<std::array<size_t, 3>> expected, found;
        for (size_t i = 0; i < symbols.size(); ++i) {
            for (size_t j = 0; j < query.size(); ++j) {
                const size_t length = naive_lce(symbols, i, query, j);
                const bool starts = i == 0 || j == 0 || symbols[i - 1] != query[j - 1];
                if (starts && length >= 5) expected.push_back({i, j, length});
            }
        }
        tree.mems(query, 5, [&](Mem mem) { found.push_back({mem.text, mem.query, mem.length}); });
        std::sort(found.begin(), found.end());
        CHECK(!found.empty() && found == expected);
    }

    /// Appends the positions of the leaves below `node`, whose edges from the root spell `path`.
    void walk(Node node, const std::vector<T> &path, Numbers &leaves) const {
        const size_t first = leaves.size();
        CHECK(tree.depth(node) == path.size());
        if (tree.is_leaf(node)) {
            leaves.push_back(tree.leaf_position(node));
            CHECK(path == suffix(leaves.back()));
            CHECK(tree.leaf(first) == node && tree.position_leaf(leaves.back()) == node);
        }
        std::optional<Node> expected = tree.first_child(node), previous;
        for (const Node child : tree.children(node)) {
            CHECK(child == expected && tree.parent(child) == node);
            CHECK(!previous || tree.lca(*previous, child) == node);
            const Substring edge = tree.edge(child);
            CHECK(edge.length == 0 || tree.child(node, symbols[edge.position]) == child);
            auto longer = path;
            for (const T symbol : part(symbols, edge.position, edge.length)) longer.push_back(symbol);
            walk(child, longer, leaves);
            previous = child;
            expected = tree.next_sibling(child);
        }
        CHECK(!expected && !tree.child(node, 7));
        CHECK(tree.leaves(node).first == first && tree.leaves(node).count == leaves.size() - first);
    }

    void check_all() const {
        check_arrays();
        check_searches();
        check_mems();
        Numbers leaves;
        walk(tree.root(), {}, leaves);
        CHECK(leaves == sorted && !tree.parent(tree.root()) && !tree.position_leaf(1));
    }
};

}  // namespace

TEST(trees_give_naive_answers) {
    Fixture<std::uint8_t>().check_all();
    Fixture<std::uint16_t>().check_all();
    Fixture<std::uint32_t>().check_all();
    Fixture<std::uint64_t>().check_all();
}

TEST(signed_symbols_are_read_as_unsigned) {
    const Sst tree = Sst::build(Text::borrow("\xff"
                                             "a"),
                                {0, 1});
    CHECK(collect(tree.suffixes()) == Numbers{1, 0} && tree.child(tree.root(), '\xff') == tree.leaf(1));
}

TEST(trees_refuse_what_they_cannot_answer) {
    const Text text = Text::borrow("banana");
    const Sst sparse = Sst::build(text, {1, 3}), strided = Sst::build_strided(text, step);
    CHECK(sparse.step() == 0 && sparse.find_batch({"an", std::string("anan")})[1].count == 1);
    CHECK_FAILS(STEP, Sst::build_strided(text, 0));
    CHECK_FAILS(NOT_STRIDED, sparse.occurrences("an", [](size_t) {}));
    CHECK_FAILS(TOO_SHORT, strided.mems("banana", step - 1, [](Mem) {}));
    CHECK_FAILS(NODE, sparse.children(Node{1000}));
    CHECK_FAILS(NOT_A_LEAF, sparse.leaf_position(sparse.root()));
    CHECK_FAILS(RANGE, sparse.leaf(2));
    CHECK_FAILS(POSITION, sparse.position_leaf(7));
}
