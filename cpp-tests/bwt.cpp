// The Burrows-Wheeler transform.

#include "check.hpp"

using namespace sparsix;

TEST(transforms_a_text) {
    const std::string banana = "banana";
    const Text text = Text::borrow(banana);
    std::string symbols;
    Numbers samples, primaries;
    bwt_stream(text, 2, bwt_least_budget(text), [&](BwtRows rows) {
        symbols.append(rows.symbols, rows.symbols + rows.symbol_count);
        samples.insert(samples.end(), rows.samples, rows.samples + rows.sample_count);
        if (rows.primary) primaries.push_back(*rows.primary);
    });
    CHECK(symbols == "annbaa" && samples == Numbers{6, 3, 0, 2} && primaries == Numbers{4});
}

TEST(a_transform_stops_and_fails) {
    const std::string banana = "banana";
    const Text text = Text::borrow(banana);
    const size_t budget = bwt_least_budget(text);
    size_t calls = 0;
    bwt_stream(text, 0, budget, [&](BwtRows) { return ++calls < 2; });
    CHECK(calls == 2);
    CHECK_FAILS(RANGE, bwt_stream(text, 0, budget, [](BwtRows) { throw Error(SPARSIX_ERROR_RANGE); }));
    CHECK_FAILS(BUDGET, bwt_stream(text, 0, budget - 1, [](BwtRows) {}));
    CHECK_FAILS(UNSUPPORTED_TEXT, bwt_least_budget(text.split('n')));
}
