// sparsix for C++17: a header-only layer over sparsix.h, which states each call's contract and cost.
// SPDX-License-Identifier: MIT OR Apache-2.0
//
// - Text, Partition, Lce, Sst and the other owners hold one handle each. They move but do not copy, and can be
//   destroyed in any order. Many threads can call const members at once. Using an owner after a move throws.
// - A failure throws Error. An exception from a callback ends the call, and is then rethrown.
// - A callback returns true to go on. Those of searches and streams may also return nothing.

#ifndef SPARSIX_HPP
#define SPARSIX_HPP

#include <cstddef>
#include <cstdint>
#include <exception>
#include <functional>
#include <initializer_list>
#include <iterator>
#include <memory>
#include <optional>
#include <stdexcept>
#include <string>
#include <string_view>
#include <type_traits>
#include <utility>
#include <vector>

#include "sparsix.h"

#ifdef __cpp_lib_ranges
#include <ranges>
#endif

namespace sparsix {

/// A failed call. Its status is one of the SPARSIX_ERROR_ constants.
class Error : public std::runtime_error {
public:
    explicit Error(sparsix_status status) : Error(status, sparsix_status_message(status)) {}
    Error(sparsix_status status, const char *message) : std::runtime_error(message), status_(status) {}

    sparsix_status status() const noexcept { return status_; }

private:
    sparsix_status status_;
};

/// A part of a build.
enum class Stage : sparsix_stage {
    sort = SPARSIX_STAGE_SORT,
    refine = SPARSIX_STAGE_REFINE,
    filter = SPARSIX_STAGE_FILTER,
    recompress = SPARSIX_STAGE_RECOMPRESS,
    rank = SPARSIX_STAGE_RANK,
    resolve = SPARSIX_STAGE_RESOLVE,
    search = SPARSIX_STAGE_SEARCH,
};

/// Which matches a Matcher reports. Each kind is a part of the one before.
enum class MatchKind : sparsix_match_kind {
    maximal = SPARSIX_MATCH_MAXIMAL,                ///< They extend at neither end (MEMs).
    super_maximal = SPARSIX_MATCH_SUPER_MAXIMAL,    ///< They lie inside no longer one in the query (SMEMs).
    unique_in_text = SPARSIX_MATCH_UNIQUE_IN_TEXT,  ///< They occur once in the text.
    unique = SPARSIX_MATCH_UNIQUE,                  ///< They occur once in the query too (MUMs).
};

/// A limit on the vector instructions in use.
enum class Simd : sparsix_simd {
    best = SPARSIX_SIMD_BEST,
    portable = SPARSIX_SIMD_PORTABLE,
    avx2 = SPARSIX_SIMD_AVX2,
};

/// Which texts an estimate holds for.
enum class Bound : sparsix_bound {
    worst_case = SPARSIX_BOUND_WORST_CASE,
    typical = SPARSIX_BOUND_TYPICAL,
};

/// Where the first symbol of each byte of a packed text lies.
enum class BitOrder : sparsix_bit_order {
    low_first = SPARSIX_LOW_BITS_FIRST,
    high_first = SPARSIX_HIGH_BITS_FIRST,
};

/// A DNA sequence as it was appended, or its reverse complement.
enum class Strand : sparsix_strand {
    forward = SPARSIX_STRAND_FORWARD,
    reverse = SPARSIX_STRAND_REVERSE,
};

/// What a sort gives, and in which order. They combine with `|`.
enum class SortFlags : std::uint32_t {
    none = 0,
    /// Also the length that each suffix shares with the one before it.
    lcps = SPARSIX_SORT_LCPS,
    /// A suffix sorts after those that it is a proper prefix of, and not before them.
    end_last = SPARSIX_SORT_END_LAST,
};

constexpr SortFlags operator|(SortFlags a, SortFlags b) noexcept {
    return SortFlags{static_cast<std::uint32_t>(a) | static_cast<std::uint32_t>(b)};
}

/// A node of one tree. A leaf's number is its rank.
enum class Node : sparsix_node {};

/// Settings for builds and loads. None of them changes a result.
struct Options {
    /// 0 means all cores.
    std::size_t threads = 1;
    Simd simd = Simd::best;
    /// Whether loads compare checksums.
    bool verify = true;
    /// Gets a stage and the fraction of it that is done. False cancels the build, which then throws.
    std::function<bool(Stage, double)> progress = nullptr;
};

/// Consecutive ranks of suffixes.
struct Ranks {
    std::size_t first, count;
};

/// A prefix of a pattern, and the suffixes that start with it.
struct Prefix {
    std::size_t length;
    Ranks ranks;
};

/// A range of the text.
struct Substring {
    std::size_t position, length;
};

/// The positions from `start` up to `end`, which is not one of them.
struct Interval {
    std::size_t start, end;
};

/// The number of a record, and an offset in it.
struct Location {
    std::size_t record, offset;
};

/// Where a stretch of a DNA text comes from. On either strand, `offset` is where it starts in the sequence as
/// that was appended.
struct Locus {
    std::size_t sequence, offset;
    Strand strand;
};

/// How bytes hold a packed text: `length` symbols of 2 or 4 `bits` each, which follow `first` others.
struct Packing {
    std::size_t first, length, bits;
    BitOrder order;
};

/// The storage of a packed text. The bytes are valid for as long as the text and what it borrows.
struct Packed {
    const void *bytes;
    Packing packing;
};

/// Suffixes in their order. `lcps` is empty without `SortFlags::lcps`.
template <class Word>
struct Sorted {
    std::vector<Word> suffixes, lcps;
};

/// The next `count` ranks of a stream, valid until the callback returns. `lcps` is null without `SortFlags::lcps`.
struct Piece {
    const std::size_t *suffixes, *lcps;
    std::size_t count;
};

/// A maximal exact match: where it starts in the text and in the query, and its length.
struct Mem {
    std::size_t text, query, length;
};

/// The version of the linked library.
inline const char *version() noexcept { return sparsix_version(); }

/// One word for a stage.
inline const char *name(Stage stage) noexcept {
    return sparsix_stage_name(static_cast<sparsix_stage>(stage));
}

namespace detail {

template <bool Condition>
using Require = std::enable_if_t<Condition, int>;

template <class T, class... Choices>
inline constexpr bool is_one_of = (std::is_same_v<T, Choices> || ...);

template <class T>
inline constexpr bool is_character = is_one_of<T, char, wchar_t, char16_t, char32_t, decltype(u8'a')>;

template <class T>
constexpr bool is_symbol() {
    if constexpr (std::is_integral_v<T>) {
        return !std::is_same_v<T, bool> && sizeof(T) <= 8;
    } else {
        return std::is_same_v<T, std::byte>;
    }
}

template <class T>
inline constexpr bool is_word = std::is_integral_v<T> && std::is_unsigned_v<T> && (sizeof(T) == 4 || sizeof(T) == 8);

/// The type that a contiguous container holds, and void for anything else.
template <class R, class = void>
struct ElementOf {
    using type = void;
};
template <class R>
struct ElementOf<R, std::void_t<decltype(std::data(std::declval<R &>()) + std::size(std::declval<R &>()))>> {
    using type = std::remove_const_t<std::remove_pointer_t<decltype(std::data(std::declval<R &>()))>>;
};
template <class R>
using Element = typename ElementOf<const std::remove_reference_t<R>>::type;

template <class R>
using Pointee = std::remove_const_t<std::remove_pointer_t<std::decay_t<R>>>;

template <class R>
inline constexpr bool is_c_string = std::is_pointer_v<std::decay_t<R>> && is_character<Pointee<R>>;

template <class R>
inline constexpr bool has_symbols = is_c_string<R> || is_symbol<Element<R>>();

/// Whether the elements of an argument that was forwarded as R outlive it.
#ifdef __cpp_lib_ranges
template <class R>
inline constexpr bool outlives = std::is_pointer_v<R> || std::is_lvalue_reference_v<R> ||
                                 std::ranges::enable_borrowed_range<std::remove_cvref_t<R>>;
#else
template <class R>
inline constexpr bool outlives = std::is_pointer_v<R> || std::is_lvalue_reference_v<R>;
#endif
template <class C, class Traits>
inline constexpr bool outlives<std::basic_string_view<C, Traits>> = true;
template <class R>
inline constexpr bool outlives<const R> = outlives<R>;

inline void check(sparsix_status status) {
    if (status != SPARSIX_OK) throw Error(status);
}

/// Calls a C function whose last parameter is its one output.
template <class Out = std::size_t, class Function, class... Args>
Out get(Function function, Args... args) {
    Out out{};
    check(function(args..., &out));
    return out;
}

/// Calls a C function whose last two parameters are its outputs.
template <class Pair, class Function, class... Args>
Pair get_pair(Function function, Args... args) {
    std::size_t first = 0;
    const std::size_t second = get(function, args..., &first);
    return {first, second};
}

/// Stands between C and a callback, and holds its exception until the C call has returned.
template <class Callback>
class Relay {
public:
    explicit Relay(Callback &callback) : callback_(callback) {}

