// The Burrows-Wheeler transform, as a stream.
// A part of sparsix.hpp, which is the header to include.

#ifndef SPARSIX_BWT_HPP
#define SPARSIX_BWT_HPP

#include <cstddef>
#include <cstdint>
#include <optional>

#include "text.hpp"

namespace sparsix {

/// The next rows of a transform, valid until the callback returns.
struct BwtRows {
    /// The number of the first of these rows, if it is the primary one. That row always comes first in its batch.
    std::optional<std::size_t> primary;
    /// The symbol of each row but the primary one.
    const std::uint8_t *symbols;
    std::size_t symbol_count;
    /// The position of the suffix of each sampled row.
    const std::size_t *samples;
    std::size_t sample_count;
};

/// Calls `report(BwtRows)` with all rows of the text's transform in order, and allocates at most `budget` bytes. The
/// rows at the multiples of `step` are sampled, or none if it is 0.
template <class Report>
void bwt_stream(const Text &text, std::size_t step, std::size_t budget, Report &&report, const Options &options = {}) {
    using std::size_t;
    auto pack = [&](size_t primary, const std::uint8_t *symbols, size_t symbol_count, const size_t *samples,
                    size_t sample_count) {
        BwtRows rows{std::nullopt, symbols, symbol_count, samples, sample_count};
        if (primary != SIZE_MAX) rows.primary = primary;
        return report(rows);
    };
    detail::Relay relay(pack);
    const sparsix_bwt_callback callback =
        relay.template call<size_t, const std::uint8_t *, size_t, const size_t *, size_t>;
    detail::call_with(options, &relay, [&](const sparsix_options *settings, void *context) {
        return sparsix_bwt_stream(text.handle(), step, budget, settings, callback, context);
    });
    relay.finish(SPARSIX_OK);
}

/// The least `budget` that `bwt_stream` accepts.
inline std::size_t bwt_least_budget(const Text &text, const Options &options = {}) {
    std::size_t bytes = 0;
    detail::call_with(options, &bytes, sparsix_bwt_least_budget, text.handle());
    return bytes;
}

}  // namespace sparsix

#endif  // SPARSIX_BWT_HPP
