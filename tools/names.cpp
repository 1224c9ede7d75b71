#include "names.hpp"

#include <functional>
#include <utility>

std::optional<std::string> NameCheck::check(std::string_view name) {
    if (name.empty()) {
        if (std::exchange(found_empty_, true)) return std::nullopt;
        return "a record has no name";
    }
    if (found_repeat_) return std::nullopt;
    constexpr std::size_t never_zero = ~(~std::size_t{0} >> 1);
    const std::size_t hash = std::hash<std::string_view>{}(name) | never_zero;
    found_repeat_ = previous_hash_ == hash || slot_for(hash) == hash;
    previous_hash_ = hash;
    if (remembered_ < memory_) remember(hash);
    if (!found_repeat_) return std::nullopt;
    constexpr std::size_t most_shown = 80;
    return "the name '" + std::string(name.substr(0, most_shown)) + "' is repeated";
}

/// The slot that holds `hash`, or else the free one where it belongs.
std::size_t &NameCheck::slot_for(std::size_t hash) {
    const std::size_t mask = slots_.size() - 1;
    std::size_t at = hash & mask;
    while (slots_[at] != 0 && slots_[at] != hash) at = (at + 1) & mask;
    return slots_[at];
}

void NameCheck::remember(std::size_t hash) {
    slot_for(hash) = hash;
    if (++remembered_ <= slots_.size() / 2) return;
    for (const std::size_t old : std::exchange(slots_, std::vector<std::size_t>(2 * slots_.size()))) {
        if (old != 0) slot_for(old) = old;
    }
}