    template <class... Args>
    static int call(void *context, Args... args) noexcept {
        using Result = std::invoke_result_t<Callback &, Args...>;
        static_assert(is_one_of<Result, void, bool>, "a callback returns bool (true to go on) or nothing");
        Relay &self = *static_cast<Relay *>(context);
        try {
            if constexpr (std::is_void_v<Result>) {
                self.callback_(args...);
                return 0;
            } else {
                return self.callback_(args...) ? 0 : 1;
            }
        } catch (...) {
            self.thrown_ = std::current_exception();
            return 1;
        }
    }

    void finish(sparsix_status status) const {
        if (thrown_) std::rethrow_exception(thrown_);
        check(status);
    }

private:
    Callback &callback_;
    std::exception_ptr thrown_;
};

template <auto Free>
struct Deleter {
    template <class Handle>
    void operator()(Handle *handle) const noexcept {
        Free(handle);
    }
};

/// Runs `call`, which takes an options handle and gives a status.
template <class Call>
void with_options(const Options &options, Call call) {
    const std::unique_ptr<sparsix_options, Deleter<sparsix_options_free>> handle(
        get<sparsix_options *>(sparsix_options_new));
    check(sparsix_options_set_threads(handle.get(), options.threads));
    check(sparsix_options_set_simd(handle.get(), static_cast<sparsix_simd>(options.simd)));
    check(sparsix_options_set_verify(handle.get(), options.verify));
    auto progress = [&](sparsix_stage stage, double done) { return options.progress(Stage{stage}, done); };
    Relay relay(progress);
    if (options.progress) {
        check(sparsix_options_set_progress(handle.get(), relay.template call<sparsix_stage, double>, &relay));
    }
    relay.finish(call(handle.get()));
}

/// Calls a C function whose last parameters are options and one output.
template <class Out, class Function, class... Args>
void call_with(const Options &options, Out *out, Function function, Args... args) {
    with_options(options, [&](const sparsix_options *handle) { return function(args..., handle, out); });
}

template <class Function>
std::size_t estimate(Function function, std::size_t length, std::size_t n, Bound bound,
                     const Options &options) {
    std::size_t out = 0;
    call_with(options, &out, function, length, n, static_cast<sparsix_bound>(bound));
    return out;
}

/// Walks a range that can give the value at a cursor, and the cursor after it.
template <class Range, class Value>
class Iterator {
public:
    using iterator_category = std::input_iterator_tag;
    using value_type = Value;
    using difference_type = std::ptrdiff_t;
    using pointer = void;
    using reference = Value;

