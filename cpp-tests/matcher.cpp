// The matcher: its kinds, its callbacks, and saving it.

#include <array>

#include "check.hpp"

using namespace sparsix;

namespace {

using Found = std::vector<std::array<size_t, 3>>;

Found find(const Matcher &matcher, Symbols query, MatchKind kind, const Options &options = {}) {
    Found found;
    matcher.find(query, kind, [&](Mem mem) { found.push_back({mem.text, mem.query, mem.length}); }, options);
    return found;
}

Matcher sample_matcher() { return Matcher::build(Text::copy("abcde.abc.xyz.xyz.uvw"), 3); }

constexpr char sample_query[] = "abcde-xyz-uvw-uvw";

}  // namespace

TEST(each_kind_of_match_is_a_part_of_the_one_before) {
    const Matcher matcher = sample_matcher();
    CHECK(matcher.min_length() == 3 && matcher.bytes() > 0);
    CHECK(find(matcher, sample_query, MatchKind::maximal) ==
          Found{{0, 0, 5}, {6, 0, 3}, {10, 6, 3}, {14, 6, 3}, {18, 10, 3}, {18, 14, 3}});
    CHECK(find(matcher, sample_query, MatchKind::super_maximal) ==
          Found{{0, 0, 5}, {10, 6, 3}, {14, 6, 3}, {18, 10, 3}, {18, 14, 3}});
    CHECK(find(matcher, sample_query, MatchKind::unique_in_text) == Found{{0, 0, 5}, {18, 10, 3}, {18, 14, 3}});
    CHECK(find(matcher, sample_query, MatchKind::unique) == Found{{0, 0, 5}});
}

TEST(a_matcher_stops_rethrows_and_cancels) {
    const Matcher matcher = sample_matcher();
    size_t calls = 0;
    matcher.find(sample_query, MatchKind::maximal, [&](Mem) { return ++calls < 2; });
    CHECK(calls == 2);
    CHECK_FAILS(RANGE, matcher.find(sample_query, MatchKind::maximal, [](Mem) { throw Error(SPARSIX_ERROR_RANGE); }));

    Options options;
    options.progress = [](Stage stage, double) { return stage != Stage::search; };
    CHECK_FAILS(CANCELLED, find(matcher, sample_query, MatchKind::maximal, options));
    options.progress = [](Stage, double) -> bool { throw Error(SPARSIX_ERROR_NODE); };
    CHECK_FAILS(NODE, find(matcher, sample_query, MatchKind::maximal, options));
}

TEST(a_matcher_refuses_bad_input) {
    CHECK_FAILS(MIN_LENGTH, Matcher::build(Text::copy("abc"), 0));
    CHECK_FAILS(CHOICE, find(sample_matcher(), sample_query, MatchKind{9}));
    CHECK_FAILS(SYMBOL_SIZE, find(sample_matcher(), u"abc", MatchKind::maximal));
}

TEST(a_matcher_stays_within_its_forecast) {
    const auto symbols = repetitive<std::uint8_t>(400000, 1);
    const size_t worst = Matcher::peak_bytes(symbols.size(), 20, Bound::worst_case);
    CHECK(Matcher::build(Text::borrow(symbols), 20).bytes() <= worst);
    CHECK(Matcher::peak_bytes(symbols.size(), 20, Bound::typical) < worst);
    CHECK_FAILS(MIN_LENGTH, Matcher::peak_bytes(symbols.size(), 0, Bound::typical));
}

TEST(a_saved_matcher_answers_alike_on_more_threads) {
    const auto symbols = repetitive<std::uint16_t>(60000, 1);
    const Text text = Text::borrow(symbols);
    const Matcher built = Matcher::build(text, 20);
    built.save(scratch_path());
    Options options;
    options.threads = 2;
    const Found expected = find(built, symbols, MatchKind::maximal);
    CHECK(expected.size() > 100);
    CHECK(find(Matcher::load(text, scratch_path()), symbols, MatchKind::maximal, options) == expected);
    CHECK_FAILS(TEXT_MISMATCH, Matcher::load(Text::copy(repetitive<std::uint16_t>(60000, 2)), scratch_path()));
}
