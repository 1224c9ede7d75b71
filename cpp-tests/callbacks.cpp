// Callbacks that go on, stop and throw.

#include <thread>

#include "check.hpp"

using namespace sparsix;

namespace {

struct Thrown {
    size_t calls;
};

/// Runs `call`, and gives the count in the Thrown that comes out of it, or else 0.
template <class Call>
size_t calls_until_thrown(Call call) {
    try {
        call();
    } catch (const Thrown &thrown) {
        return thrown.calls;
    }
    return 0;
}

/// `search` takes a callback, and has `total` results.
template <class Search>
void check_control(size_t total, Search search) {
    size_t calls = 0;
    search([&](auto) { return ++calls > 0; });
    CHECK(calls == total);
    calls = 0;
    search([&](auto) { return ++calls < 3; });
    CHECK(calls == 3);
    calls = 0;
    const auto thrower = [&](auto) {
        if (++calls >= 2) throw Thrown{calls};
    };
    CHECK(calls_until_thrown([&] { search(thrower); }) == 2 && calls == 2);
}

bool stop_at_once(size_t) { return false; }

}  // namespace

TEST(searches_stop_and_rethrow) {
    const Sst tree = Sst::build_strided(Text::copy(std::string(50, 'a')), 2);
    check_control(48, [&](const auto &report) { tree.occurrences("aaa", report); });
    check_control(48, [&](const auto &report) { tree.mems("aaa", 3, report); });
    CHECK(status_of([&] { tree.occurrences("aaa", stop_at_once); }) == SPARSIX_OK);
    CHECK_FAILS(RANGE, tree.occurrences("aaa", [&](size_t) { tree.leaf(50); }));
}

TEST(a_search_calls_the_callback_itself_and_not_a_copy) {
    const Sst tree = Sst::build_strided(Text::borrow("banana"), 1);
    struct {
        size_t sum = 0;
        void operator()(size_t position) { sum += position; }
        void operator()(Mem mem) { sum += mem.length; }
    } adder;
    tree.occurrences("an", adder);
    tree.mems("banana", 6, adder);
    CHECK(adder.sum == 1 + 3 + 6);
}

TEST(builds_report_cancel_and_rethrow) {
    const Text text = Text::copy(repetitive<char>(20000, 5));
    const auto caller = std::this_thread::get_id();
    std::vector<Stage> stages;
    Options options;
    options.threads = 2;
    options.progress = [&](Stage stage, double fraction) {
        CHECK(fraction >= 0 && fraction <= 1 && std::this_thread::get_id() == caller);
        stages.push_back(stage);
        return true;
    };
    CHECK(Lce::build(text, 64, options).query(7, 7) == text.size() - 7);
    CHECK(!stages.empty() && std::is_sorted(stages.begin(), stages.end()));
    CHECK(stages.front() == Stage::refine && stages.back() == Stage::rank);

    options.progress = [](Stage stage, double) { return stage != Stage::rank; };
    CHECK_FAILS(CANCELLED, Lce::build(text, 64, options));

    size_t calls = 0;
    options.progress = [&](Stage, double) -> bool { throw Thrown{++calls}; };
    CHECK(calls_until_thrown([&] { Partition::build(text, 64, options); }) == 1);
    CHECK(calls_until_thrown([&] { Sst::build_strided(text, 2, options); }) == 2);
}