    Iterator() = default;
    Iterator(Range range, std::size_t cursor) : range_(range), cursor_(cursor) {}

    Value operator*() const { return range_.value(cursor_); }
    Iterator &operator++() {
        cursor_ = range_.after(cursor_);
        return *this;
    }
    Iterator operator++(int) { return Iterator(range_, std::exchange(cursor_, range_.after(cursor_))); }
    bool operator==(const Iterator &other) const noexcept { return cursor_ == other.cursor_; }
    bool operator!=(const Iterator &other) const noexcept { return cursor_ != other.cursor_; }

private:
    Range range_;
    std::size_t cursor_ = 0;
};

}  // namespace detail

/// An argument that views symbols for one call: a contiguous container of integers of 1, 2, 4 or 8 bytes,
/// `{pointer, size}`, or a C string. An array of characters is a C string, and ends before its first NUL.
class Symbols {
public:
    template <class T, detail::Require<detail::is_symbol<T>()> = 0>
    Symbols(const T *data, std::size_t size) noexcept : data_(data), size_(size), symbol_size_(sizeof(T)) {}

    template <class R, detail::Require<detail::has_symbols<R>> = 0>
    Symbols(const R &symbols) : Symbols(view(symbols)) {}

    const void *data() const noexcept { return data_; }
    std::size_t size() const noexcept { return size_; }
    std::size_t symbol_size() const noexcept { return symbol_size_; }

private:
    template <class R>
    static Symbols view(const R &symbols) {
        if constexpr (!detail::is_c_string<R>) {
            return {std::data(symbols), static_cast<std::size_t>(std::size(symbols))};
        } else if constexpr (std::is_array_v<R>) {
            std::size_t size = 0;
            while (size < std::size(symbols) && symbols[size] != 0) ++size;
            return {symbols, size};
        } else {
            if (!symbols) throw Error(SPARSIX_ERROR_NULL_INPUT);
            return {symbols, std::char_traits<detail::Pointee<R>>::length(symbols)};
        }
    }

    const void *data_;
    std::size_t size_, symbol_size_;
};

/// Symbols that stay in use after the call. A temporary container does not convert to this.
class Borrowed : public Symbols {
public:
    template <class T, detail::Require<detail::is_symbol<T>()> = 0>
    Borrowed(const T *data, std::size_t size) noexcept : Symbols(data, size) {}

    template <class R, detail::Require<detail::has_symbols<R> && detail::outlives<R>> = 0>
    Borrowed(R &&symbols) : Symbols(symbols) {}
};

/// An argument that views positions for one call: a contiguous container of `std::size_t`, a braced list, or
/// `{pointer, size}`.
class Positions {
public:
    Positions(const std::size_t *data, std::size_t size) noexcept : data_(data), size_(size) {}
    Positions(std::initializer_list<std::size_t> list) noexcept : Positions(std::data(list), list.size()) {}

    template <class R, detail::Require<std::is_same_v<detail::Element<R>, std::size_t>> = 0>
    Positions(const R &positions) : Positions(std::data(positions), std::size(positions)) {}

    const std::size_t *data() const noexcept { return data_; }
    std::size_t size() const noexcept { return size_; }

private:
    const std::size_t *data_;
    std::size_t size_;
};

/// A view of an array inside a set or tree. It is valid until that is destroyed, and survives its moves.
class Values {
public:
    using iterator = detail::Iterator<Values, std::size_t>;

    std::size_t size() const noexcept { return size_; }
    iterator begin() const { return {*this, 0}; }
    iterator end() const { return {*this, size_}; }

    /// Throws if `index` is out of bounds.
    std::size_t operator[](std::size_t index) const { return slice({index, 1}).value(0); }

    /// The part at these ranks, or indices. Throws if they are out of bounds.
    Values slice(Ranks ranks) const {
        if (ranks.first > size_ || ranks.count > size_ - ranks.first) throw Error(SPARSIX_ERROR_RANGE);
        Values part = *this;
        part.first_ += ranks.first;
        part.size_ = ranks.count;
        return part;
    }

    /// Writes all `size()` values to `out`, faster than a loop does.
    void copy_to(std::size_t *out) const { detail::check(read_(handle_, first_, size_, out)); }

private:
    friend iterator;
    friend class Partition;
    friend class Sst;

    Values() = default;

    template <auto Read, class Handle>
    static Values of(const Handle *handle, std::size_t size) {
        Values values;
        values.read_ = [](const void *erased, std::size_t first, std::size_t count, std::size_t *out) {
            return Read(static_cast<const Handle *>(erased), first, count, out);
        };
        values.handle_ = handle;
        values.size_ = size;
        return values;
    }

    std::size_t value(std::size_t index) const {
        return detail::get(read_, handle_, first_ + index, std::size_t{1});
    }
    static std::size_t after(std::size_t index) { return index + 1; }

    sparsix_status (*read_)(const void *, std::size_t, std::size_t, std::size_t *) = nullptr;
    const void *handle_ = nullptr;
    std::size_t first_ = 0, size_ = 0;
};

/// The children of a node, least first. It is valid until the tree is destroyed, and survives its moves.
class Children {
public:
    using iterator = detail::Iterator<Children, Node>;

    iterator begin() const { return {*this, first_}; }
    iterator end() const { return {*this, static_cast<sparsix_node>(SPARSIX_NO_NODE)}; }

private:
    friend iterator;
    friend class Sst;

    Children() = default;
    Children(const sparsix_sst *tree, sparsix_node first) : tree_(tree), first_(first) {}

    static Node value(sparsix_node node) { return Node{node}; }
    sparsix_node after(sparsix_node node) const { return detail::get(sparsix_sst_next_sibling, tree_, node); }

