// The repeated ranges of a text.
// A part of sparsix.hpp, which is the header to include.

#ifndef SPARSIX_REPEATS_HPP
#define SPARSIX_REPEATS_HPP

#include <cstddef>
#include <type_traits>
#include <vector>

#include "dna.hpp"

namespace sparsix {

/// What makes a window part of the repeated ranges. A window is `min_length` symbols in one record.
enum class RepeatMode : sparsix_repeat_mode {
    /// An equal window lies anywhere else in the text.
    all_copies = SPARSIX_REPEATS_ALL_COPIES,
    /// An equal window starts earlier in the text.
    keep_first = SPARSIX_REPEATS_KEEP_FIRST,
    /// An equal window lies in another text.
    against = SPARSIX_REPEATS_AGAINST,
};

struct RepeatSettings {
    RepeatMode mode = RepeatMode::all_copies;
    /// Set for `RepeatMode::against`, and only then.
    const Text *other = nullptr;
    /// The most bytes to allocate. 0 stands for the default.
    std::size_t budget = 0;
};

/// Calls `report(Interval)` with each repeated range, in ascending order. `source` is a Text, or a Dna, in which a copy
/// can lie on either strand if it has both.
template <class Source, class Report, detail::Require<detail::is_one_of<Source, Text, Dna>> = 0>
void for_each_repeat(const Source &source, std::size_t min_length, const RepeatSettings &settings, Report &&report,
                     const Options &options = {}) {
    auto unpack = [&](const std::size_t *bounds, std::size_t count) {
        for (std::size_t at = 0; at < count; ++at) {
            const Interval range{bounds[2 * at], bounds[2 * at + 1]};
            if constexpr (std::is_void_v<std::invoke_result_t<Report &, Interval>>) {
                report(range);
            } else if (!report(range)) {
                return false;
            }
        }
        return true;
    };
    detail::Relay relay(unpack);
    const sparsix_ranges_callback callback = relay.template call<const std::size_t *, std::size_t>;
    const auto mode = static_cast<sparsix_repeat_mode>(settings.mode);
    const sparsix_text *other = settings.other ? settings.other->handle() : nullptr;
    detail::call_with(options, &relay, [&](const sparsix_options *handle, void *context) {
        if constexpr (std::is_same_v<Source, Dna>) {
            return sparsix_dna_repeats(source.handle(), min_length, mode, other, settings.budget, handle, callback,
                                       context);
        } else {
            return sparsix_text_repeats(source.handle(), min_length, mode, other, settings.budget, handle, callback,
                                        context);
        }
    });
    relay.finish(SPARSIX_OK);
}

/// The same ranges, in a vector.
template <class Source, detail::Require<detail::is_one_of<Source, Text, Dna>> = 0>
std::vector<Interval> repeats(const Source &source, std::size_t min_length, const RepeatSettings &settings = {},
                              const Options &options = {}) {
    std::vector<Interval> ranges;
    for_each_repeat(source, min_length, settings, [&](Interval range) { ranges.push_back(range); }, options);
    return ranges;
}

/// The memory of a search for repeats, beside its texts. `typical_peak` is a forecast, under the default budget.
struct RepeatMemory {
    std::size_t least_budget, default_budget, typical_peak;
};

/// For texts of `length` symbols in all.
inline RepeatMemory repeats_memory(std::size_t length, std::size_t min_length, const Options &options = {}) {
    RepeatMemory memory{};
    detail::with_options(options, [&](const sparsix_options *handle) {
        return sparsix_repeats_memory(length, min_length, handle, &memory.least_budget, &memory.default_budget,
                                      &memory.typical_peak);
    });
    return memory;
}

}  // namespace sparsix

#endif  // SPARSIX_REPEATS_HPP
