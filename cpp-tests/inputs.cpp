// What is accepted as symbols and as positions, and what may be borrowed.

#include <array>
#include <cstring>
#include <deque>
#if __cplusplus >= 202002L
#include <span>
#endif

#include "check.hpp"

using namespace sparsix;

namespace {

template <class A>
using BorrowText = decltype(Text::borrow(std::declval<A>()));
template <class A>
using BorrowBraced = decltype(Text::borrow({std::declval<A>()}));
template <class A>
using BorrowPacked = decltype(Text::borrow_packed(std::declval<A>(), Packing{}));
template <class A>
using SelectList = decltype(Selection::list(std::declval<Text>(), std::declval<A>()));
template <class A>
using CopyText = decltype(Text::copy(std::declval<A>()));
template <class A>
using LoadSet = decltype(Partition::load_from_buffer(std::declval<Text>(), std::declval<A>()));
template <class A>
using LoadIndex = decltype(Lce::load_from_buffer(std::declval<Text>(), std::declval<A>()));
template <class A>
using LoadTree = decltype(Sst::load_from_buffer(std::declval<Text>(), std::declval<A>()));
template <class A>
using ViewPositions = decltype(std::declval<A>().positions());
template <class A>
using ViewSuffixes = decltype(std::declval<A>().suffixes());
template <class A>
using ViewLcps = decltype(std::declval<A>().lcps());
template <class A>
using ViewChildren = decltype(std::declval<A>().children(Node{}));

template <template <class> class Use, class A, class = void>
constexpr bool compiles = false;
template <template <class> class Use, class A>
constexpr bool compiles<Use, A, std::void_t<Use<A>>> = true;

template <template <class> class Use, class... A>
constexpr bool needs_lvalue =
    ((compiles<Use, A &> && compiles<Use, const A &> && !compiles<Use, A> && !compiles<Use, const A>) && ...);

template <template <class> class Use>
constexpr bool borrows_safely =
    needs_lvalue<Use, std::string, std::u16string, std::vector<std::byte>, std::vector<std::uint64_t>,
                 std::array<int, 3>> &&
    compiles<Use, std::string_view> && compiles<Use, const std::u32string_view> &&
    compiles<Use, const char (&)[4]> && compiles<Use, const char *> && !compiles<Use, Symbols>;

static_assert(borrows_safely<BorrowText> && borrows_safely<BorrowBraced> && borrows_safely<BorrowPacked>);
static_assert(borrows_safely<LoadSet> && borrows_safely<LoadIndex> && borrows_safely<LoadTree>);
static_assert(needs_lvalue<BorrowText, int[3], std::initializer_list<int>>);
static_assert(needs_lvalue<SelectList, std::vector<std::uint32_t>, Numbers>);
static_assert(needs_lvalue<ViewPositions, Partition> && needs_lvalue<ViewSuffixes, Sst>);
static_assert(needs_lvalue<ViewLcps, Sst> && needs_lvalue<ViewChildren, Sst>);

static_assert(compiles<CopyText, std::string> && compiles<CopyText, std::vector<short>>);
static_assert(!compiles<CopyText, std::vector<float>> && !compiles<CopyText, std::vector<bool>>);
static_assert(!compiles<CopyText, std::array<bool, 2>> && !compiles<CopyText, std::deque<char>>);
static_assert(!compiles<CopyText, const int *> && !compiles<CopyText, const unsigned char *>);
static_assert(std::is_convertible_v<Numbers, Positions> &&
              !std::is_convertible_v<std::vector<int>, Positions>);

#if __cplusplus >= 202002L
static_assert(compiles<BorrowText, std::span<int>> && compiles<BorrowText, std::span<const std::byte>>);
static_assert(std::ranges::input_range<Values> && std::ranges::input_range<Children>);
#endif

bool has_shape(Symbols symbols, size_t size, size_t symbol_size) {
    const Text text = Text::copy(symbols);
    return text.size() == size && text.symbol_size() == symbol_size;
}

}  // namespace

TEST(c_strings_leave_out_their_nul) {
    const char roomy[16] = "abc", full[2] = {'a', 'b'}, *pointer = "abcd", *null = nullptr;
    CHECK(has_shape("banana", 6, 1) && has_shape("", 0, 1) && has_shape(u8"ab", 2, 1));
    CHECK(has_shape(u"ab", 2, 2) && has_shape(U"abc", 3, 4) && has_shape(L"a", 1, sizeof(wchar_t)));
    CHECK(has_shape(roomy, 3, 1) && has_shape(full, 2, 1) && has_shape(pointer, 4, 1));
    CHECK(Text::borrow("banana").size() == 6);
    CHECK_FAILS(NULL_INPUT, Text::copy(null));
}

TEST(containers_keep_their_zeros) {
    const unsigned char bytes[3] = {1, 0, 0};
    CHECK(has_shape(bytes, 3, 1) && has_shape({bytes, 2}, 2, 1) && has_shape(std::string(5, '\0'), 5, 1));
    CHECK(has_shape(std::array<char, 4>{}, 4, 1) && has_shape(std::vector<std::int16_t>(7), 7, 2));
    CHECK(has_shape(std::vector<std::uint64_t>(), 0, 8) && has_shape(std::vector<std::byte>(2), 2, 1));
}

TEST(borrowing_shares_and_copying_does_not) {
    std::string symbols = "banana";
    CHECK(Text::borrow(symbols).data() == symbols.data());
    CHECK(Text::borrow({symbols.data() + 1, 2}).data() == symbols.data() + 1);
    const Text copy = Text::copy(symbols);
    symbols[0] = 'x';
    CHECK(std::memcmp(copy.data(), "banana", 6) == 0);
}

TEST(positions_come_in_any_form) {
    const Text text = Text::borrow("banana");
    const auto sorted = [&](Positions positions) {
        const Sst tree = Sst::build(text, positions);
        return collect(tree.suffixes());
    };
    const size_t array[] = {0, 5, 3, 5};
    CHECK(sorted({0, 1}) == Numbers{1, 0} && sorted({2}) == Numbers{2} && sorted({}).empty());
    CHECK(sorted(array) == Numbers{5, 3, 0} && sorted({array, 2}) == Numbers{5, 0});
    CHECK_FAILS(POSITION, sorted({6}));
}

TEST(a_pattern_of_another_symbol_size_is_refused) {
    const Text text = Text::borrow(U"banana");
    const Sst tree = Sst::build_strided(text, 1);
    CHECK(tree.find(U"an").count == 2);
    CHECK_FAILS(SYMBOL_SIZE, text.match_right(0, "ba"));
    CHECK_FAILS(SYMBOL_SIZE, text.match_left(2, u"ba"));
    CHECK_FAILS(SYMBOL_SIZE, tree.find("an"));
    CHECK_FAILS(SYMBOL_SIZE, tree.find_batch({U"an", "an"}));
    CHECK_FAILS(SYMBOL_SIZE, tree.longest_prefix(std::vector<std::uint64_t>{'a'}));
    CHECK_FAILS(SYMBOL_SIZE, tree.occurrences("an", [](size_t) {}));
    CHECK_FAILS(SYMBOL_SIZE, tree.mems("an", 1, [](Mem) {}));
}