    const sparsix_sst *tree_ = nullptr;
    sparsix_node first_ = 0;
};

namespace detail {

/// What all owners have.
template <class Handle, auto Free>
class Owner {
public:
    /// The handle, for calls to sparsix.h. It stays with this owner.
    const Handle *handle() const {
        require_handle();
        return handle_.get();
    }

    /// The bytes in one symbol of the text.
    std::size_t symbol_size() const {
        require_handle();
        return symbol_size_;
    }

protected:
    Owner(Handle *owned, std::size_t symbol_size) noexcept : handle_(owned), symbol_size_(symbol_size) {}

    Handle *mutable_handle() { return const_cast<Handle *>(handle()); }

    /// The data of a pattern, which C would read in the text's symbol size whatever its own.
    const void *comparable(Symbols pattern) const {
        if (pattern.symbol_size() != symbol_size()) {
            throw Error(SPARSIX_ERROR_SYMBOL_SIZE, "the pattern and the text have different symbol sizes");
        }
        return pattern.data();
    }

private:
    void require_handle() const {
        if (!handle_) throw Error(SPARSIX_ERROR_NULL_HANDLE, "the object was moved from");
    }

    std::unique_ptr<Handle, Deleter<Free>> handle_;
    std::size_t symbol_size_;
};

}  // namespace detail

/// A read-only text. Its symbols compare as unsigned numbers. What is built over it shares it.
class Text : public detail::Owner<sparsix_text, sparsix_text_free> {
public:
    /// The symbols must stay valid and unchanged while the text, or anything over it, is used.
    static Text borrow(Borrowed symbols) { return from(sparsix_text_borrow, symbols); }
    static Text copy(Symbols symbols) { return from(sparsix_text_copy, symbols); }
    static Text map(const std::string &path, std::size_t symbol_size = 1) {
        return Text(detail::get<sparsix_text *>(sparsix_text_map, path.c_str(), symbol_size));
    }
    /// Like `borrow`, for packed symbols. If the container is too short, it throws SPARSIX_ERROR_TRUNCATED.
    static Text borrow_packed(Borrowed bytes, Packing packing) {
        Text text = from_packed(sparsix_text_borrow_packed, packing, bytes.data());
        // The C call has checked the bits and the sum, and has read nothing.
        const std::size_t room = bytes.size() * bytes.symbol_size() * (8 / packing.bits);
        if (packing.length > 0 && packing.first + packing.length > room) throw Error(SPARSIX_ERROR_TRUNCATED);
        return text;
    }
    /// Maps packed symbols whose bytes start at `offset` in a file.
    static Text map_packed(const std::string &path, std::size_t offset, Packing packing) {
        return from_packed(sparsix_text_map_packed, packing, path.c_str(), offset);
    }

    std::size_t size() const { return sparsix_text_len(handle()); }
    /// The bits in one symbol as it is stored.
    std::size_t symbol_bits() const { return sparsix_text_symbol_bits(handle()); }
    /// Null if the text is empty or packed. `read` serves every text.
    const void *data() const { return sparsix_text_data(handle()); }
    /// Nothing unless the text is packed.
    std::optional<Packed> packed() const {
        if (symbol_bits() >= 8) return std::nullopt;
        const void *bytes = nullptr;
        std::size_t first = 0;
        const auto order = detail::get<sparsix_bit_order>(sparsix_text_packed, handle(), &bytes, &first);
        return Packed{bytes, {first, size(), symbol_bits(), BitOrder{order}}};
    }

    /// Writes the `length` symbols from `position` on to `out`, whose elements have `symbol_size()` bytes.
    template <class T, detail::Require<detail::is_symbol<T>()> = 0>
    void read(std::size_t position, std::size_t length, T *out) const {
        if (sizeof(T) != symbol_size()) {
            throw Error(SPARSIX_ERROR_SYMBOL_SIZE, "the buffer and the text have different symbol sizes");
        }
        detail::check(sparsix_text_read(handle(), position, length, out));
    }
    /// The same, into a new vector.
    template <class T = std::uint8_t, detail::Require<detail::is_symbol<T>()> = 0>
    std::vector<T> read(std::size_t position, std::size_t length) const {
        if (length > size()) throw Error(SPARSIX_ERROR_POSITION);
        std::vector<T> symbols(length);
        read(position, length, symbols.data());
        return symbols;
    }

    /// The same symbols, cut into records at each `separator`. One of a signed type is read as unsigned.
    template <class T, detail::Require<detail::is_symbol<T>()> = 0>
    Text split(T separator) const {
        const auto value = static_cast<std::make_unsigned_t<T>>(separator);
        return Text(detail::get<sparsix_text *>(sparsix_text_split, handle(), value));
    }
    /// The same symbols, with the records from `starts[k]` up to `ends[k]`, which ascend and do not overlap.
    Text with_records(Positions starts, Positions ends) const {
        if (starts.size() != ends.size()) throw Error(SPARSIX_ERROR_RANGE, "the starts and ends differ in number");
        return Text(
            detail::get<sparsix_text *>(sparsix_text_records, handle(), starts.data(), ends.data(), ends.size()));
    }
    /// A text that was never cut is one record.
    std::size_t record_count() const { return sparsix_text_record_count(handle()); }
    Interval record(std::size_t record) const {
        return detail::get_pair<Interval>(sparsix_text_record, handle(), record);
    }
    /// Nothing if `position` lies between records.
    std::optional<Location> locate(std::size_t position) const {
        Location found{};
        const sparsix_status status = sparsix_text_locate(handle(), position, &found.record, &found.offset);
        if (status == SPARSIX_ERROR_NO_RECORD) return std::nullopt;
        detail::check(status);
        return found;
    }
    /// The inverse of `locate`. The offset may be the record's length.
    std::size_t position(Location location) const {
        return detail::get(sparsix_text_position, handle(), location.record, location.offset);
    }

