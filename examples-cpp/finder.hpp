// Finds the maximal exact matches that start in a part of a query, so that threads can share one query.

#pragma once

#include <cstddef>
#include <functional>
#include <mutex>
#include <optional>
#include <sparsix.hpp>
#include <string_view>

class Finder {
public:
    /// Indexes `reference`, which it borrows.
    Finder(sparsix::Borrowed reference, std::size_t min_length, std::size_t threads);

    /// Reports each match whose first base is in `query[begin, end)`, whole. Threads can call this at once.
    void find(std::string_view query, std::size_t begin, std::size_t end,
              const std::function<void(const sparsix::Mem &)> &report) const;

private:
    std::size_t extend(std::size_t position, std::string_view rest, sparsix::Substring &longest) const;

    std::size_t min_length_;
    sparsix::Text text_;
    sparsix::Sst tree_;
    mutable std::once_flag lce_built_;
    mutable std::optional<sparsix::Lce> lce_;  // Only long repeats need it.
};
