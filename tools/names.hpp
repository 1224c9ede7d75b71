// Notices empty and repeated names of records.

#pragma once

#include <cstddef>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

class NameCheck {
public:
    /// Compares each name with the one before it, and with the first `memory` names.
    explicit NameCheck(std::size_t memory) : memory_(memory) {}

    /// The warning that the next name deserves. Each of the two kinds is given once.
    std::optional<std::string> check(std::string_view name);

private:
    std::size_t &slot_for(std::size_t hash);
    void remember(std::size_t hash);

    std::size_t memory_;
    /// The hashes of the remembered names, by linear probing. Its size is a power of two, and 0 is a free
    /// slot. A lookup costs one cache miss, where std::unordered_set would slow the search for short reads.
    std::vector<std::size_t> slots_ = std::vector<std::size_t>(16);
    std::size_t remembered_ = 0;
    std::size_t previous_hash_ = 0;
    bool found_empty_ = false;
    bool found_repeat_ = false;
};