    /// How many symbols from `position` on agree with the start of `buffer`.
    std::size_t match_right(std::size_t position, Symbols buffer) const {
        return detail::get(sparsix_text_match_right, handle(), position, comparable(buffer), buffer.size());
    }
    /// How many symbols before `position` agree with the end of `buffer`.
    std::size_t match_left(std::size_t position, Symbols buffer) const {
        return detail::get(sparsix_text_match_left, handle(), position, comparable(buffer), buffer.size());
    }

private:
    friend class Dna;

    explicit Text(sparsix_text *owned) noexcept : Owner(owned, sparsix_text_symbol_size(owned)) {}

    template <class Function>
    static Text from(Function function, Symbols symbols) {
        return Text(
            detail::get<sparsix_text *>(function, symbols.data(), symbols.size(), symbols.symbol_size()));
    }

    template <class Function, class... Source>
    static Text from_packed(Function function, Packing packing, Source... source) {
        return Text(detail::get<sparsix_text *>(function, source..., packing.first, packing.length, packing.bits,
                                                static_cast<sparsix_bit_order>(packing.order)));
    }
};

/// A text of DNA sequences at 2 bits a base, and the way back from its positions to them. DnaBuilder makes one.
class Dna : public detail::Owner<sparsix_dna, sparsix_dna_free> {
public:
    /// The code of a letter that is no base. A, C, G and T are 0 to 3.
    static constexpr std::uint8_t no_base = SPARSIX_DNA_NO_BASE;

    /// Writes the code of each letter to `codes`, which may be the letters' own address.
    static void encode(std::string_view letters, std::uint8_t *codes) {
        detail::check(sparsix_dna_encode(letters.data(), letters.size(), codes));
    }
    /// The code of each letter, for use as a pattern or a query.
    static std::vector<std::uint8_t> encode(std::string_view letters) {
        std::vector<std::uint8_t> codes(letters.size());
        encode(letters, codes.data());
        return codes;
    }
    /// Replaces codes by their reverse complement.
    static void reverse_complement(std::uint8_t *codes, std::size_t length) {
        detail::check(sparsix_dna_reverse_complement(codes, length));
    }
    static void reverse_complement(std::vector<std::uint8_t> &codes) {
        reverse_complement(codes.data(), codes.size());
    }

    /// The text, whose records are the stretches of bases. It keeps the symbols alive.
    Text text() const { return Text(detail::get<sparsix_text *>(sparsix_dna_text, handle())); }

    std::size_t sequence_count() const { return sparsix_dna_sequence_count(handle()); }
    /// The positions of a sequence's forward strand.
    Interval sequence(std::size_t sequence) const {
        return detail::get_pair<Interval>(sparsix_dna_sequence, handle(), sequence);
    }
    /// Where the `length` symbols at `position` come from. They lie in one strand of one sequence.
    Locus locate(std::size_t position, std::size_t length = 1) const {
        Locus locus{};
        locus.strand = Strand{detail::get<sparsix_strand>(sparsix_dna_locate, handle(), position, length,
                                                          &locus.sequence, &locus.offset)};
        return locus;
    }

private:
    friend class DnaBuilder;

    explicit Dna(sparsix_dna *owned) noexcept : Owner(owned, 1) {}
};

/// Collects sequences of letters, in a quarter of a byte each.
class DnaBuilder : public detail::Owner<sparsix_dna_builder, sparsix_dna_builder_free> {
public:
    DnaBuilder() : Owner(detail::get<sparsix_dna_builder *>(sparsix_dna_builder_new), 1) {}

    /// Starts the next sequence.
    DnaBuilder &begin() {
        detail::check(sparsix_dna_builder_begin(mutable_handle()));
        return *this;
    }
    /// Adds letters to the current sequence, or to a first one. If it throws, nothing is added.
    DnaBuilder &append(std::string_view letters) {
        detail::check(sparsix_dna_builder_append(mutable_handle(), letters.data(), letters.size()));
        return *this;
    }
    /// A copy of the sequences so far, followed by their reverse complement if `both_strands` is set.
    Dna finish(bool both_strands = false) const {
        return Dna(detail::get<sparsix_dna *>(sparsix_dna_builder_finish, handle(), int{both_strands}));
    }
};

namespace detail {

/// What sets, indexes, trees and matchers have.
template <class Self, class Handle, auto Free, auto Bytes, auto Save, auto SavedSize, auto SaveToBuffer,
          auto Load, auto LoadFromBuffer>
class Structure : public Owner<Handle, Free> {
public:
    /// Maps a saved file. `text` must equal the one that it was built over.
    static Self load(const Text &text, const std::string &path, const Options &options = {}) {
        return create(Load, text, options, path.c_str());
    }
    /// The buffer is aligned to 8 bytes, and must stay valid and unchanged while the result is used.
    static Self load_from_buffer(const Text &text, Borrowed buffer, const Options &options = {}) {
        return create(LoadFromBuffer, text, options, buffer.data(), buffer.size() * buffer.symbol_size());
    }

    /// The memory that this takes, without the text.
    std::size_t bytes() const { return Bytes(this->handle()); }

    void save(const std::string &path) const { check(Save(this->handle(), path.c_str())); }
    std::size_t saved_size() const { return SavedSize(this->handle()); }
    /// Writes `saved_size()` bytes, and returns that number.
    std::size_t save_to_buffer(void *buffer, std::size_t capacity) const {
        return get(SaveToBuffer, this->handle(), buffer, capacity);
    }

protected:
    template <class Function, class Source, class... Args>
    static Self create(Function function, const Source &source, const Options &options, Args... args) {
        Handle *created = nullptr;
        try {
            call_with(options, &created, function, source.handle(), args...);
        } catch (...) {
            Free(created);  // The last progress report may throw too late to cancel the build.
            throw;
        }
        return Self(created, source.symbol_size());
    }

private:
    friend Self;

