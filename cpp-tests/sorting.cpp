// Selections, sorts and streams.

#include "check.hpp"

using namespace sparsix;

namespace {

using Bytes = std::vector<std::uint8_t>;

Sorted<size_t> naive_sort(const Bytes &text, Numbers positions) {
    std::sort(positions.begin(), positions.end(), [&](size_t i, size_t j) {
        return std::lexicographical_compare(text.begin() + i, text.end(), text.begin() + j, text.end());
    });
    Numbers lcps(positions.size());
    for (size_t k = 1; k < lcps.size(); ++k) lcps[k] = naive_lce(text, positions[k - 1], text, positions[k]);
    return {positions, lcps};
}

Sorted<size_t> streamed(const Selection &selection, SortFlags flags) {
    Sorted<size_t> all;
    const auto gather = [&](Piece piece) {
        all.suffixes.insert(all.suffixes.end(), piece.suffixes, piece.suffixes + piece.count);
        if (piece.lcps) all.lcps.insert(all.lcps.end(), piece.lcps, piece.lcps + piece.count);
    };
    selection.stream(selection.least_budget(flags), gather, flags);
    return all;
}

template <class Word>
bool same(const Sorted<Word> &found, const Sorted<size_t> &expected) {
    return Numbers(found.suffixes.begin(), found.suffixes.end()) == expected.suffixes &&
           Numbers(found.lcps.begin(), found.lcps.end()) == expected.lcps;
}

void check_selection(const Selection &selection, const Sorted<size_t> &expected) {
    CHECK(selection.count() == expected.suffixes.size());
    CHECK(same(selection.sort(SortFlags::lcps), expected));
    CHECK(same(selection.sort<std::uint32_t>(SortFlags::lcps), expected));
    CHECK(same(selection.sort(), {expected.suffixes, {}}));
    CHECK(same(streamed(selection, SortFlags::lcps), expected));
    CHECK(same(streamed(selection, SortFlags::none), {expected.suffixes, {}}));
}

}  // namespace

TEST(each_kind_of_selection_sorts) {
    const Bytes symbols = repetitive<std::uint8_t>(900, 1);
    const Text text = Text::borrow(symbols);
    Numbers positions, kept;
    for (size_t at = 1; at < symbols.size(); at += 3) positions.push_back(at);
    for (const size_t at : positions) {
        if (symbols[at] > 0) kept.push_back(at);
    }

    Selection strided = Selection::strided(text, 1, 3);
    check_selection(strided, naive_sort(symbols, positions));
    strided.keep_symbols(1, 255);
    check_selection(strided, naive_sort(symbols, kept));
    check_selection(Selection::list(text, kept), naive_sort(symbols, kept));
    check_selection(Selection::strided(Text::borrow(""), 0, 1), {});
    const Partition set = Partition::build(text, 16);
    check_selection(Selection::partition(set), naive_sort(symbols, collect(set.positions())));
}

TEST(record_ends_sort_first_or_last) {
    const Selection all = Selection::strided(Text::copy("aa$a").split('$'), 0, 1);
    const SortFlags flags = SortFlags::lcps | SortFlags::end_last;
    CHECK(all.sort().suffixes == Numbers{1, 3, 0});
    CHECK(same(all.sort(flags), {{0, 1, 3}, {0, 1, 1}}) && same(streamed(all, flags), all.sort(flags)));
}

TEST(a_list_sorts_in_place) {
    std::vector<std::uint32_t> list = {0, 3, 1, 3, 5};
    const Selection selection = Selection::list(Text::borrow("banana"), list);
    CHECK(selection.sort_into(list.data(), nullptr, list.size()) == 4);
    CHECK(list == std::vector<std::uint32_t>{5, 3, 1, 0, 3});
}

TEST(sorts_fail_with_their_cause) {
    const Text text = Text::copy(repetitive<std::uint8_t>(900, 1));
    const Selection all = Selection::strided(text, 0, 1);
    const std::vector<std::uint16_t> narrow = {0};
    Numbers out(899);
    CHECK_FAILS(WORD_SIZE, Selection::list(text, narrow));
    CHECK_FAILS(STEP, Selection::strided(text, 0, 0));
    CHECK_FAILS(BUFFER_TOO_SMALL, all.sort_into(out.data(), nullptr, out.size()));
    CHECK_FAILS(FLAGS, all.sort(SortFlags{64}));
    CHECK_FAILS(BUDGET, all.stream(all.least_budget() - 1, [](Piece) {}));
    CHECK(all.peak_bytes(8, Bound::worst_case) >= all.peak_bytes(8, Bound::typical));
    CHECK_FAILS(WORD_SIZE, all.peak_bytes(2, Bound::typical));
}

TEST(callbacks_end_a_stream) {
    const Selection all = Selection::strided(Text::copy(repetitive<std::uint8_t>(900, 1)), 0, 1);
    const size_t budget = all.least_budget();
    int calls = 0;
    all.stream(budget, [&](Piece) { return ++calls == 0; });
    CHECK(calls == 1);
    CHECK_FAILS(IO, all.stream(budget, [](Piece) { throw Error(SPARSIX_ERROR_IO); }));

    Options options;
    options.progress = [](Stage, double) { return false; };
    CHECK_FAILS(CANCELLED, all.stream(budget, [](Piece) {}, SortFlags::none, options));
    options.progress = [](Stage, double) -> bool { throw Error(SPARSIX_ERROR_IO); };
    CHECK_FAILS(IO, all.sort(SortFlags::none, options));
}
