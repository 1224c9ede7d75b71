// Repeated ranges: the modes, both strands, callbacks and budgets.

#include "check.hpp"

using namespace sparsix;

namespace {

Numbers bounds(const std::vector<Interval> &ranges) {
    Numbers all;
    for (const Interval range : ranges) all.insert(all.end(), {range.start, range.end});
    return all;
}

}  // namespace

TEST(each_mode_gives_its_ranges) {
    const Text text = Text::copy("abracadabra"), other = Text::copy("cadence");
    CHECK(bounds(repeats(text, 3)) == Numbers{0, 4, 7, 11});
    CHECK(bounds(repeats(text, 3, {RepeatMode::keep_first})) == Numbers{7, 11});
    CHECK(bounds(repeats(text, 3, {RepeatMode::against, &other})) == Numbers{4, 7});
    CHECK(bounds(repeats(DnaBuilder().append("AACCNGGTT").finish(true), 4)) == Numbers{0, 4, 5, 9});
    CHECK_FAILS(NULL_HANDLE, repeats(text, 3, {RepeatMode::against}));
}

TEST(a_report_of_repeats_can_stop_or_throw) {
    const Text text = Text::copy("abracadabra");
    size_t calls = 0;
    for_each_repeat(text, 3, {}, [&](Interval) { return ++calls == 0; });
    CHECK(calls == 1);
    CHECK_FAILS(IO, for_each_repeat(text, 3, {}, [](Interval) { throw Error(SPARSIX_ERROR_IO); }));
}

TEST(repeats_take_the_least_budget) {
    const Text text = Text::copy("abracadabra");
    const RepeatMemory memory = repeats_memory(11, 3);
    CHECK(memory.least_budget < memory.default_budget && memory.typical_peak <= memory.default_budget);
    CHECK(repeats(text, 3, {RepeatMode::all_copies, nullptr, memory.least_budget}).size() == 2);
    CHECK_FAILS(BUDGET, repeats(text, 3, {RepeatMode::all_copies, nullptr, memory.least_budget - 1}));
}