    Structure(Handle *owned, std::size_t symbol_size) noexcept : Owner<Handle, Free>(owned, symbol_size) {}
};

}  // namespace detail

#define SPARSIX_STRUCTURE(Self, c)                                                                          \
    detail::Structure<Self, c, c##_free, c##_bytes, c##_save, c##_saved_size, c##_save_to_buffer, c##_load, \
                      c##_load_from_buffer>

/// A tau-partitioning set. A `tau` of 0 stands for SPARSIX_DEFAULT_TAU.
class Partition : public SPARSIX_STRUCTURE(Partition, sparsix_partition) {
public:
    static Partition build(const Text &text, std::size_t tau = 0, const Options &options = {}) {
        return create(sparsix_partition_build, text, options, tau);
    }
    /// The most heap memory that a build holds at once.
    static std::size_t peak_bytes(std::size_t length, std::size_t tau, Bound bound,
                                  const Options &options = {}) {
        return detail::estimate(sparsix_partition_peak_bytes, length, tau, bound, options);
    }
    /// The least `tau` whose `peak_bytes` is at most `budget`.
    static std::size_t tau_for_budget(std::size_t length, std::size_t budget, Bound bound,
                                      const Options &options = {}) {
        return detail::estimate(sparsix_partition_tau_for_budget, length, budget, bound, options);
    }

    std::size_t size() const { return sparsix_partition_len(handle()); }
    std::size_t tau() const { return sparsix_partition_tau(handle()); }
    /// The number of positions that the stage `refine`, `filter` or `recompress` left.
    std::size_t size_after(Stage stage) const {
        return detail::get(sparsix_partition_len_after, handle(), static_cast<sparsix_stage>(stage));
    }

    /// In ascending order.
    Values positions() const & { return Values::of<sparsix_partition_positions>(handle(), size()); }
    Values positions() const && = delete;
    /// The first position at or after `position`, or else the length of the text.
    std::size_t successor(std::size_t position) const {
        return detail::get(sparsix_partition_successor, handle(), position);
    }

private:
    using Structure::Structure;
};

/// An index for longest common extensions. A `tau` of 0 stands for SPARSIX_DEFAULT_TAU.
class Lce : public SPARSIX_STRUCTURE(Lce, sparsix_lce) {
public:
    static Lce build(const Text &text, std::size_t tau = 0, const Options &options = {}) {
        return create(sparsix_lce_build, text, options, tau);
    }
    static Lce build(const Partition &set, const Options &options = {}) {
        return create(sparsix_lce_build_from_partition, set, options);
    }
    /// The most heap memory that a build holds at once.
    static std::size_t peak_bytes(std::size_t length, std::size_t tau, Bound bound,
                                  const Options &options = {}) {
        return detail::estimate(sparsix_lce_peak_bytes, length, tau, bound, options);
    }
    /// The least `tau` whose `peak_bytes` is at most `budget`.
    static std::size_t tau_for_budget(std::size_t length, std::size_t budget, Bound bound,
                                      const Options &options = {}) {
        return detail::estimate(sparsix_lce_tau_for_budget, length, budget, bound, options);
    }

    std::size_t tau() const { return sparsix_lce_tau(handle()); }

    /// The length of the longest common prefix of the suffixes at `i` and `j`.
    std::size_t query(std::size_t i, std::size_t j) const {
        return detail::get(sparsix_lce_query, handle(), i, j);
    }
    /// One answer for each pair `i[k]`, `j[k]`.
    std::vector<std::size_t> query_batch(Positions i, Positions j) const {
        if (i.size() != j.size()) throw Error(SPARSIX_ERROR_RANGE, "the two batches have different sizes");
        std::vector<std::size_t> lengths(i.size());
        detail::check(sparsix_lce_query_batch(handle(), i.data(), j.data(), i.size(), lengths.data()));
        return lengths;
    }
    /// Like `query`, but at most `cap`.
    std::size_t query_capped(std::size_t i, std::size_t j, std::size_t cap) const {
        return detail::get(sparsix_lce_query_capped, handle(), i, j, cap);
    }
    /// How many symbols before `i` agree with those before `j`.
    std::size_t query_left(std::size_t i, std::size_t j) const {
        return detail::get(sparsix_lce_query_left, handle(), i, j);
    }
    /// The greatest length for which the text from `i` and from `j` differs in at most `mismatches` places.
    std::size_t query_with_mismatches(std::size_t i, std::size_t j, std::size_t mismatches) const {
        return detail::get(sparsix_lce_query_with_mismatches, handle(), i, j, mismatches);
    }
    /// -1 if `a` is less than `b`, 0 if they are equal, and 1 if it is greater.
    int compare(Substring a, Substring b) const {
        return detail::get<int>(sparsix_lce_compare, handle(), a.position, a.length, b.position, b.length);
    }

private:
    using Structure::Structure;
};

/// Says which suffixes of a text are meant, and sorts them. It shares the text.
class Selection : public detail::Owner<sparsix_selection, sparsix_selection_free> {
public:
    /// The positions `first`, `first + step` and so on.
    static Selection strided(const Text &text, std::size_t first, std::size_t step) {
        return from(sparsix_selection_strided, text, first, step);
    }
    /// Integers of 4 or 8 bytes, in any order. Repeated ones count once. They must stay valid while this is used.
    static Selection list(const Text &text, Borrowed positions) {
        return from(sparsix_selection_list, text, positions.data(), positions.symbol_size(), positions.size());
    }
    /// A copy of the positions of a set.
    static Selection partition(const Partition &set) { return from(sparsix_selection_partition, set); }

