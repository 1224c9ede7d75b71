// Moves, lifetimes, errors, saving and loading.

#include <cstring>
#include <fstream>
#include <tuple>

#include "check.hpp"

using namespace sparsix;

namespace {

template <class... T>
constexpr bool move_only =
    ((std::is_nothrow_move_constructible_v<T> && std::is_nothrow_move_assignable_v<T> &&
      !std::is_copy_constructible_v<T> && !std::is_copy_assignable_v<T>) &&
     ...);
static_assert(move_only<Text, Dna, DnaBuilder, Selection, Partition, Lce, Sst>);
static_assert(!std::is_constructible_v<Sst, sparsix_sst *, size_t>, "owners come only from their factories");

template <class Owner>
void check_moves(Owner first, Owner second) {
    const auto *handle = first.handle();
    Owner taken = std::move(first);
    second = std::move(taken);
    CHECK(second.handle() == handle && second.symbol_size() == 2);
    CHECK_FAILS(NULL_HANDLE, first.handle());
    CHECK_FAILS(NULL_HANDLE, taken.symbol_size());
}

/// `answers` sums up what a structure says.
template <class Structure, class Answers>
void check_round_trips(const Text &text, const Structure &built, Answers answers) {
    const size_t size = built.saved_size();
    std::vector<std::uint64_t> words((size + 7) / 8);
    CHECK(built.bytes() > 0 && built.save_to_buffer(words.data(), 8 * words.size()) == size);
    CHECK_FAILS(BUFFER_TOO_SMALL, built.save_to_buffer(words.data(), size - 1));
    CHECK(answers(Structure::load_from_buffer(text, words)) == answers(built));
    CHECK_FAILS(TRUNCATED, Structure::load_from_buffer(text, {words.data(), words.size() - 1}));

    built.save(scratch_path());
    const Structure loaded = Structure::load(text, scratch_path());
    CHECK(answers(loaded) == answers(built) && loaded.symbol_size() == text.symbol_size());
    CHECK_FAILS(NOT_FOUND, Structure::load(text, scratch_path() + ".missing"));

    const Text other = Text::copy(std::vector<std::uint16_t>(text.size()));
    CHECK_FAILS(TEXT_MISMATCH, Structure::load(other, scratch_path()));
    Options trusting;
    trusting.verify = false;
    CHECK(Structure::load(other, scratch_path(), trusting).saved_size() == size);
}

}  // namespace

TEST(moves_hand_over_the_handle) {
    const Text wide = Text::borrow(u"banana"), narrow = Text::borrow("ab");
    check_moves(Text::copy(u"a"), Text::copy("b"));
    check_moves(Partition::build(wide), Partition::build(narrow));
    check_moves(Lce::build(wide), Lce::build(narrow));
    check_moves(Sst::build(wide, {0}), Sst::build(narrow, {0}));
}

TEST(a_moved_from_owner_throws) {
    Text text = Text::borrow("banana");
    Partition set = Partition::build(text);
    Lce index = Lce::build(set);
    Sst tree = Sst::build_strided(text, 2);
    const Values suffixes = tree.suffixes();
    const auto kept = std::make_tuple(std::move(text), std::move(set), std::move(index), std::move(tree));
    CHECK(collect(suffixes) == Numbers{0, 4, 2});
    CHECK_FAILS(NULL_HANDLE, text.size());
    CHECK_FAILS(NULL_HANDLE, text.data());
    CHECK_FAILS(NULL_HANDLE, Lce::build(text));
    CHECK_FAILS(NULL_HANDLE, Lce::build(set));
    CHECK_FAILS(NULL_HANDLE, set.positions());
    CHECK_FAILS(NULL_HANDLE, index.query(0, 1));
    CHECK_FAILS(NULL_HANDLE, index.bytes());
    CHECK_FAILS(NULL_HANDLE, tree.find("a"));
    CHECK_FAILS(NULL_HANDLE, tree.children(Node{}));
    CHECK_FAILS(NULL_HANDLE, tree.mems("ana", 2, [](Mem) {}));
}

TEST(a_structure_keeps_its_text_alive) {
    const Lce index = Lce::build(Partition::build(Text::copy(std::string(100, 'a'))));
    CHECK(index.query(0, 30) == 70);
    std::ofstream(scratch_path(), std::ios::binary) << "abababc";
    CHECK(Lce::build(Text::map(scratch_path())).query(0, 2) == 4);
    CHECK_FAILS(PARTIAL_SYMBOL, Text::map(scratch_path(), 2));
}

TEST(errors_carry_the_status_and_its_message) {
    const Error error(SPARSIX_ERROR_TAU);
    CHECK(std::strcmp(error.what(), sparsix_status_message(SPARSIX_ERROR_TAU)) == 0);
    CHECK_FAILS(TAU, Lce::build(Text::borrow("banana"), 3));
    Options options;
    options.simd = Simd{99};
    CHECK_FAILS(CHOICE, Lce::build(Text::borrow("banana"), 0, options));
    CHECK(std::string(version()) == SPARSIX_VERSION && std::string(name(Stage::rank)) == "rank");
}

TEST(saved_structures_load_again) {
    const Text text = Text::copy(repetitive<std::uint16_t>(3000, 1));
    check_round_trips(text, Partition::build(text, 32),
                      [](const Partition &set) { return collect(set.positions()); });
    check_round_trips(text, Sst::build_strided(text, 3),
                      [](const Sst &tree) { return collect(tree.suffixes()); });
    check_round_trips(text, Lce::build(text, 32), [](const Lce &index) {
        Numbers lengths{index.tau()};
        for (size_t j = 0; j < 3000; ++j) lengths.push_back(index.query(100, j));
        return lengths;
    });
}

TEST(estimates_are_those_of_the_c_api) {
    constexpr size_t n = 100'000'000, budget = 50'000'000;
    for (const auto &[bound, c_bound] : {std::pair{Bound::worst_case, SPARSIX_BOUND_WORST_CASE},
                                         std::pair{Bound::typical, SPARSIX_BOUND_TYPICAL}}) {
        const auto in_c = [&, choice = c_bound](auto function, size_t argument) {
            size_t out = 0;
            CHECK(function(n, argument, choice, nullptr, &out) == SPARSIX_OK);
            return out;
        };
        CHECK(Partition::peak_bytes(n, 512, bound) == in_c(sparsix_partition_peak_bytes, 512));
        CHECK(Partition::tau_for_budget(n, budget, bound) == in_c(sparsix_partition_tau_for_budget, budget));
        CHECK(Lce::peak_bytes(n, 512, bound) == in_c(sparsix_lce_peak_bytes, 512));
        CHECK(Lce::tau_for_budget(n, budget, bound) == in_c(sparsix_lce_tau_for_budget, budget));
        CHECK(Sst::peak_bytes(n, 9999, bound) == in_c(sparsix_sst_peak_bytes, 9999));
    }
    Options parallel;
    parallel.threads = 8;
    CHECK(Lce::peak_bytes(n, 512, Bound::typical, parallel) > Lce::peak_bytes(n, 512, Bound::typical));
    CHECK_FAILS(BUDGET, Lce::tau_for_budget(n, 1, Bound::typical));
}
