// The names and extents of records whose letters lie end to end.

#pragma once

#include <algorithm>
#include <cstddef>
#include <string_view>
#include <vector>

#include "buffer.hpp"

struct Catalog {
    /// All names, end to end.
    Buffer names;
    /// Record `r` has the bytes of `names` from `name_starts[r]` to `name_starts[r + 1]`.
    std::vector<std::size_t> name_starts{0};
    /// Likewise for its letters.
    std::vector<std::size_t> starts{0};

    std::size_t size() const { return starts.size() - 1; }
    std::size_t total_length() const { return starts.back(); }
    std::size_t length(std::size_t record) const { return starts[record + 1] - starts[record]; }

    std::string_view name(std::size_t record) const {
        return names.view().substr(name_starts[record], name_starts[record + 1] - name_starts[record]);
    }

    /// The record that holds `position`, which is below `total_length`.
    std::size_t record_at(std::size_t position) const {
        return static_cast<std::size_t>(std::upper_bound(starts.begin(), starts.end(), position) -
                                        starts.begin()) -
               1;
    }

    /// Adds the record whose name has just been appended to `names`, and whose letters end at `end`.
    void end_record(std::size_t end) {
        name_starts.push_back(names.size());
        starts.push_back(end);
    }
};
