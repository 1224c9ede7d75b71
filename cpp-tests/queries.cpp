// Texts, sets and LCE indexes against naive answers.

#include "check.hpp"

using namespace sparsix;

namespace {

template <class T>
void check_extensions(Simd simd) {
    const auto symbols = repetitive<T>(700, sizeof(T));
    const std::vector<T> reversed(symbols.rbegin(), symbols.rend());
    const size_t n = symbols.size();
    const Text text = Text::borrow(symbols);
    Options options;
    options.simd = simd;
    const Lce index = Lce::build(text, 16, options);
    CHECK(index.tau() == 16 && Lce::build(text).tau() == SPARSIX_DEFAULT_TAU);

    Numbers is, js, lengths;
    for (size_t i = 0; i <= n; i += 7) {
        for (size_t j = 0; j <= n; j += 5) {
            const size_t right = naive_lce(symbols, i, symbols, j);
            const size_t left = naive_lce(reversed, n - i, reversed, n - j);
            CHECK(index.query(i, j) == right && text.match_right(i, {symbols.data() + j, n - j}) == right);
            CHECK(index.query_left(i, j) == left && text.match_left(i, {symbols.data(), j}) == left);
            CHECK(index.query_capped(i, j, 3) == std::min<size_t>(right, 3));
            const size_t past = right + 1;
            const bool ends = std::max(i, j) + right == n;
            CHECK(index.query_with_mismatches(i, j, 1) ==
                  (ends ? right : past + naive_lce(symbols, i + past, symbols, j + past)));
            const auto a = part(symbols, i, 4), b = part(symbols, j, 3 + j % 3);
            CHECK(index.compare({i, a.size()}, {j, b.size()}) == (a > b) - (a < b));
            is.push_back(i);
            js.push_back(j);
            lengths.push_back(right);
        }
    }
    CHECK(index.query_batch(is, js) == lengths && index.query_batch({}, {}).empty());
    CHECK_FAILS(RANGE, index.query_batch({1, 2}, {1}));
    CHECK_FAILS(POSITION, index.query(0, n + 1));
}

}  // namespace

TEST(extensions_are_naive_ones) {
    check_extensions<std::uint8_t>(Simd::best);
    check_extensions<std::uint16_t>(Simd::portable);
    check_extensions<std::uint32_t>(Simd::avx2);
    check_extensions<std::uint64_t>(Simd::best);
}

TEST(a_set_lists_its_positions) {
    const size_t n = 5000;
    const Partition set = Partition::build(Text::copy(repetitive<char>(n, 2)), 64);
    Numbers expected(sparsix_partition_len(set.handle())), seen;
    CHECK(sparsix_partition_positions(set.handle(), 0, expected.size(), expected.data()) == SPARSIX_OK);
    for (const size_t position : set.positions()) seen.push_back(position);
    CHECK(seen == expected && set.size() == seen.size() && seen.front() == 0 && seen.back() == n - 1);
    for (size_t at = 0; at < n; ++at)
        CHECK(set.successor(at) == *std::lower_bound(seen.begin(), seen.end(), at));
    CHECK(set.successor(n) == n && set.tau() == 64 && Lce::build(set).tau() == 64);
    for (const Stage stage : {Stage::refine, Stage::filter, Stage::recompress}) {
        size_t count = 0;
        CHECK(sparsix_partition_len_after(set.handle(), static_cast<sparsix_stage>(stage), &count) ==
              SPARSIX_OK);
        CHECK(set.size_after(stage) == count);
    }
    CHECK_FAILS(CHOICE, set.size_after(Stage::sort));
}

TEST(views_index_slice_and_copy) {
    const Sst tree = Sst::build_strided(Text::borrow("banana"), 1);
    const Values all = tree.suffixes(), middle = all.slice({1, 4}).slice({1, 2});
    CHECK(collect(all) == Numbers{5, 3, 1, 0, 4, 2} && collect(middle) == Numbers{1, 0});
    CHECK(middle.size() == 2 && middle[0] == 1 && collect(all.slice({6, 0})).empty());
    Numbers out(3, 9);
    middle.copy_to(out.data());
    CHECK(out == Numbers{1, 0, 9});
    auto at = all.begin();
    CHECK(*at++ == 5 && *at == 3 && at != all.begin());
    CHECK_FAILS(RANGE, middle[2]);
    CHECK_FAILS(RANGE, all.slice({7, 0}));
    CHECK_FAILS(RANGE, all.slice({1, SIZE_MAX}));
}