    /// Keeps only the suffixes whose first symbol, as an unsigned number, lies from `least` to `greatest`.
    void keep_symbols(std::uint64_t least, std::uint64_t greatest) {
        detail::check(sparsix_selection_keep_symbols(mutable_handle(), least, greatest));
    }

    /// The number of suffixes that a sort gives.
    std::size_t count() const { return detail::get(sparsix_selection_count, handle()); }

    /// Writes the suffixes, and their LCP values unless `lcps` is null, and returns their number. A word has 4 or
    /// 8 bytes. `suffixes` may be the selection's own list.
    template <class Word, detail::Require<detail::is_word<Word>> = 0>
    std::size_t sort_into(Word *suffixes, std::common_type_t<Word> *lcps, std::size_t capacity,
                          SortFlags flags = SortFlags::none, const Options &options = {}) const {
        std::size_t count = 0;
        detail::call_with(options, &count, [&](const sparsix_options *settings, std::size_t *out) {
            return sparsix_sort(handle(), bits(flags), settings, sizeof(Word), capacity, suffixes, lcps, out);
        });
        return count;
    }
    /// The same, into new vectors.
    template <class Word = std::size_t, detail::Require<detail::is_word<Word>> = 0>
    Sorted<Word> sort(SortFlags flags = SortFlags::none, const Options &options = {}) const {
        const bool with_lcps = (bits(flags) & SPARSIX_SORT_LCPS) != 0;
        const std::size_t size = count();
        Sorted<Word> sorted{std::vector<Word>(size), std::vector<Word>(with_lcps ? size : 0)};
        sort_into(sorted.suffixes.data(), with_lcps ? sorted.lcps.data() : nullptr, size, flags, options);
        return sorted;
    }
    /// The most heap memory that `sort_into` holds at once, beside its outputs.
    std::size_t peak_bytes(std::size_t word_size, Bound bound, const Options &options = {}) const {
        std::size_t bytes = 0;
        detail::call_with(options, &bytes, sparsix_sort_peak_bytes, handle(), word_size,
                          static_cast<sparsix_bound>(bound));
        return bytes;
    }

    /// Calls `report(Piece)` with all ranks in order, and allocates at most `budget` bytes.
    template <class Report>
    void stream(std::size_t budget, Report &&report, SortFlags flags = SortFlags::none,
                const Options &options = {}) const {
        using Array = const std::size_t *;
        auto pack = [&](Array suffixes, Array lcps, std::size_t size) { return report(Piece{suffixes, lcps, size}); };
        detail::Relay relay(pack);
        const sparsix_sorted_callback callback = relay.template call<Array, Array, std::size_t>;
        detail::call_with(options, &relay, [&](const sparsix_options *settings, void *context) {
            return sparsix_sort_stream(handle(), bits(flags), budget, settings, callback, context);
        });
        relay.finish(SPARSIX_OK);
    }
    /// The least `budget` that `stream` accepts.
    std::size_t least_budget(SortFlags flags = SortFlags::none, const Options &options = {}) const {
        std::size_t bytes = 0;
        detail::call_with(options, &bytes, sparsix_sort_stream_least_budget, handle(), bits(flags));
        return bytes;
    }

private:
    Selection(sparsix_selection *owned, std::size_t symbol_size) noexcept : Owner(owned, symbol_size) {}

    template <class Function, class Source, class... Args>
    static Selection from(Function function, const Source &source, Args... args) {
        return {detail::get<sparsix_selection *>(function, source.handle(), args...), source.symbol_size()};
    }
    static std::uint32_t bits(SortFlags flags) { return static_cast<std::uint32_t>(flags); }
};

/// A sparse suffix tree. Patterns and queries must have the symbol size of its text.
class Sst : public SPARSIX_STRUCTURE(Sst, sparsix_sst) {
public:
    /// The positions come in any order, and repeated ones count once.
    static Sst build(const Text &text, Positions positions, const Options &options = {}) {
        return create(sparsix_sst_build, text, options, positions.data(), positions.size());
    }
    /// Indexes the positions 0, `step`, 2 * `step` and so on, as `occurrences` and `mems` need.
    static Sst build_strided(const Text &text, std::size_t step, const Options &options = {}) {
        return create(sparsix_sst_build_strided, text, options, step);
    }
    /// The most heap memory that a build for `count` positions holds at once.
    static std::size_t peak_bytes(std::size_t length, std::size_t count, Bound bound,
                                  const Options &options = {}) {
        return detail::estimate(sparsix_sst_peak_bytes, length, count, bound, options);
    }

    /// The number of suffixes.
    std::size_t size() const { return sparsix_sst_len(handle()); }
    /// 0 unless the tree is strided.
    std::size_t step() const { return sparsix_sst_step(handle()); }

    /// The position of each suffix, by rank.
    Values suffixes() const & { return Values::of<sparsix_sst_suffixes>(handle(), size()); }
    Values suffixes() const && = delete;
    /// The length that each suffix shares with the one before it, by rank.
    Values lcps() const & { return Values::of<sparsix_sst_lcps>(handle(), size()); }
    Values lcps() const && = delete;

    /// The suffixes that start with `pattern`. If there are none, `first` is where it would sort.
    Ranks find(Symbols pattern) const {
        return detail::get_pair<Ranks>(sparsix_sst_find, handle(), comparable(pattern), pattern.size());
    }
    /// Does `find` for each element of a container or braced list.
    template <class Patterns = std::initializer_list<Symbols>>
    std::vector<Ranks> find_batch(const Patterns &patterns) const {
        static_assert(detail::outlives<decltype(*std::begin(patterns))>,
                      "the patterns must not be temporaries");
        std::vector<const void *> starts;
        std::vector<std::size_t> lengths;
        for (const Symbols pattern : patterns) {
            starts.push_back(comparable(pattern));
            lengths.push_back(pattern.size());
        }
        std::vector<std::size_t> firsts(starts.size()), counts(starts.size());
        detail::check(sparsix_sst_find_batch(handle(), starts.data(), lengths.data(), starts.size(),
                                             firsts.data(), counts.data()));
        std::vector<Ranks> found(starts.size());
        for (std::size_t k = 0; k < found.size(); ++k) found[k] = {firsts[k], counts[k]};
        return found;
    }
    /// The longest prefix of `pattern` that occurs at an indexed position.
    Prefix longest_prefix(Symbols pattern) const {
        Prefix prefix{};
        prefix.ranks = detail::get_pair<Ranks>(sparsix_sst_longest_prefix, handle(), comparable(pattern),
                                               pattern.size(), &prefix.length);
        return prefix;
    }

