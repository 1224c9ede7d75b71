// Selections of suffixes, and their sorts.
// A part of sparsix.hpp, which is the header to include.

#ifndef SPARSIX_SORT_HPP
#define SPARSIX_SORT_HPP

#include <cstddef>
#include <cstdint>
#include <type_traits>
#include <vector>

#include "partition.hpp"

namespace sparsix {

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

}  // namespace sparsix

#endif  // SPARSIX_SORT_HPP