    /// Calls `report(position)` wherever `pattern` occurs, indexed or not, in no particular order.
    template <class Report>
    void occurrences(Symbols pattern, Report &&report) const {
        detail::Relay<std::remove_reference_t<Report>> relay(report);
        relay.finish(sparsix_sst_occurrences(handle(), comparable(pattern), pattern.size(),
                                             relay.template call<std::size_t>, &relay));
    }
    /// Calls `report(Mem)` for each maximal exact match of at least `min_length`, in no particular order.
    template <class Report>
    void mems(Symbols query, std::size_t min_length, Report &&report) const {
        using std::size_t;
        auto pack = [&](size_t text, size_t at, size_t length) { return report(Mem{text, at, length}); };
        detail::Relay relay(pack);
        relay.finish(sparsix_sst_mems(handle(), comparable(query), query.size(), min_length,
                                      relay.template call<size_t, size_t, size_t>, &relay));
    }

    Node root() const { return Node{detail::get(sparsix_sst_root, handle())}; }
    std::optional<Node> parent(Node node) const { return if_any(ask(sparsix_sst_parent, node)); }
    std::optional<Node> first_child(Node node) const { return if_any(ask(sparsix_sst_first_child, node)); }
    std::optional<Node> next_sibling(Node node) const { return if_any(ask(sparsix_sst_next_sibling, node)); }
    /// The child whose edge starts with `symbol`. One of a signed type is read as unsigned, like the text's.
    template <class T, detail::Require<detail::is_symbol<T>()> = 0>
    std::optional<Node> child(Node node, T symbol) const {
        return if_any(ask(sparsix_sst_child, node, static_cast<std::make_unsigned_t<T>>(symbol)));
    }
    Children children(Node node) const & { return {handle(), ask(sparsix_sst_first_child, node)}; }
    Children children(Node node) const && = delete;
    /// The lowest common ancestor.
    Node lca(Node a, Node b) const { return Node{ask(sparsix_sst_lca, a, number(b))}; }

    bool is_leaf(Node node) const {
        return detail::get<int>(sparsix_sst_is_leaf, handle(), number(node)) != 0;
    }
    /// The length of the node's string.
    std::size_t depth(Node node) const { return ask(sparsix_sst_depth, node); }
    /// Spells the edge from the node's parent.
    Substring edge(Node node) const {
        return detail::get_pair<Substring>(sparsix_sst_edge, handle(), number(node));
    }
    /// The leaves at or below the node.
    Ranks leaves(Node node) const {
        return detail::get_pair<Ranks>(sparsix_sst_leaves, handle(), number(node));
    }
    Node leaf(std::size_t rank) const { return Node{detail::get(sparsix_sst_leaf, handle(), rank)}; }
    /// The position of a leaf's suffix.
    std::size_t leaf_position(Node node) const { return ask(sparsix_sst_leaf_position, node); }
    /// The leaf of the suffix at `position`, if that is indexed.
    std::optional<Node> position_leaf(std::size_t position) const {
        sparsix_node node = 0;
        const sparsix_status status = sparsix_sst_position_leaf(handle(), position, &node);
        if (status == SPARSIX_ERROR_NOT_INDEXED) return std::nullopt;
        detail::check(status);
        return Node{node};
    }

private:
    using Structure::Structure;

    static sparsix_node number(Node node) { return static_cast<sparsix_node>(node); }
    static std::optional<Node> if_any(sparsix_node node) {
        if (node == static_cast<sparsix_node>(SPARSIX_NO_NODE)) return std::nullopt;
        return Node{node};
    }
    template <class Function, class... Args>
    std::size_t ask(Function function, Node node, Args... args) const {
        return detail::get(function, handle(), number(node), args...);
    }
};

/// Finds the exact matches of at least a fixed length between its text and any query. Threads can share it.
class Matcher : public SPARSIX_STRUCTURE(Matcher, sparsix_matcher) {
public:
    static Matcher build(const Text &text, std::size_t min_length, const Options &options = {}) {
        return create(sparsix_matcher_build, text, options, min_length);
    }

    std::size_t min_length() const { return sparsix_matcher_min_length(handle()); }

    /// Calls `report(Mem)` for each match of this kind, by query position and then by text position, on the
    /// calling thread. `options` give the threads and the progress callback of this call.
    template <class Report>
    void find(Symbols query, MatchKind kind, Report &&report, const Options &options = {}) const {
        using std::size_t;
        auto pack = [&](size_t text, size_t at, size_t length) { return report(Mem{text, at, length}); };
        detail::Relay relay(pack);
        detail::with_options(options, [&](const sparsix_options *settings) {
            const sparsix_status status = sparsix_matcher_find(
                handle(), comparable(query), query.size(), static_cast<sparsix_match_kind>(kind), settings,
                relay.template call<size_t, size_t, size_t>, &relay);
            relay.finish(SPARSIX_OK);
            return status;
        });
    }

private:
    using Structure::Structure;
};

#undef SPARSIX_STRUCTURE

}  // namespace sparsix

#endif  // SPARSIX_HPP
